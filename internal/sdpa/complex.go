package sdpa

import (
	"cmp"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// complexEntry is a line of a complex file. Its imaginary part is that of the entry in the upper triangle.
type complexEntry struct {
	entry
	imaginary datum
	line      int
}

// splitComplex returns the parts of a number such as 0.5-0.25j, 2i or 1+-2j.
func splitComplex(field []byte) (re, im []byte, ok bool) {
	last := len(field) - 1
	if last < 1 || field[last]|textfile.LowerCase != 'j' && field[last]|textfile.LowerCase != 'i' {
		return nil, nil, false
	}
	length := textfile.NumberLength(field)
	re, im = field[:length], field[length:last]
	switch {
	case length == last:
		return []byte("0"), re, true
	case length == 0, im[0] != '+' && im[0] != '-':
		return nil, nil, false
	case len(im) > 1 && im[0] == '+' && im[1] == '-':
		im = im[1:]
	}
	return re, im, textfile.IsNumber(im)
}

// endsInComplex reports whether the last field of a line is a complex number.
func endsInComplex(f fields) (ok bool) {
	for field := f.next(); field != nil; field = f.next() {
		_, _, ok = splitComplex(field)
	}
	return ok
}

// complexMatrices takes over at the current line, the first with a complex value.
// It leaves the imaginary parts below the diagonals of F, which is where a conic model has them.
func (p *parser) complexMatrices(log *entryLog) error {
	p.problem.Notation.Format = sdlcp.ComplexSDPA
	all := memory.Make[complexEntry](len(log.entries))[:0]
	for _, r := range log.runs {
		for i, e := range log.entries[r.start:r.end()] {
			all = append(all, complexEntry{entry: entry{e, r.matrix}, line: r.line + i})
		}
	}
	for more := true; more; more = p.Scan() {
		f, isData := p.bodyLine(new(bool))
		if !isData {
			continue
		}
		e, err := p.complexEntry(f)
		if err != nil {
			return err
		}
		all = append(memory.Reserve(all, 1), e)
	}
	if err := p.Err(); err != nil {
		return err
	}
	return p.assembleComplex(all)
}

func (p *parser) complexEntry(f fields) (complexEntry, error) {
	words, err := p.entryWords(f)
	if err != nil {
		return complexEntry{}, err
	}
	value := words[entryFields-1]
	re, im, isComplex := splitComplex(value)
	if isComplex {
		words[entryFields-1] = re
	} else if !textfile.IsNumber(value) {
		return complexEntry{}, p.Errorf("%s is neither a decimal number nor a complex one such as 0.5-0.25j", textfile.Quote(value))
	}
	e := complexEntry{line: p.Line}
	e.entry, err = p.entryFrom(words)
	if err != nil || !isComplex {
		return e, err
	}
	if e.Row > e.Col {
		im = []byte(sdlcp.NegatedText(string(im)))
	}
	e.imaginary, err = p.Datum(im)
	if err != nil || e.Row != e.Col || e.imaginary.IsZero() {
		return e, err
	}
	// Products of complex matrices leave this much on a diagonal that should be real.
	const rounding = 1e-12
	if math.Abs(e.imaginary.Float) > rounding*max(1, math.Abs(e.Value)) {
		return e, p.Errorf("%s is %s, but the diagonal of a Hermitian matrix is real", p.describe(int(e.matrix), e.Entry), textfile.Quote(value))
	}
	p.WarnAt(p.Line, "dropped a tiny imaginary part on a diagonal")
	e.imaginary = datum{}
	return e, nil
}

func comparePlaces(a, b complexEntry) int {
	return cmp.Or(int(a.matrix-b.matrix), placeOf(a.Entry).compare(placeOf(b.Entry)))
}

func (p *parser) assembleComplex(all []complexEntry) error {
	slices.SortFunc(all, func(a, b complexEntry) int { return cmp.Or(comparePlaces(a, b), a.line-b.line) })
	p.problem.F = memory.Make[sdlcp.Sparse](p.last + 1)
	var mentions []textfile.Mention
	for len(all) > 0 {
		first := all[0]
		for mentions = mentions[:0]; len(all) > 0 && comparePlaces(all[0], first) == 0; all = all[1:] {
			e := all[0]
			mentions = append(mentions, textfile.Mention{Real: datumOf(e.Entry), Imaginary: e.imaginary, Lower: e.Row > e.Col, Line: e.line})
		}
		settled, err := p.Settle(mentions, p.describer(first.matrix, first.Entry))
		if err != nil {
			return err
		}
		low, high := min(first.Row, first.Col), max(first.Row, first.Col)
		f := &p.problem.F[first.matrix]
		*f = appendNonzero(*f, sdlcp.Entry{Block: first.Block, Row: low, Col: high}, settled.Real)
		*f = appendNonzero(*f, sdlcp.Entry{Block: first.Block, Row: high, Col: low}, settled.Imaginary)
		// A block with real data stays real, since the real part of any Y then does as well as Y.
		if !settled.Imaginary.IsZero() {
			p.problem.Blocks[first.Block].Cone = sdlcp.Hermitian
		}
	}
	for _, f := range p.problem.F {
		slices.SortFunc(f, sdlcp.ComparePositions)
	}
	return nil
}

func appendNonzero(f sdlcp.Sparse, at sdlcp.Entry, value datum) sdlcp.Sparse {
	if value.IsZero() {
		return f
	}
	at.Value, at.Decimal = value.Float, value.Decimal
	return append(memory.Reserve(f, 1), at)
}

// Package cbf reads and writes the Conic Benchmark Format. docs/formats.md describes the files.
//
// In a model, the cones of scalars come first, in the file's order, and then the matrices.
package cbf

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const newestVersion = 4

// Recognises reports whether the coming lines are CBF: one of its two compulsory keywords stands above the first number.
func Recognises(s *textfile.Scanner) bool {
	for line := range s.Ahead {
		words := split(nil, line)
		if len(words) == 0 {
			continue
		}
		_, length, _ := textfile.ScanDecimal(words[0])
		if length > 0 {
			break
		}
		keyword := upper(words[0])
		if len(words) == 1 && (keyword == "VER" || keyword == "OBJSENSE") {
			return true
		}
	}
	return false
}

// Parse reads a CBF file.
func Parse(s *textfile.Scanner) (*sdlcp.Triplets, error) {
	p := &parser{Scanner: s, seen: map[string]int{}}
	p.variables = side{noun: "variable", scalarKeyword: "VAR", matrixKeyword: "PSDVAR"}
	p.constraints = side{noun: "constraint", scalarKeyword: "CON", matrixKeyword: "PSDCON"}
	for p.scanWords() {
		if err := p.section(); err != nil {
			return nil, err
		}
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	if p.seen["OBJSENSE"] == 0 {
		return nil, p.EndsBefore("an OBJSENSE section says MIN or MAX")
	}
	return p.finish(), nil
}

type parser struct {
	*textfile.Scanner
	// words are those of the current line.
	words [][]byte
	// keyword names the current section, and seen has the line of each so far.
	keyword string
	seen    map[string]int

	variables, constraints side
	tables                 []table
	model                  sdlcp.Triplets
}

// section reads the section whose keyword is on the current line.
func (p *parser) section() error {
	keyword := upper(p.words[0])
	read := p.readerOf(keyword)
	switch {
	case p.keyword == "" && keyword != "VER":
		return p.Errorf("a CBF file must begin with VER, not %s; a comment starts with #", p.quoted())
	case read == nil:
		return p.notKeyword()
	case len(p.words) > 1:
		return p.Errorf("%s must be alone on its line: %s", keyword, p.quoted())
	case p.seen[keyword] > 0:
		return p.Errorf("there is already a section %s, on line %d", keyword, p.seen[keyword])
	}
	p.keyword, p.seen[keyword] = keyword, p.Line
	return read()
}

func (p *parser) notKeyword() error {
	if textfile.IsNumber(p.words[0]) || isCone(p.words) {
		return p.Errorf("expected a keyword but found %s; the section %s on line %d has more lines than it announces",
			p.quoted(), p.keyword, p.seen[p.keyword])
	}
	return p.Errorf("%s is not a keyword of CBF", p.quoted())
}

// readerOf returns nil for what is no keyword.
func (p *parser) readerOf(keyword string) func() error {
	const anyRank = "this is the relaxation with no bound on the rank"
	switch keyword {
	case "VER":
		return p.version
	case "OBJSENSE":
		return p.sense
	case "VAR":
		return func() error { return p.scalarCones(&p.variables) }
	case "CON":
		return func() error { return p.scalarCones(&p.constraints) }
	case "PSDVAR":
		return func() error { return p.matrixCones(&p.variables) }
	case "PSDCON":
		return func() error { return p.matrixCones(&p.constraints) }
	case "POWCONES", "POW*CONES":
		return p.powerCones
	case "INT":
		return func() error { return p.relax(p.variables.scalarAxis(), "this is the continuous relaxation") }
	case "PSDVARRANK1":
		return func() error { return p.relax(p.variables.matrixAxis(), anyRank) }
	case "PSDCONRANK1":
		return func() error { return p.relax(p.constraints.matrixAxis(), anyRank) }
	case "OBJBCOORD":
		return p.offset
	case "CHANGE":
		return p.change
	}
	for _, l := range slices.Concat(objectiveLayouts, constraintLayouts) {
		if l.keyword == keyword {
			return func() error { return p.coordinates(l) }
		}
	}
	return nil
}

func (p *parser) version() error {
	version, err := p.lone("the version", 1, maxCount)
	if err == nil && version > newestVersion {
		return p.Errorf("this is version %d of CBF, and only versions 1 to %d are known", version, newestVersion)
	}
	return err
}

func (p *parser) sense() error {
	if !p.scanWords() {
		return p.EndsBefore("the sense of the objective")
	}
	sense := upper(bytes.Join(p.words, []byte(" ")))
	if sense != "MIN" && sense != "MAX" {
		return p.Errorf("the sense of the objective must be MIN or MAX, not %s", p.quoted())
	}
	p.model.Maximise = sense == "MAX"
	return nil
}

func (p *parser) offset() error {
	if err := p.next("the objective's constant"); err != nil {
		return err
	}
	value, err := p.Datum(p.words[0])
	p.model.Offset = sdlcp.Value(value)
	return err
}

// relax reads past a list of what is to be whole, or of rank one.
func (p *parser) relax(listed axis, outcome string) error {
	count, err := p.count()
	if err != nil {
		return err
	}
	if count > 0 {
		p.WarnAt(p.seen[p.keyword], fmt.Sprintf("the %s section is ignored; %s", p.keyword, outcome))
	}
	return p.body(count, []string{listed.name}, func() error {
		_, err := p.index(p.words[0], listed)
		return err
	})
}

// change ends the first problem of a sequence. The rest is scanned, so that an archive's checksum is reached.
func (p *parser) change() error {
	p.WarnAt(p.Line, "CHANGE and all after it are ignored; this is the first problem of the sequence")
	for more := true; more; {
		more = p.Scan()
	}
	return nil
}

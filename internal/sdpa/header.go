package sdpa

import (
	"bytes"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// header reads everything above the matrices.
func (p *parser) header() error {
	if err := p.sizes(); err != nil {
		return err
	}
	if p.general {
		return p.vector("right-hand sides", "line of right-hand sides")
	}
	return p.vector("costs", "cost line")
}

// sizes tells the kind of the file, and reads as far as the block sizes.
func (p *parser) sizes() error {
	p.general = p.hasTerms()
	err := p.skipTitle()
	if err != nil {
		return err
	}
	if p.general {
		return p.generalSizes()
	}
	p.last, err = p.size("the number of variables", 0, sdlcp.MaxVariables)
	if err != nil {
		return err
	}
	return p.structure()
}

// structure reads the number of blocks and their sizes.
func (p *parser) structure() error {
	if !p.scanData() {
		return p.EndsBefore("the number of blocks")
	}
	count, err := p.size("the number of blocks", 1, sdlcp.MaxBlocks)
	if err != nil {
		return err
	}
	p.problem.Blocks, err = p.blocks(count)
	return err
}

// scanData moves to the next line that has a field.
func (p *parser) scanData() bool {
	for p.Scan() {
		if f := split(p.Text); f.next() != nil {
			return true
		}
	}
	return false
}

// skipTitle moves to the first line that starts with a number.
func (p *parser) skipTitle() error {
	for p.scanData() {
		f := split(p.Text)
		if _, ok := textfile.ParseDecimal(f.next()); ok {
			return nil
		}
		p.WarnAt(p.Line, `skipped a line of text above the header; a comment should start with " or *`)
	}
	return p.EndsBefore("any line that starts with a number; is it an SDPA file?")
}

// size reads the current line as one whole number, which a label may follow.
func (p *parser) size(what string, low, high int) (int, error) {
	f := split(p.Text)
	n, err := p.Whole(f.next(), what, low, high)
	if err != nil {
		return 0, err
	}
	if _, more := textfile.ParseDecimal(f.next()); more {
		return 0, p.Errorf("%s must be the only number on its line: %s", what, textfile.Quote(p.Text))
	}
	return n, nil
}

func (p *parser) blocks(count int) ([]sdlcp.Block, error) {
	var blocks []sdlcp.Block
	order := 0
	surplus, err := p.list("block sizes", count, nil, func(field []byte) error {
		// SDPA for Python may mark a semidefinite block with an S.
		size, err := p.Whole(bytes.TrimSuffix(field, []byte("S")), "a block size", -sdlcp.MaxOrder, sdlcp.MaxDenseOrder)
		if err != nil {
			return err
		}
		if size == 0 {
			return p.Errorf("block %d has size 0", len(blocks)+1)
		}
		block := sdlcp.Signed(size)
		order += block.Size
		if order > sdlcp.MaxOrder {
			return p.Errorf("the block sizes add up to more than the limit of %d", sdlcp.MaxOrder)
		}
		blocks = append(memory.Reserve(blocks, 1), block)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return blocks, p.ignoreSurplus("block sizes", count, surplus)
}

// vector reads c, or r. A line that is short or missing would take its numbers
// from the entries below, so lines that look like entries are not passed over in silence.
func (p *parser) vector(what, line string) error {
	continued := func() {
		if p.looksLikeEntry() {
			p.WarnAt(p.Line, "read as "+what+" a line that looks like an entry; is the "+line+" above too short?")
		}
	}
	var decimals []sdlcp.Decimal
	surplus, err := p.list(what, p.last, continued, func(field []byte) error {
		if p.general && isLabel(field) && isTerm(split(p.Text)) {
			return p.tooFewSides()
		}
		value, err := p.Datum(field)
		p.problem.Cost = append(memory.Reserve(p.problem.Cost, 1), value.Float)
		decimals = append(memory.Reserve(decimals, 1), value.Decimal)
		return err
	})
	if err != nil {
		return err
	}
	if p.Longest > 0 {
		p.problem.CostDecimals = decimals
	}
	if p.general && isTerm(split(p.Text)) {
		return p.tooFewSides()
	}
	if surplus > 0 && p.looksLikeEntry() {
		return p.Errorf("expected %d %s but found an entry; is the %s missing?", p.last, what, line)
	}
	return p.ignoreSurplus(what, p.last, surplus)
}

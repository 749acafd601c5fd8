package sdpa

import (
	"bytes"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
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
		return p.endsBefore("the number of blocks")
	}
	count, err := p.size("the number of blocks", 1, sdlcp.MaxBlocks)
	if err != nil {
		return err
	}
	p.problem.Blocks, err = p.blocks(count)
	return err
}

// scanData moves to the next line that has a field.
func (s *scanner) scanData() bool {
	for s.scan() {
		if f := split(s.text); f.next() != nil {
			return true
		}
	}
	return false
}

func (s *scanner) endsBefore(what string) error {
	if err := s.err(); err != nil {
		return err
	}
	if s.line == 0 {
		return s.errorf("the file is empty")
	}
	return s.errorf("the file ends before %s", what)
}

// skipTitle moves to the first line that starts with a number.
func (s *scanner) skipTitle() error {
	for s.scanData() {
		f := split(s.text)
		if _, ok := parseDecimal(f.next()); ok {
			return nil
		}
		s.warnAt(s.line, `skipped a line of text above the header; a comment should start with " or *`)
	}
	return s.endsBefore("any line that starts with a number; is it an SDPA file?")
}

// size reads the current line as one whole number, which a label may follow.
func (s *scanner) size(what string, low, high int) (int, error) {
	f := split(s.text)
	n, err := s.whole(f.next(), what, low, high)
	if err != nil {
		return 0, err
	}
	if _, more := parseDecimal(f.next()); more {
		return 0, s.errorf("%s must be the only number on its line: %s", what, quote(s.text))
	}
	return n, nil
}

func (s *scanner) blocks(count int) ([]sdlcp.Block, error) {
	var blocks []sdlcp.Block
	order := 0
	surplus, err := s.list("block sizes", count, nil, func(field []byte) error {
		// SDPA for Python may mark a semidefinite block with an S.
		size, err := s.whole(bytes.TrimSuffix(field, []byte("S")), "a block size", -sdlcp.MaxOrder, sdlcp.MaxDenseOrder)
		if err != nil {
			return err
		}
		if size == 0 {
			return s.errorf("block %d has size 0", len(blocks)+1)
		}
		block := sdlcp.Block{Size: max(size, -size), Diagonal: size < 0}
		order += block.Size
		if order > sdlcp.MaxOrder {
			return s.errorf("the block sizes add up to more than the limit of %d", sdlcp.MaxOrder)
		}
		blocks = append(blocks, block)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return blocks, s.ignoreSurplus("block sizes", count, surplus)
}

// vector reads c, or r. A line that is short or missing would take its numbers
// from the entries below, so lines that look like entries are not passed over in silence.
func (p *parser) vector(what, line string) error {
	continued := func() {
		if p.looksLikeEntry() {
			p.warnAt(p.line, "read as "+what+" a line that looks like an entry; is the "+line+" above too short?")
		}
	}
	var decimals []sdlcp.Decimal
	surplus, err := p.list(what, p.last, continued, func(field []byte) error {
		if p.general && isLabel(field) && isTerm(split(p.text)) {
			return p.tooFewSides()
		}
		value, err := p.datum(field)
		p.problem.Cost = append(p.problem.Cost, value.rounded)
		decimals = append(decimals, value.decimal)
		return err
	})
	if err != nil {
		return err
	}
	if p.stored > 0 {
		p.problem.CostDecimals = decimals
	}
	if p.general && isTerm(split(p.text)) {
		return p.tooFewSides()
	}
	if surplus > 0 && p.looksLikeEntry() {
		return p.errorf("expected %d %s but found an entry; is the %s missing?", p.last, what, line)
	}
	return p.ignoreSurplus(what, p.last, surplus)
}

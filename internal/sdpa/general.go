package sdpa

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// hasTerms tells an SDLCP file from an SDPA file. Their headers can look alike, so
// it looks for an entry that names X, Y or z, as far as an SDLCP's header could reach.
func (p *parser) hasTerms() bool {
	// slack lets a header that miscounts still be known for what it is.
	const slack = 64
	lines, numbers, reach := 0, 0, slack
	for line := range p.Ahead {
		f := split(line)
		if isTerm(f) {
			return true
		}
		field := f.next()
		if !textfile.IsNumber(field) {
			continue
		}
		if numbers > reach {
			break
		}
		lines++
		if lines == 1 || lines == 3 { // K and the number of blocks
			first, _ := textfile.ParseDecimal(field)
			reach += int(min(max(first, 0), sdlcp.MaxVariables))
		}
		numbers += 1 + f.count()
	}
	return false
}

// generalSizes reads K from the current line, then f and the blocks.
func (p *parser) generalSizes() (err error) {
	line := p.Line
	p.last, err = p.size("the number of equations", 1, sdlcp.MaxVariables)
	if err != nil {
		return err
	}
	if !p.scanData() {
		return p.EndsBefore("the number of free variables")
	}
	p.free, err = p.size("the number of free variables", 0, sdlcp.MaxVariables)
	if err != nil {
		return err
	}
	if err := p.structure(); err != nil {
		return err
	}
	if dimension := sdlcp.Dimension(p.problem.Blocks); p.last != dimension+p.free {
		return p.ErrorAt(line, fmt.Sprintf("the number of equations is %d, but must be %d: "+
			"%d for the independent entries of X, and %d for the free variables", p.last, dimension+p.free, dimension, p.free))
	}
	return nil
}

// tooFewSides blames the current line, an entry whose first field was taken for a right-hand side.
func (p *parser) tooFewSides() error {
	return p.Errorf("expected %d right-hand sides but found %d before this entry", p.last, len(p.problem.Cost)-1)
}

// terms reads the entries of an SDLCP file.
func (p *parser) terms() (err error) {
	log := entryLog{header: p.Progress()}
	for p.Scan() {
		e, ok := p.plainTerm(p.Text)
		if !ok {
			f, isData := p.bodyLine(new(bool))
			if !isData {
				continue
			}
			e, err = p.anyTerm(f)
			if err != nil {
				return err
			}
		}
		log.add(e, p.Scanner)
	}
	err = p.Err()
	if err == nil {
		p.problem.F, err = p.assemble(&log, unknowns*p.last)
	}
	return err
}

func (p *parser) generalProblem() *sdlcp.General {
	read := &p.problem
	g := &sdlcp.General{Blocks: read.Blocks, Free: p.free, RHS: read.Cost, Decimals: read.Decimals, RHSDecimals: read.CostDecimals}
	g.P, g.Q, g.B = make([]sdlcp.Sparse, p.last), make([]sdlcp.Sparse, p.last), make([]sdlcp.Sparse, p.last)
	for k := range p.last {
		g.P[k], g.Q[k], g.B[k] = read.F[inX.matrix(k+1)], read.F[inY.matrix(k+1)], read.F[inZ.matrix(k+1)]
	}
	return g
}

package prove

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// cell is an entry of a block, with row ≥ col.
type cell struct{ block, row, col int32 }

// buildY rounds Y on the rows that the face keeps, and states F_i•Y = c_i in those entries.
func (c *candidate) buildY(terms *budget, digits int) (err error) {
	y := unknownsOfY{candidate: c, numbers: make([][]int32, c.face.rows()), diagonal: make([]int, c.face.rows())}
	c.y = proof.NewMatrices(c.data.Blocks)
	for e := range c.Point.Y {
		if e.Row == e.Col {
			memory.Poll()
			y.diagonal[c.face.index(e.Block, e.Row)] = exponentOf(e.Value)
		}
		if c.face.keeps(e.Block, e.Row, e.Col) {
			c.y[e.Block].Set(e.Row, e.Col, decimal(e.Value, digits))
		}
	}
	if c.Ray {
		c.objective, err = y.inner(c.data.F[0], terms)
	}
	c.equations = make([]equation, len(c.data.Cost))
	for i := 0; i < len(c.equations) && err == nil; i++ {
		c.equations[i], err = y.inner(c.data.F[i+1], terms)
		c.equations[i].constant = c.data.Cost[i].Neg()
	}
	return err
}

// unknownsOfY makes an entry of Y an unknown when an equation first meets it.
type unknownsOfY struct {
	*candidate
	// diagonal has log2 of each entry on Y's diagonal.
	diagonal []int
	// numbers has the unknowns of each row, counting from 1, from the diagonal leftwards.
	numbers [][]int32
	// factors is scratch space, with a zero for each unknown.
	factors []proof.Number
}

// inner returns F•Y in the entries on the kept rows.
func (y *unknownsOfY) inner(f []proof.Entry, terms *budget) (e equation, err error) {
	var (
		touched           []int
		ownLeft, ownRight [1]proof.Term
	)
	add := func(at cell, a, b proof.Number) {
		unknown := y.unknownAt(at)
		if y.factors[unknown].Sign() == 0 {
			touched = append(touched, unknown)
		}
		y.factors[unknown] = plusProduct(y.factors[unknown], a, b)
	}
	for _, entry := range f {
		left, right, weight := y.face.terms(entry.Block, entry.Row, &ownLeft), y.face.terms(entry.Block, entry.Col, &ownRight), entry.Weight()
		if err := terms.spend(len(left) * len(right)); err != nil {
			return e, err
		}
		for _, a := range left {
			if !y.face.isMatrix(entry.Block) {
				add(cell{entry.Block, a.Row, a.Row}, weight, a.Factor)
				continue
			}
			scaled := times(weight, a.Factor)
			for _, b := range right {
				add(cell{entry.Block, max(a.Row, b.Row), min(a.Row, b.Row)}, scaled, b.Factor)
			}
		}
	}
	e.terms = make([]term, 0, len(touched))
	for _, unknown := range touched {
		if y.factors[unknown].Sign() != 0 {
			e.terms = append(e.terms, term{unknown, y.factors[unknown]})
		}
		y.factors[unknown] = proof.Number{}
	}
	return e, nil
}

func (y *unknownsOfY) unknownAt(c cell) int {
	numbers, at := &y.numbers[y.face.index(c.block, c.row)], int(c.row-c.col)
	if at >= len(*numbers) {
		*numbers = append(*numbers, make([]int32, at+1-len(*numbers))...)
	}
	if (*numbers)[at] == 0 {
		size := func(i int32) int { return y.diagonal[y.face.index(c.block, dominantRow(y.data.Blocks[c.block], i))] }
		y.cells, y.factors = append(y.cells, c), append(y.factors, proof.Number{})
		y.values, y.scales = append(y.values, y.y[c.block].At(c.row, c.col)), append(y.scales, (size(c.row)+size(c.col))/2)
		(*numbers)[at] = int32(len(y.cells))
	}
	return int((*numbers)[at]) - 1
}

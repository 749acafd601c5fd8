package prove

import "github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"

// buildX rounds x, and states an equation for each tie and each column of its block: the tied row of X, less its terms, is zero there.
func (c *candidate) buildX(terms *budget, digits int) error {
	c.values, c.scales = make([]proof.Number, len(c.Point.Variables)), make([]int, len(c.Point.Variables))
	for i, x := range c.Point.Variables {
		c.values[i] = decimal(x, digits)
		if c.Ray {
			c.scales[i] = exponentOf(x)
			c.objective.add(i, c.data.Cost[i].Neg(), one)
		}
	}
	// uses lists the ties that each row is in, as terms whose Row is the number of the tie.
	face, uses := c.face, make([][]proof.Term, c.face.rows())
	for i, tie := range face.ties {
		for _, t := range append([]proof.Term{{Row: tie.Row, Factor: one.Neg()}}, tie.Terms...) {
			at := face.index(tie.Block, t.Row)
			uses[at] = append(uses[at], proof.Term{Row: int32(i), Factor: t.Factor})
		}
	}
	numbers := map[[2]int32]int{}
	// add takes entry (i, j) of F_k, for rising k.
	add := func(k int, block, i, j int32, value proof.Number) {
		for _, use := range uses[face.index(block, i)] {
			terms.left--
			// In the column of an earlier tie, a tie follows from symmetry. Leaving it out keeps the equations independent.
			if other := face.tieOf[face.index(block, j)]; face.isMatrix(block) && other > 0 && other <= use.Row {
				continue
			}
			at, exists := numbers[[2]int32{use.Row, j}]
			if !exists {
				at = len(c.equations)
				numbers[[2]int32{use.Row, j}], c.equations = at, append(c.equations, equation{})
			}
			if e := &c.equations[at]; k == 0 {
				e.constant = plusProduct(e.constant, use.Factor, value.Neg())
			} else {
				e.add(k-1, use.Factor, value)
			}
		}
	}
	for k, f := range c.data.F {
		for _, e := range f {
			if !face.isMatrix(e.Block) {
				// A vector is a matrix of one column.
				e.Col = 0
			} else if e.Row != e.Col {
				add(k, e.Block, e.Col, e.Row, e.Value)
			}
			add(k, e.Block, e.Row, e.Col, e.Value)
			if err := terms.spend(0); err != nil {
				return err
			}
		}
	}
	return nil
}

// combination returns Σ x_i F_i on the rows that a face keeps, with a function applied to each entry of the data.
func combination(data *proof.Problem, x []proof.Number, on Face, of func(proof.Number) proof.Number) []proof.Matrix {
	blocks := proof.NewMatrices(data.Blocks)
	var sum proof.Sum
	for i, f := range data.F[1:] {
		for _, e := range f {
			if x[i].Sign() != 0 && on.keeps(e.Block, e.Row, e.Col) {
				sum.Reset(blocks[e.Block].At(e.Row, e.Col))
				sum.AddProduct(x[i], of(e.Value))
				blocks[e.Block].Set(e.Row, e.Col, sum.Number())
			}
		}
	}
	return blocks
}

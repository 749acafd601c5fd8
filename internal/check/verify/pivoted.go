package verify

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// pivoted is a Cholesky factorisation that takes the largest diagonal entry first, for as long as that is positive.
type pivoted[T any] struct {
	component *sdlcp.Component
	// Row k of u belongs to the pivot order[k], whose logarithm is levels[k].
	u      linalg.Matrix[T]
	order  []int
	levels []float64
	// rest is the logarithm of the largest magnitude on the diagonal that was left.
	rest float64
}

func factorPivoted[T any](e *linalg.Engine[T], c *sdlcp.Component, all []T) pivoted[T] {
	a, p := sdlcp.MatrixOf(c, all), pivoted[T]{component: c, u: linalg.NewMatrix[T](c.N, c.N)}
	diagonal, squares := make([]T, c.N), make([]T, c.N)
	for i := range diagonal {
		diagonal[i] = a.At(i, i)
	}
	for k := 0; k < c.N && !e.Halted(); k++ {
		pivot := 0
		for i, d := range diagonal {
			if e.Less(diagonal[pivot], d) {
				pivot = i
			}
		}
		// What is left is noise once it is as negative as it is positive.
		if !e.Less(e.Max(e.Zero, e.Neg(e.Least(diagonal))), diagonal[pivot]) {
			break
		}
		row := p.u.Row(k)
		copy(row, a.Row(pivot))
		e.RowSum(row, e.One, e.MinusOne, p.u.RowRange(0, k), p.u.From(0, pivot), p.u.Stride)
		e.Scale(row, e.Div(e.One, e.Sqrt(diagonal[pivot])), row)
		for _, earlier := range p.order {
			row[earlier] = e.Zero
		}
		p.order, p.levels = append(p.order, pivot), append(p.levels, e.Log(diagonal[pivot]))
		e.MulEach(squares, row, row)
		e.Axpy(diagonal, e.MinusOne, squares)
		diagonal[pivot] = e.Zero
	}
	p.rest = e.Log(e.Abs(diagonal[e.Pivot(diagonal)]))
	return p
}

// cut keeps the pivots above a level, and rounds the other rows' dependence on them to simple fractions.
func (p pivoted[T]) cut(e *linalg.Engine[T], level float64, tolerance *big.Rat) facePart {
	rank := 0
	for rank < len(p.levels) && p.levels[rank] > level {
		rank++
	}
	part, square, weights := newFacePart(p.component, p.order[:rank]), linalg.NewMatrix[T](rank, rank), make([]T, rank)
	for k := range rank {
		for j := k; j < rank; j++ {
			square.Set(k, j, p.u.At(k, p.order[j]))
		}
	}
	for row := range part.w {
		if part.w[row] != nil || e.Halted() {
			continue
		}
		for k := range weights {
			weights[k] = p.u.At(k, row)
		}
		e.SolveTriangularVec(square, linalg.Upper, weights)
		for k, weight := range weights {
			if exact := exactly(e, weight); exact != nil {
				part.w[row] = append(part.w[row], term{k, Simplest(exact, tolerance)})
			}
		}
		part.w[row] = collected(part.w[row])
	}
	return part
}

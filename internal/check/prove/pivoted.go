package prove

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// pivotSpectrum measures a component by a Cholesky factorisation that takes the largest diagonal entry first.
func pivotSpectrum[T any](e *linalg.Engine[T], c *sdlcp.Component, all []T) (s spectrum) {
	// Row k of u belongs to the pivot order[k].
	a, u, order := sdlcp.MatrixOf(c, all), linalg.NewMatrix[T](c.N, c.N), []int(nil)
	diagonal, squares := make([]T, c.N), make([]T, c.N)
	for i := range diagonal {
		diagonal[i] = a.At(i, i)
	}
	for k := range c.N {
		e.Poll()
		// What is left is noise once it is as negative as it is positive.
		pivot := e.Pivot(diagonal)
		if !e.Less(e.Max(e.Zero, e.Neg(e.Least(diagonal))), diagonal[pivot]) {
			break
		}
		row := u.Row(k)
		copy(row, a.Row(pivot))
		e.RowSum(row, e.One, e.MinusOne, u.RowRange(0, k), u.From(0, pivot), u.Stride)
		e.Scale(row, e.Div(e.One, e.Sqrt(diagonal[pivot])), row)
		for _, earlier := range order {
			row[earlier] = e.Zero
		}
		order, s.levels = append(order, pivot), append(s.levels, e.Log(diagonal[pivot]))
		e.MulEach(squares, row, row)
		e.Axpy(diagonal, e.MinusOne, squares)
		diagonal[pivot] = e.Zero
	}
	s.noise = e.Log(e.Abs(diagonal[e.Pivot(diagonal)]))
	s.cut = func(g *guess) {
		rank := 0
		for rank < len(order) && s.levels[rank] > g.level {
			rank++
		}
		tieRows(e, c, u, order[:rank], g)
	}
	return s
}

// tieRows ties each other row of a component to the kept ones, which are the first pivots of its factor u.
func tieRows[T any](e *linalg.Engine[T], c *sdlcp.Component, u linalg.Matrix[T], kept []int, g *guess) {
	triangle, weights := linalg.NewMatrix[T](len(kept), len(kept)), make([]T, len(kept))
	for k := range kept {
		for j := k; j < len(kept); j++ {
			triangle.Set(k, j, u.At(k, kept[j]))
		}
	}
	for i := 0; i < c.N && g.doubts <= enoughDoubts; i++ {
		e.Poll()
		if slices.Contains(kept, i) {
			continue
		}
		for k := range weights {
			weights[k] = u.At(k, i)
		}
		e.SolveTriangularVec(triangle, linalg.Upper, weights)
		tie := proof.Tie{Block: c.Block, Row: c.Rows[i]}
		for k, weight := range weights {
			g.addTerm(&tie, c.Rows[kept[k]], e.Export(weight))
		}
		g.ties = append(g.ties, tie)
	}
}

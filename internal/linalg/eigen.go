package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
)

// reflectorBlock is how many reflectors are applied in one product.
const reflectorBlock = 96

// eigensolver is the float64 symmetric eigensolver, with its scratch space.
type eigensolver struct {
	reduction   tridiagonalizer
	tridiagonal divideAndConquer

	offDiagonal, tau, vectors, gram, coefficients, projections []float64
}

// decompose reduces a to tridiagonal form, solves that, and carries the eigenvectors back.
func (s *eigensolver) decompose(e *Engine[float64], set kernel.Set, a Matrix[float64], values []float64) bool {
	n := a.Rows
	scale := 0.0
	for i := range n {
		row := a.Row(i)[i:]
		scale = max(scale, math.Abs(row[e.Pivot(row)]))
	}
	// A power of two scales exactly, and keeps squares within range.
	_, exponent := math.Frexp(scale)
	exponent = max(exponent, -1000)
	for i := range n {
		e.Scale(a.Row(i)[i:], math.Ldexp(1, -exponent), a.Row(i)[i:])
	}
	values, offDiagonal, tau := values[:n], memory.Grow(&s.offDiagonal, n), memory.Grow(&s.tau, n)
	s.reduction.reduce(e, a, values, offDiagonal, tau)
	if math.IsNaN(0 * (e.Dot(values, values) + e.Dot(offDiagonal, offDiagonal))) {
		return false
	}
	vectors := GrowMatrix(&s.vectors, n, n)
	if !s.tridiagonal.solve(e, set, values, offDiagonal, vectors) {
		return false
	}
	s.reflect(e, vectors, a, tau)
	a.CopyFrom(vectors)
	e.Scale(values, math.Ldexp(1, exponent), values)
	return true
}

// reflect replaces z with z·H_{n−3}···H_0, where H_i = I − τ_i·v_i·v_iᵀ and v_i is row i of reflectors.
//
// A block of them acts as z − (z·Vᵀ)·W, where row i of W is τ_i·(v_i − Σ_{k<i} (v_i·v_k)·w_k).
func (s *eigensolver) reflect(e *Engine[float64], z, reflectors Matrix[float64], tau []float64) {
	n := z.Rows
	size := min(reflectorBlock, max(16, roundUp(n/8, 16)))
	for i1 := n - 2; i1 > 0; i1 -= size {
		i0 := max(0, i1-size)
		// Starting on a cache line, among the zeros of V, keeps the rows aligned.
		j0 := (i0 + 1) &^ 7
		v, tail := reflectors.Slice(i0, i1, j0, n), z.ColRange(j0, n)
		gram, w := GrowMatrix(&s.gram, v.Rows, v.Rows), GrowMatrix(&s.coefficients, v.Rows, v.Cols)
		for i := range v.Rows {
			clear(v.Row(i)[:i0+i+1-j0])
		}
		e.Multiply(gram, 0, 1, v, v, TransposeB)
		for i := range v.Rows {
			e.Scale(gram.Row(i), tau[i0+i], gram.Row(i))
			e.Scale(w.Row(i), tau[i0+i], v.Row(i))
		}
		e.SolveTriangular(gram, UnitLower, w)
		projections := GrowMatrix(&s.projections, n, v.Rows)
		e.Multiply(projections, 0, 1, tail, v, TransposeB)
		e.Multiply(tail, 1, -1, projections, w, Plain)
	}
}

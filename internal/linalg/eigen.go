package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// One product applies about one in reflectorShare of the reflectors: a multiple of reflectorUnit, and at most reflectorBlock.
const reflectorShare, reflectorUnit, reflectorBlock = 8, 16, 96

// tridiagonalSolver diagonalises a symmetric tridiagonal matrix whose norm is near 1.
type tridiagonalSolver[T any] interface {
	// solve replaces d with the eigenvalues, ascending, and sets the rows of z to the eigenvectors.
	solve(e *Engine[T], d, off []T, z Matrix[T]) bool
}

// eigensolver is the symmetric eigensolver, with its scratch space.
type eigensolver[T any] struct {
	reduction tridiagonalizer[T]

	offDiagonal, tau, vectors, gram, coefficients, projections []T
}

// decompose reduces a to tridiagonal form, solves that, and carries the eigenvectors back.
func (s *eigensolver[T]) decompose(e *Engine[T], tridiagonal tridiagonalSolver[T], a Matrix[T], values []T) bool {
	n, unit := a.Rows, normalise(e, a)
	values, offDiagonal, tau := values[:n], memory.Grow(&s.offDiagonal, n), memory.Grow(&s.tau, n)
	s.reduction.reduce(e, a, values, offDiagonal, tau)
	if math.IsNaN(0 * e.Float(e.Add(e.Dot(values, values), e.Dot(offDiagonal, offDiagonal)))) {
		return false
	}
	vectors := GrowMatrix(&s.vectors, n, n)
	if !tridiagonal.solve(e, values, offDiagonal, vectors) {
		return false
	}
	s.reflect(e, vectors, a, tau)
	a.CopyFrom(vectors)
	e.Scale(values, unit, values)
	return true
}

// normalise divides the upper triangle of a by a unit near its largest entry,
// which keeps squares within range, and returns the unit.
func normalise[T any](e *Engine[T], a Matrix[T]) (unit T) {
	// A power of two scales exactly. Up to this exponent its reciprocal is a normal float64 too.
	const maxExponent = 1000
	for i := range a.Rows {
		row := a.Row(i)[i:]
		unit = e.Max(unit, e.Abs(row[e.Pivot(row)]))
	}
	if size := e.Float(unit); size > 0 && size <= math.MaxFloat64 || !e.Less(e.Zero, unit) {
		_, exponent := math.Frexp(size)
		unit = e.From(math.Ldexp(1, min(max(exponent, -maxExponent), maxExponent)))
	}
	scale := e.Div(e.One, unit)
	for i := range a.Rows {
		e.Scale(a.Row(i)[i:], scale, a.Row(i)[i:])
	}
	return unit
}

// reflect replaces z with z·H_{n−3}···H_0, where H_i = I − τ_i·v_i·v_iᵀ and v_i is row i of reflectors.
//
// A block of them acts as z − (z·Vᵀ)·W, where row i of W is τ_i·(v_i − Σ_{k<i} (v_i·v_k)·w_k).
func (s *eigensolver[T]) reflect(e *Engine[T], z, reflectors Matrix[T], tau []T) {
	n := z.Rows
	size := min(reflectorBlock, max(reflectorUnit, roundUp(n/reflectorShare, reflectorUnit)))
	for i1 := n - 2; i1 > 0; i1 -= size {
		i0 := max(0, i1-size)
		// Starting on a cache line, among the zeros of V, keeps the rows aligned.
		j0 := (i0 + 1) &^ (lineEntries - 1)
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

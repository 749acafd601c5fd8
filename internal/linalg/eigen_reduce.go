package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

// reductionPanel is how many reflectors are gathered before the rest of the matrix is updated.
const reductionPanel = 16

// tridiagonalizer reduces a symmetric matrix by Householder reflectors.
type tridiagonalizer struct {
	left, right, dots, partial []float64

	// The symmetric product that the threads share.
	set    kernel.Set
	a      Matrix[float64]
	x      []float64
	shares Matrix[float64]
}

// reduce finds the tridiagonal H_{n−3}···H_0·a·H_0···H_{n−3}, from a's upper
// triangle. The vector of H_i is left in row i of a, right of the diagonal.
//
// A reflector changes a to a − v·wᵀ − w·vᵀ. Within a panel that is put off, as a − leftᵀ·right.
func (t *tridiagonalizer) reduce(e *Engine[float64], set kernel.Set, a Matrix[float64], diagonal, offDiagonal, tau []float64) {
	n := a.Rows
	t.set = set
	left, right := GrowMatrix(&t.left, 2*reductionPanel, n), GrowMatrix(&t.right, 2*reductionPanel, n)
	dots := Grow(&t.dots, 2*reductionPanel)
	offDiagonal[n-1] = 0
	for i, pending := 0, 0; i < n; i++ {
		if pending == left.Rows {
			e.Multiply(a.Slice(i, n, i, n), 1, -1, left.ColRange(i, n), right.ColRange(i, n), TransposeA|UpperOnly)
			pending = 0
		}
		row := a.Row(i)[i:]
		e.RowSum(row, 1, -1, right.Slice(0, pending, i, n), left.From(0, i), left.Stride)
		if diagonal[i] = row[0]; i == n-1 {
			return
		}
		v, w := row[1:], left.Row(pending + 1)[i+1:]
		if offDiagonal[i], tau[i] = householder(e, v); tau[i] == 0 {
			continue
		}
		t.multiply(e, w, a.Slice(i+1, n, i+1, n), v)
		e.RowDots(dots, 0, 1, right.Slice(0, pending, i+1, n), v)
		e.RowSum(w, tau[i], -tau[i], left.Slice(0, pending, i+1, n), dots, 1)
		e.Axpy(w, -tau[i]/2*e.Dot(w, v), v)
		copy(left.Row(pending)[i+1:], v)
		copy(right.Row(pending)[i+1:], w)
		copy(right.Row(pending + 1)[i+1:], v)
		pending += 2
	}
}

// householder replaces x with the v, v[0] = 1, for which (I − τ·v·vᵀ)·x = (β, 0, …, 0).
func householder(e *Engine[float64], x []float64) (beta, tau float64) {
	// The matrix has norm near 1, so a tail this small is far below its rounding errors.
	const negligible = 1e-200
	head, tail := x[0], e.Dot(x[1:], x[1:])
	x[0] = 1
	if tail < negligible {
		return head, 0
	}
	beta = -math.Copysign(math.Sqrt(head*head+tail), head)
	e.Scale(x[1:], 1/(head-beta), x[1:])
	return beta, (beta - head) / beta
}

// multiply sets y to a·x.
func (t *tridiagonalizer) multiply(e *Engine[float64], y []float64, a Matrix[float64], x []float64) {
	shares := e.Shares(a.Rows*a.Rows/8, ParallelEntries)
	if shares == 1 {
		clear(y)
		t.set.AddSymmetric(y, a.Data, a.Stride, a.Rows, x)
		return
	}
	t.a, t.x, t.shares = a, x, GrowMatrix(&t.partial, shares, a.Rows)
	e.Parallel(shares, t)
	copy(y, t.shares.Row(0))
	for share := 1; share < shares; share++ {
		e.Axpy(y, 1, t.shares.Row(share))
	}
}

// Run multiplies by one of the bands of equal area that make up the triangle.
func (t *tridiagonalizer) Run(_ *Engine[float64], share int) {
	n := t.a.Rows
	boundary := func(share int) int {
		return n - int(float64(n)*math.Sqrt(1-float64(share)/float64(t.shares.Rows)))
	}
	i0, i1, y := boundary(share), boundary(share+1), t.shares.Row(share)
	clear(y)
	t.set.AddSymmetric(y[i0:], t.a.From(i0, i0), t.a.Stride, i1-i0, t.x[i0:])
}

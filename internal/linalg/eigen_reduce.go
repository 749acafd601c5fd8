package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
)

// reductionPanel is how many reflectors are gathered before the rest of the matrix is updated.
const reductionPanel = 16

// tridiagonalizer reduces a symmetric matrix by Householder reflectors.
type tridiagonalizer struct {
	left, right, dots []float64
}

// reduce finds the tridiagonal H_{n−3}···H_0·a·H_0···H_{n−3}, from a's upper
// triangle. The vector of H_i is left in row i of a, right of the diagonal.
//
// A reflector changes a to a − v·wᵀ − w·vᵀ. Within a panel that is put off, as a − leftᵀ·right.
func (t *tridiagonalizer) reduce(e *Engine[float64], a Matrix[float64], diagonal, offDiagonal, tau []float64) {
	n := a.Rows
	left, right := GrowMatrix(&t.left, 2*reductionPanel, n), GrowMatrix(&t.right, 2*reductionPanel, n)
	dots := memory.Grow(&t.dots, 2*reductionPanel)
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
		e.MulSymmetricVec(w, a.Slice(i+1, n, i+1, n), v)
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

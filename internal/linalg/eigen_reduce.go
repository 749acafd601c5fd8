package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// reductionPanel is how many reflectors are gathered before the rest of the matrix is updated.
const reductionPanel = 16

// tridiagonalizer reduces a symmetric matrix by Householder reflectors.
type tridiagonalizer[T any] struct {
	left, right, dots []T
}

// reduce finds the tridiagonal H_{n−3}···H_0·a·H_0···H_{n−3}, from a's upper
// triangle. The vector of H_i is left in row i of a, right of the diagonal.
//
// A reflector changes a to a − v·wᵀ − w·vᵀ. Within a panel that is put off, as a − leftᵀ·right.
func (t *tridiagonalizer[T]) reduce(e *Engine[T], a Matrix[T], diagonal, offDiagonal, tau []T) {
	n := a.Rows
	left, right := GrowMatrix(&t.left, 2*reductionPanel, n), GrowMatrix(&t.right, 2*reductionPanel, n)
	dots := memory.Grow(&t.dots, 2*reductionPanel)
	// The matrix has norm near 1, so ε⁸ is far below the squares of its rounding errors, yet within range.
	negligible := e.Epsilon()
	for range 3 {
		negligible = e.Mul(negligible, negligible)
	}
	offDiagonal[n-1] = e.Zero
	for i, pending := 0, 0; i < n; i++ {
		if pending == left.Rows {
			e.Multiply(a.Slice(i, n, i, n), 1, -1, left.ColRange(i, n), right.ColRange(i, n), TransposeA|UpperOnly)
			pending = 0
		}
		row := a.Row(i)[i:]
		e.RowSum(row, e.One, e.MinusOne, right.Slice(0, pending, i, n), left.From(0, i), left.Stride)
		diagonal[i] = row[0]
		if i == n-1 {
			return
		}
		v, w := row[1:], left.Row(pending + 1)[i+1:]
		var needed bool
		offDiagonal[i], tau[i], needed = householder(e, v, negligible)
		if !needed {
			continue
		}
		e.MulSymmetricVec(w, a.Slice(i+1, n, i+1, n), v)
		e.RowDots(dots, 0, 1, right.Slice(0, pending, i+1, n), v)
		e.RowSum(w, tau[i], e.Neg(tau[i]), left.Slice(0, pending, i+1, n), dots, 1)
		e.Axpy(w, e.Mul(e.Mul(e.From(-0.5), tau[i]), e.Dot(w, v)), v)
		copy(left.Row(pending)[i+1:], v)
		copy(right.Row(pending)[i+1:], w)
		copy(right.Row(pending + 1)[i+1:], v)
		pending += 2
	}
}

// householder replaces x with the v, v[0] = 1, for which (I − τ·v·vᵀ)·x = (β, 0, …, 0).
// It reports false, with τ = 0, when the squares after x[0] add up to less than negligible.
func householder[T any](e *Engine[T], x []T, negligible T) (beta, tau T, needed bool) {
	head, tail := x[0], e.Dot(x[1:], x[1:])
	x[0] = e.One
	if e.Less(tail, negligible) {
		return head, e.Zero, false
	}
	beta = e.Sqrt(e.Add(e.Mul(head, head), tail))
	if !e.Less(head, e.Zero) {
		beta = e.Neg(beta)
	}
	e.Scale(x[1:], e.Div(e.One, e.Sub(head, beta)), x[1:])
	return beta, e.Div(e.Sub(beta, head), beta), true
}

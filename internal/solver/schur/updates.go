package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// updates completes the factors Uᵀ·S·U of a matrix that lacks some dense terms d·a·aᵀ of the linear part.
//
// With p = √|d|·U⁻ᵀ·a and σ = ±pᵀ·S·p, a term turns S into W·S·Wᵀ, where W⁻¹ = I ∓ p·pᵀ·S/(1 + σ + √(1 + σ)).
// This product form loses half as many digits as the formula of Sherman and Morrison.
type updates[T any] struct {
	e      *linalg.Engine[T]
	linear *linearPart[T]
	// added lists the terms in question. The heads of the cones among them come last, with d = −2·η².
	added, heads []int32
	signs        []T
	// left has each term's p, and right what multiplies it in W⁻¹ − I.
	left, right linalg.Matrix[T]
}

func newUpdates[T any](linear *linearPart[T], order []int32) *updates[T] {
	m := linear.model
	first, _ := slices.BinarySearch(linear.apart.dense, int32(m.Zero))
	u := &updates[T]{e: m.Engine, linear: linear, added: linear.apart.dense[first:], heads: linear.heads}
	count := len(u.added) + len(u.heads)
	if count == 0 {
		return u
	}
	u.left, u.right, u.signs = linalg.NewMatrix[T](count, len(order)), linalg.NewMatrix[T](count, len(order)), memory.Make[T](len(order))
	for row, i := range order {
		u.signs[row] = u.e.One
		if int(i) >= m.M {
			u.signs[row] = u.e.MinusOne
		}
	}
	return u
}

// anchor adds a trace of the terms' diagonals to the matrix, for the variables that nothing else holds.
// The power of ε leaves digits both in the matrix and in W⁻¹.
func (u *updates[T]) anchor(matrix editable[T]) {
	const power = 1.25
	e := u.e
	for _, term := range u.added {
		weight := e.Mul(u.linear.weights[term], e.Exp(power*e.Log(e.Epsilon())))
		rows, values := u.linear.terms.Row(int(term))
		addSquares(e, matrix, rows, values, weight)
	}
}

// addSquares adds multiples of the squares of some values to the diagonal.
func addSquares[T any](e *linalg.Engine[T], matrix editable[T], rows []int32, values []T, weight T) {
	for t, row := range rows {
		entry := matrix.diagonal(int(row))
		*entry = e.Add(*entry, e.Mul(weight, e.Mul(values[t], values[t])))
	}
}

func (u *updates[T]) factor(store backEnd[T]) {
	e, weights := u.e, u.linear.weights
	for k, term := range u.added {
		u.finish(k, e.MinusOne, e.Add(e.One, e.Max(e.Zero, u.begin(k, store, term, weights[term]))))
	}
	for h, term := range u.heads {
		k := len(u.added) + h
		// What rounding leaves of 1 + σ is lifted as the diagonal of a formed matrix would be.
		floor := e.Mul(e.From(regularisation), e.Epsilon())
		left := e.Sub(e.One, u.begin(k, store, term, e.Add(weights[term], weights[term])))
		u.finish(k, e.One, e.Add(e.Abs(left), floor))
	}
}

// begin sets the p of update k, and returns pᵀ·S·p.
func (u *updates[T]) begin(k int, store backEnd[T], term int32, weight T) T {
	e, p := u.e, u.left.Row(k)
	rows, values := u.linear.terms.Row(int(term))
	clear(p)
	e.ScatterAxpy(p, rows, e.Sqrt(weight), values)
	store.forward(p)
	for earlier := range k {
		u.apply(earlier, p)
	}
	e.MulEach(u.right.Row(k), p, u.signs)
	return e.Dot(p, u.right.Row(k))
}

// finish completes its W⁻¹, given the sign in that and 1 + σ.
func (u *updates[T]) finish(k int, sign, grown T) {
	e := u.e
	e.Scale(u.right.Row(k), e.Div(sign, e.Add(grown, e.Sqrt(grown))), u.right.Row(k))
}

// apply replaces x with W⁻¹·x, for one update. S·W⁻ᵀ·S is the same.
func (u *updates[T]) apply(k int, x []T) {
	u.e.Axpy(x, u.e.Dot(u.right.Row(k), x), u.left.Row(k))
}

// forward comes after the back end's, and backward before it.
func (u *updates[T]) forward(x []T) {
	for k := range u.left.Rows {
		u.apply(k, x)
	}
}

func (u *updates[T]) backward(x []T) {
	for k := u.left.Rows - 1; k >= 0; k-- {
		u.apply(k, x)
	}
}

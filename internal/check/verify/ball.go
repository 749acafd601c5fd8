package verify

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// roundingMargin is how many times the textbook bound is allowed for the rounding
// in a sum. It covers the extended types, whose operations err by a few ε.
const roundingMargin = 16

// ball encloses exact values of the unknowns: unknown k is v_k·2^exponents[k], for a v within radius of the centre.
// The centre's entries are at most about 1, and the radius is Euclidean.
type ball[T any] struct {
	centre    []T
	exponents []int
	radius    T
}

// newBall scales some finite values, given an exponent that suits each.
func newBall[T any](e *linalg.Engine[T], values []T, exponents []int) ball[T] {
	b := ball[T]{centre: make([]T, len(values)), exponents: exponents}
	for k, value := range values {
		b.centre[k] = rounded(e, exactly(e, value), -exponents[k])
	}
	return b
}

// value returns about unknown k.
func (b ball[T]) value(e *linalg.Engine[T], k int) T {
	return rounded(e, exactly(e, b.centre[k]), b.exponents[k])
}

// noTerms is the size of a form that is zero.
const noTerms = math.MinInt32

// size returns about log2 of the largest term of a form.
func (b ball[T]) size(f linear) int {
	largest := noTerms
	for _, t := range f {
		largest = max(largest, magnitude(t.value)+b.exponents[t.unknown])
	}
	return largest
}

// coefficient returns a term's multiple of the scaled unknown v, over 2^exponent.
func (b ball[T]) coefficient(e *linalg.Engine[T], t term, exponent int) T {
	return rounded(e, t.value, b.exponents[t.unknown]-exponent)
}

// evaluate returns a form's value at the centre, over 2^exponent, and a bound on how far it is from that anywhere in the ball.
func (b ball[T]) evaluate(e *linalg.Engine[T], f linear, exponent int) (value, bound T) {
	var size, weight, reach T
	for _, t := range f {
		coefficient := b.coefficient(e, t, exponent)
		product := e.Mul(coefficient, b.centre[t.unknown])
		value, size = e.Add(value, product), e.Add(size, e.Abs(product))
		weight, reach = e.Add(weight, e.Abs(coefficient)), e.Add(reach, e.Abs(b.centre[t.unknown]))
	}
	// ε² of either factor, and of 1, is far more than underflow can lose.
	underflow := e.Mul(e.Epsilon(), e.Add(e.One, e.Add(weight, reach)))
	bound = e.Mul(roundingOf(e, len(f)), e.Add(size, underflow))
	return value, e.Add(bound, e.Mul(e.Add(weight, weight), b.radius))
}

// roundingOf bounds the error in a sum of so many rounded products, relative to the sum of their magnitudes.
func roundingOf[T any](e *linalg.Engine[T], terms int) T {
	return e.Mul(e.From(roundingMargin*float64(terms+2)), e.Epsilon())
}

// isPositive proves a form positive throughout the ball.
func (b ball[T]) isPositive(e *linalg.Engine[T], f linear) bool {
	value, bound := b.evaluate(e, f, b.size(f))
	return e.Less(bound, value)
}

// isInCone proves that some forms, the head first, lie strictly inside a second-order cone throughout the ball.
func (b ball[T]) isInCone(e *linalg.Engine[T], forms []linear) bool {
	exponent := b.size(forms[0])
	if exponent == noTerms {
		return false
	}
	head, doubt := b.evaluate(e, forms[0], exponent)
	var squares T
	for _, f := range forms[1:] {
		value, bound := b.evaluate(e, f, exponent)
		most := e.Add(e.Abs(value), bound)
		squares = e.Add(squares, e.Mul(most, most))
	}
	return e.Less(e.Mul(e.Add(e.One, roundingOf(e, len(forms))), e.Add(e.Sqrt(squares), doubt)), head)
}

// isDefinite proves a matrix of forms positive definite throughout the ball.
func (b ball[T]) isDefinite(e *linalg.Engine[T], m formMatrix) bool {
	// Powers of two bring the diagonal near 1.
	halves := make([]int, m.n)
	for i := range halves {
		f := m.entries[packed(m.n, i, i)]
		value, bound := b.evaluate(e, f, b.size(f))
		if !e.Less(bound, value) {
			return false
		}
		halves[i] = (b.size(f) + exponentOf(e, value)) / 2
	}
	a := linalg.NewMatrix[T](m.n, m.n)
	var squares T
	for i := 0; i < m.n && !e.Halted(); i++ {
		for j := i; j < m.n; j++ {
			value, bound := b.evaluate(e, m.entries[packed(m.n, i, j)], halves[i]+halves[j])
			a.Set(i, j, value)
			squares = e.Add(squares, e.Mul(bound, bound))
		}
	}
	// Both triangles together have at most √2 times the norm of one.
	return exceeds(e, a, e.Mul(e.From(2), e.Sqrt(squares)))
}

// exceeds proves that the least eigenvalue of a, given by its upper triangle, is above a level. The diagonal must be near 1.
//
// For any U, a − s·I = UᵀU + R gives λ_min ≥ s − ‖R‖. A factorisation only
// suggests U: the proof rests on the product, whose rounding is at most n·ε·‖U‖².
func exceeds[T any](e *linalg.Engine[T], a linalg.Matrix[T], level T) bool {
	n, trace := a.Rows, e.Zero
	for i := range n {
		trace = e.Add(trace, e.Abs(a.At(i, i)))
	}
	noise := e.Mul(roundingOf(e, n), trace)
	// The shift leaves room for the computed R, which is held below the noise, and for the rounding in it.
	const noiseShares = 4
	shift := e.Add(level, e.Mul(e.From(noiseShares), noise))
	u, rest := linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](n, n)
	rest.CopyFrom(a)
	for i := range n {
		rest.Set(i, i, e.Sub(a.At(i, i), shift))
	}
	e.Mirror(rest)
	u.CopyFrom(rest)
	if !e.Cholesky(u) {
		return false
	}
	u.ClearLower()
	e.Multiply(rest, 1, -1, u, u, linalg.TransposeA)
	return e.Less(e.Dot(u.Data, u.Data), e.Add(trace, trace)) && e.Less(e.Norm(rest.Data), noise) && !e.Halted()
}

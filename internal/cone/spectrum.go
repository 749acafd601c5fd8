package cone

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// Hopeless is a least eigenvalue so far outside the cone that its exact value tells nothing.
const Hopeless = -20

const (
	// Within 1/nearCentre of the centre the margin shrinks with the distance.
	nearCentre = 50
	// leastMargin is a few roundings of 1, and a margin that fails is widened by marginGrowth.
	leastMargin, marginGrowth = 0x1p-50, 4
)

// Spectrum measures the distance to the semidefinite cone's boundary, in units of μ. One serves one thread.
type Spectrum[T any] struct {
	lanczos linalg.Lanczos[T]
	matrix  matrixOperator[T]
}

type matrixOperator[T any] struct{ linalg.Matrix[T] }

// Apply implements linalg.Operator.
func (o *matrixOperator[T]) Apply(e *linalg.Engine[T], dst, x []T) { e.MulVec(dst, 0, 1, o.Matrix, x) }

// Estimate returns the least eigenvalue of a/mu, for an operator of order n, to about the tolerance. It proves nothing.
func (s *Spectrum[T]) Estimate(e *linalg.Engine[T], n int, a linalg.Operator[T], mu T, tolerance float64) float64 {
	return s.lanczos.Least(e, n, a, mu, tolerance, Hopeless)
}

// LowerBound returns a number just below the least eigenvalue of a/mu, or
// bound if that is less. A Cholesky factorisation in work proves it, if it is positive.
func (s *Spectrum[T]) LowerBound(e *linalg.Engine[T], a, work linalg.Matrix[T], mu T, bound, tolerance float64) float64 {
	exceeds := func(level float64) bool {
		work.CopyFrom(a)
		shift := e.Mul(e.From(level), mu)
		for i := range a.Rows {
			work.Set(i, i, e.Sub(a.At(i, i), shift))
		}
		return e.Cholesky(work)
	}
	// Among many blocks, few set a new record.
	if bound < 1 && exceeds(bound) {
		return bound
	}
	s.matrix.Matrix = a
	estimate := min(bound, s.Estimate(e, a.Rows, &s.matrix, mu, tolerance))
	if math.IsNaN(estimate) {
		return math.Inf(-1)
	}
	margin := tolerance*min(1, nearCentre*(1-estimate)) + leastMargin
	for estimate-margin > 0 && !exceeds(estimate-margin) {
		margin *= marginGrowth
	}
	return estimate - margin
}

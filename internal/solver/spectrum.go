package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// A centrality is measured to within coarseTolerance, on which step lengths hardly depend. Algorithm 3.1 measures
// blocks up to fineOrder to within fineTolerance, so that its iterates do not depend on how the blocks are split.
const coarseTolerance, fineTolerance, fineOrder = 2e-3, 1e-11, 32

// spectrum bounds least eigenvalues. One serves one thread.
type spectrum[T any] struct {
	lanczos linalg.Lanczos[T]
	matrix  linalg.Matrix[T]
}

// Apply implements linalg.Operator.
func (s *spectrum[T]) Apply(e *linalg.Engine[T], dst, x []T) { e.MulVec(dst, 0, 1, s.matrix, x) }

// lowerBound returns a number just below the least eigenvalue of a/mu, or
// bound if that is less. A Cholesky factorisation in work proves it, if it is positive.
func (s *spectrum[T]) lowerBound(e *linalg.Engine[T], a, work linalg.Matrix[T], mu T, bound, tolerance float64) float64 {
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
	s.matrix = a
	estimate := min(bound, s.lanczos.Least(e, a.Rows, s, mu, tolerance, hopeless))
	// Near the centre the margin shrinks with the distance, so that γ keeps its digits.
	margin := tolerance*min(1, 50*(1-estimate)) + 0x1p-50
	for estimate-margin > 0 && !exceeds(estimate-margin) {
		margin *= 4
	}
	if math.IsNaN(estimate) {
		return math.Inf(-1)
	}
	return estimate - margin
}

package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// negligibleShare is the share of what matters below which a cone's violation is not measured.
const negligibleShare = 1.0 / 16

// violation returns max(0, −λ_min(a)), or, when that is below what matters, an upper bound on it.
func (p Point[T]) violation(e *linalg.Engine[T], a, work []T, matters T) (worst T) {
	if p.Diagonal > 0 {
		worst = e.Max(worst, e.Neg(e.Least(a[:p.Diagonal])))
	}
	for i := range p.Components {
		block, trial := MatrixOf(&p.Components[i], a), MatrixOf(&p.Components[i], work)
		var largest T
		for j := range block.Rows {
			largest = e.Max(largest, block.At(j, j))
		}
		// A factorisation that succeeded proves λ_min ≥ −n·ε·max a_jj.
		rounding := e.Mul(e.Epsilon(), largest)
		if !p.Factored || e.Less(matters, e.Mul(e.From(float64(block.Rows)/negligibleShare), rounding)) {
			worst = e.Max(worst, blockViolation(e, block, trial, rounding, matters))
		}
	}
	return worst
}

func blockViolation[T any](e *linalg.Engine[T], a, work linalg.Matrix[T], rounding, matters T) T {
	for _, share := range [...]float64{0, negligibleShare, 0.25, 0.5, 0.75} {
		if shift := e.Mul(e.From(share), matters); isDefinite(e, a, work, shift) {
			return shift
		}
	}
	values := make([]T, a.Rows)
	if work.CopyFrom(a); !e.Eigen(e, work, values) {
		return e.From(math.NaN())
	}
	return e.Add(e.Max(e.Zero, e.Neg(values[0])), e.Mul(e.From(math.Sqrt(float64(a.Rows))), rounding))
}

// IsDefinite reports whether a + shift·I is positive definite, for a matrix in the layout. It overwrites work.
func IsDefinite[T any](e *linalg.Engine[T], l *Layout, a, work []T, shift T) bool {
	if l.Diagonal > 0 && !e.Less(e.Neg(shift), e.Least(a[:l.Diagonal])) {
		return false
	}
	for i := range l.Components {
		if c := &l.Components[i]; !isDefinite(e, MatrixOf(c, a), MatrixOf(c, work), shift) {
			return false
		}
	}
	return true
}

// isDefinite reports whether a + shift·I is positive definite, from a's upper triangle. It
// first shrinks the diagonal by the usual size of the factorisation's rounding errors.
func isDefinite[T any](e *linalg.Engine[T], a, work linalg.Matrix[T], shift T) bool {
	shrink := e.Sub(e.One, e.Mul(e.From(math.Sqrt(float64(a.Rows))), e.Epsilon()))
	e.Copy(work.Data, a.Data)
	for j := range a.Rows {
		work.Set(j, j, e.Add(e.Mul(shrink, a.At(j, j)), shift))
	}
	return e.Cholesky(work)
}

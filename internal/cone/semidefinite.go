package cone

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// trialShares are the shifts, as shares of what matters, that a factorisation tries before the eigenvalues are computed.
var trialShares = [...]float64{0, 1.0 / 16, 0.25, 0.5, 0.75}

// semidefinite is the cones of a layout's connected blocks. Only their upper triangles are read.
type semidefinite[T any] struct{ Components []sdlcp.Component }

// contains reports whether a + shift·I is positive definite.
func (c semidefinite[T]) contains(e *linalg.Engine[T], a, work []T, shift T) bool {
	for i := range c.Components {
		block := &c.Components[i]
		if !isDefinite(e, sdlcp.MatrixOf(block, a), sdlcp.MatrixOf(block, work), shift) {
			return false
		}
	}
	return true
}

// Violation implements Cone.
func (c semidefinite[T]) Violation(e *linalg.Engine[T], _ Side, a, work []T, matters T) (worst T) {
	for i := range c.Components {
		block := &c.Components[i]
		worst = worse(e, worst, blockViolation(e, sdlcp.MatrixOf(block, a), sdlcp.MatrixOf(block, work), matters))
	}
	return worst
}

func blockViolation[T any](e *linalg.Engine[T], a, work linalg.Matrix[T], matters T) T {
	for _, share := range trialShares {
		if shift := e.Mul(e.From(share), matters); isDefinite(e, a, work, shift) {
			return shift
		}
	}
	values := make([]T, a.Rows)
	work.CopyFrom(a)
	if !e.Eigen(e, work, values) {
		return e.From(math.NaN())
	}
	norm := e.Max(e.Neg(values[0]), values[a.Rows-1])
	return e.Add(e.Max(e.Zero, e.Neg(values[0])), e.Mul(rounding(e, a.Rows), norm))
}

// isDefinite reports whether a + shift·I is positive definite. It first shrinks the diagonal by the factorisation's rounding errors.
func isDefinite[T any](e *linalg.Engine[T], a, work linalg.Matrix[T], shift T) bool {
	shrink := e.Sub(e.One, rounding(e, a.Rows))
	e.Copy(work.Data, a.Data)
	for j := range a.Rows {
		work.Set(j, j, e.Add(e.Mul(shrink, a.At(j, j)), shift))
	}
	return e.Cholesky(work)
}

// rounding is the usual relative error of a factorisation of order n.
func rounding[T any](e *linalg.Engine[T], n int) T {
	return e.Mul(e.From(math.Sqrt(float64(n))), e.Epsilon())
}

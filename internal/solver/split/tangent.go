package split

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

const (
	// The derivative serves while its expected error is below trustedShare of the residual.
	trustedShare = 0.7
	// While it does not, it is tested once in testPeriod steps.
	testPeriod = 8
)

// tangent says how far the projection's derivative can be trusted. At a distance d
// from where it was taken, its error is expected to be κ·d², with the κ that was last seen.
type tangent[T any] struct {
	// origin is the V of the last eigendecompositions.
	origin []T
	// logDistance is the logarithm of the latest V's distance from the origin, and logCurvature is log κ.
	logDistance, logCurvature float64
	// untested counts the exact projections since κ was seen.
	untested int
}

func newTangent[T any](origin []T) tangent[T] {
	return tangent[T]{origin: origin, logCurvature: math.Inf(1)}
}

// touch notes an exact projection.
func (t *tangent[T]) touch(v []T) {
	copy(t.origin, v)
	t.untested++
}

func (t *tangent[T]) moveTo(e *linalg.Engine[T], v, work []T) {
	copy(work, v)
	e.Axpy(work, e.MinusOne, t.origin)
	t.logDistance = e.Log(e.Norm(work))
}

// holds reports whether the derivative is good enough at the latest V, beside a residual of the given size.
func (t *tangent[T]) holds(logResidual float64) bool {
	return t.logCurvature+2*t.logDistance <= logResidual+math.Log(trustedShare)
}

func (t *tangent[T]) isTestDue() bool { return t.untested >= testPeriod }

// learn takes the derivative's error at the latest V. No error at all, as between two points inside the cone, says nothing of κ.
func (t *tangent[T]) learn(logError float64) {
	t.logCurvature, t.untested = logError-2*t.logDistance, 0
	if math.IsInf(logError, -1) {
		t.logCurvature = math.Inf(1)
	}
}

// distrust forgets κ after a jump in V, and makes a test due.
func (t *tangent[T]) distrust() { t.logCurvature, t.untested = math.Inf(1), testPeriod }

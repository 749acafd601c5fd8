package aho

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// The predictor's search ends this near the boundary, or with its reach known to this relative precision.
const predictorCloseEnough, predictorPrecision = 0.9, 0.02

// asymptoticReach is a reach of α̂ that shows the iterate to be near a solution.
const asymptoticReach = 5

// accuracyShare of 1 − α is the error that the terms of a step may have.
const accuracyShare = 0.1

// guaranteedReach returns the reach of α̂ = 2/(√(1 + 4δ/(γ − γ^k)) + 1), the
// root of (1 − α)·(γ − γ^k) = δ·α², given log δ.
func guaranteedReach(logDelta, room float64) float64 {
	logRatio := logDelta - math.Log(room)
	alpha := 2 / (math.Sqrt(1+4*math.Exp(logRatio)) + 1)
	// Near 1, α̂ has lost the digits of 1 − α̂, which then come from its equation.
	if alpha < 0.5 {
		return -math.Log1p(-alpha)
	}
	return -logRatio - 2*math.Log(alpha)
}

// longerStep returns the reach and order of the better of α_1 and α_p, where
// floor is the reach of α̂. A tie goes to order 1.
func (a *algorithm[T]) longerStep(p int, floor, accuracy float64) (reach float64, order int) {
	search := path.Search{
		Order: p, Guess: a.lastReach, Ceiling: min(a.path.LongestReach(), a.path.UsableReach(), -math.Log(a.system.Leak())),
		CloseEnough: predictorCloseEnough, Precision: predictorPrecision,
	}
	if floor > asymptoticReach {
		// There, 1 − α̂ is of the order of θ, and 1 − α_p of θ^p.
		search.Guess = float64(p) * floor
	}
	// The guarantee holds only as far as the direction is accurate.
	search.Floor = min(floor, search.Ceiling, math.Log(accuracyShare/accuracy))
	reach, order = search.Floor, 1
	if p > 1 {
		reach = search.Longest(a.neighbourhood.along(p, a.gammaK))
		if reach > search.Floor {
			order = p
		}
	}
	// α_1 is at least α_p only if the line is still inside there.
	if line := a.neighbourhood.along(1, a.gammaK); order == 1 || line.Excursion(reach) <= 1 {
		search.Order, search.Floor = 1, reach
		reach, order = search.Longest(line), 1
	}
	a.lastReach = reach
	return reach, order
}

// finishingReach returns a reach that meets the tolerance within N, or 0. No factorisation
// follows such a step, so it may go beyond where this precision would have to hand over.
func (a *algorithm[T]) finishingReach(order int) float64 {
	p := a.path
	reach := max(p.UsableReach(), a.reachToTarget())
	if reach > p.LongestReach() || !(a.neighbourhood.distanceAlong(reach, order) <= a.parameters.Gamma) {
		return 0
	}
	p.Probe.Complete()
	if !(p.MeasureProbe().LogError() <= p.LogTarget()) {
		return 0
	}
	return reach
}

// predictorAccuracy returns the error that the terms may have: accuracyShare of the 1 − α of the step that is expected,
// unless a shorter one would meet the tolerance or the limits of the precision.
func (a *algorithm[T]) predictorAccuracy() float64 {
	p, inSight := a.path, a.lastReach
	if p.Quality().IsNear() {
		inSight *= float64(a.parameters.Order + 1)
	}
	ofUse := min(a.reachToTarget(), p.UsableReach(), p.LongestReach())
	return accuracyShare * math.Exp(-max(1, min(inSight, ofUse)))
}

// reachToTarget returns the reach that is expected to meet the tolerance.
func (a *algorithm[T]) reachToTarget() float64 {
	return a.path.Quality().LogError() - a.path.LogTarget() + path.Overshoot
}

// Package aho is Algorithm 3.1 of Shida's paper.
package aho

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// adoptedShare of γ is as far from the path as a point that is taken up may lie.
const adoptedShare = 0.9

// algorithm is the method on one path.
type algorithm[T any] struct {
	parameters    Parameters
	driver        method.Driver
	path          *path.Path[T]
	system        newton.System[T]
	neighbourhood *neighbourhood[T]
	// gammaK is γ^k: the iterate lies in N(γ^k, θ^k).
	gammaK float64
	// gammaC is the γ of a predicted point that is not yet corrected, and otherwise 0.
	gammaC float64
	// lastReach starts each step search where the last one ended.
	lastReach float64
	// initial has the residuals at θ = 1, and drift what rounding has added to θ times them.
	initial, drift model.Residuals[T]
}

// Adopt is Step 1 at the origin, where γ^0 = 0. Elsewhere, F(θ) is taken to be the subspace that the iterate lies in.
func (a *algorithm[T]) Adopt() bool {
	p, e := a.path, a.path.Engine
	a.gammaK, a.gammaC, a.lastReach = 0, 0, max(1, p.Position().LastFall)
	if p.Position().LogTheta != 0 {
		p.Probe.MoveTo(e.Zero, 0)
		if p.Position().Warm {
			p.Reassign(a.neighbourhood.fittingLogTheta())
		}
		a.gammaK = a.neighbourhood.distance(p.Mu(0))
	}
	a.initial.Set(e, e.Exp(-p.Position().LogTheta), p.Residuals())
	return a.gammaK < adoptedShare*a.parameters.Gamma
}

// Step is Steps 2 to 7.
func (a *algorithm[T]) Step() method.Step {
	p, e, gamma, step := a.path, a.path.Engine, a.parameters.Gamma, method.NoStep(method.Spoiled)

	// A run may have been saved between Steps 5 and 7.
	if a.gammaC > 0 && !a.correct(new(method.Step)) {
		return step
	}

	// Step 2: the AHO direction with β = 0, and the step α̂ that is always allowed.
	if !p.Factor(a.system) {
		return step
	}
	accuracy := a.predictorAccuracy()
	p.BeginSeries(a.system, newton.Equations[T]{Product: e.MinusOne, Residuals: p.Residuals(), Slack: p.Slack(), Accuracy: accuracy})
	floor := guaranteedReach(a.logDelta(), gamma-a.gammaK)

	// Steps 3 to 5: order 1 while θ > θ*, then the better of orders 1 and p.
	terms := 1
	if p.Position().LogTheta <= math.Log(a.parameters.ThetaStar) {
		terms = a.parameters.Order
	}
	for p.Series.Order() < terms {
		p.Series.Extend(a.system, newton.Equations[T]{Slack: p.Slack(), Accuracy: accuracy})
	}
	reach, order := a.longerStep(terms, floor, accuracy)
	if reach >= p.UsableReach() {
		reach, order, step.CutShort = a.finishingReach(terms), terms, true
		if reach == 0 {
			return method.NoStep(method.Outgrown)
		}
	}
	gammaC := a.neighbourhood.distanceAlong(reach, order)
	p.Probe.Complete()
	// A run that is stopped during the advance owes the corrector too.
	a.gammaC = gammaC
	if !(gammaC <= gamma) || !p.Advance(reach, reach) {
		a.gammaC = 0
		return step
	}
	step.AlphaPredictor, step.Order, step.Gamma = path.StepOf(reach), order, gammaC
	step.Switched = terms > 1 && !p.Position().Switched
	p.MarkSwitched(terms > 1)

	// Step 6, with the DIMACS errors in place of θ < ε, and Step 7.
	if p.Solved() || a.correct(&step) {
		step.Outcome = method.Stepped
	}
	return step
}

// correct is Step 7: the AHO direction with β = 1. It notes itself in the step, unless it fails.
func (a *algorithm[T]) correct(step *method.Step) bool {
	p := a.path
	if !p.Factor(a.system) {
		return false
	}
	p.BeginSeries(a.system, a.correctorEquations())
	alpha, gammaNext := a.correctorStep(a.gammaC)
	p.Probe.MoveTo(p.Engine.From(alpha), 1)
	p.Probe.Complete()
	if !(gammaNext < a.parameters.Gamma) || !p.Advance(0, 0) {
		return false
	}
	a.gammaK, a.gammaC, step.AlphaCorrector, step.Gamma = gammaNext, 0, alpha, gammaNext
	return true
}

// logDelta returns the logarithm of δ = ‖dX‖·‖dY‖/(θ·μ0) for the first term of the series.
func (a *algorithm[T]) logDelta() float64 {
	p, e, d := a.path, a.path.Engine, a.path.Series.Term(1)
	tau, kappa := p.Series.Pair(1)
	product := e.Mul(p.Norm(d.X), e.Norm(d.Y))
	// In a curved cone the eigenvalues have up to √2 times the norm of the entries.
	if p.Model.Cones.Count() > 0 {
		product = e.Add(product, product)
	}
	// τ·κ is a block of its own, so its product adds to the bound.
	return e.Log(e.Div(e.Add(product, e.Abs(e.Mul(tau, kappa))), p.Mu(0)))
}

// Review implements method.Method. It does not blame rounding for short steps, which the algorithm has by its nature.
func (a *algorithm[T]) Review(outcome method.Outcome) method.Outcome {
	p, trend := a.path, a.path.Trend()
	stuck := outcome == method.Spoiled || trend.Blocked
	switch {
	case a.needsRescaling(trend, stuck):
		return method.Unbalanced
	case a.driver.HasSelfDualModel() && p.NeedsSelfDual(stuck):
		p.Homogenise()
		a.Adopt()
		return method.Stepped
	case a.driver.MayHandOver() && (trend.Slow || trend.Crawling):
		return method.Slow
	case stuck && outcome != method.Outgrown:
		return method.Spoiled
	default:
		return outcome
	}
}

// Keep implements method.Method.
func (a *algorithm[T]) Keep(t *state.Tape) {
	t.Floats(&a.gammaK, &a.lastReach, &a.gammaC)
	state.Vectors(t, a.path.Engine, a.initial.Primal, a.initial.Dual)
}

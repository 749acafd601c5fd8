package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

// ahoMethod is Algorithm 3.1 of Shida's paper.
type ahoMethod[T any] struct {
	*path[T]
	system        newton.System[T]
	neighbourhood neighbourhood[T]
	// gammaK is γ^k: the iterate lies in N(γ^k, θ^k).
	gammaK float64
	// lastReach starts each step search where the last one ended.
	lastReach float64
	// initial has the residuals at θ = 1.
	initial model.Residuals[T]
}

func newAHOMethod[T any](p *path[T], system newton.System[T]) *ahoMethod[T] {
	return &ahoMethod[T]{path: p, system: system, neighbourhood: newNeighbourhood(p), initial: p.form.NewResiduals()}
}

// adopt is Step 1 at the origin, where γ^0 = 0. Elsewhere, F(θ) is taken to be the subspace that the iterate lies in.
func (a *ahoMethod[T]) adopt() bool {
	e := a.engine
	a.gammaK, a.lastReach = 0, max(1, a.position.lastFall)
	if a.position.logTheta != 0 {
		a.probe.moveTo(e.Zero, 0)
		if a.position.warm {
			a.position.logTheta = a.neighbourhood.fittingLogTheta()
		}
		a.gammaK = a.neighbourhood.distance(a.mu(0))
	}
	e.Scale(a.initial.Primal, e.Exp(-a.position.logTheta), a.residuals.Primal)
	e.Scale(a.initial.Dual, e.Exp(-a.position.logTheta), a.residuals.Dual)
	return a.gammaK < adoptedShare*a.options.Gamma
}

// adoptedShare of γ is as far from the path as a point that is taken up may lie.
const adoptedShare = 0.9

// vary has nothing to switch to.
func (*ahoMethod[T]) vary() bool { return false }

// step is Steps 2 to 7.
func (a *ahoMethod[T]) step(record *Record) outcome {
	// Step 2: the AHO direction with β = 0, and the step α̂ that is always allowed.
	if !a.factor(a.system) {
		return spoiled
	}
	a.series.begin(a.system, newton.Equations[T]{Product: a.engine.MinusOne, Residuals: a.residuals, Slack: a.slack()})
	floor := guaranteedReach(a.logDelta(), a.options.Gamma-a.gammaK)

	// Steps 3 to 5: order 1 while θ > θ*, then the better of orders 1 and p.
	p := 1
	if a.position.logTheta <= math.Log(a.options.ThetaStar) {
		p = a.options.Order
	}
	for a.series.order < p {
		a.series.extend(a.system, newton.Equations[T]{Slack: a.slack()})
	}
	reach, order := a.longerStep(p, floor)
	if reach >= a.usableReach() {
		return outgrown
	}
	gammaC := a.neighbourhood.distanceAlong(reach, order)
	if a.probe.complete(); !(gammaC <= a.options.Gamma) || !a.advance(reach, reach) {
		return spoiled
	}
	record.AlphaPredictor, record.Order, record.Gamma = stepOf(reach), order, gammaC
	record.Switched, a.position.switched = p > 1 && !a.position.switched, p > 1

	// Step 6, with the DIMACS errors in place of θ < ε.
	if a.solved() {
		return stepped
	}

	// Step 7: the AHO direction with β = 1.
	if !a.factor(a.system) {
		return spoiled
	}
	a.series.begin(a.system, a.correctorEquations())
	alphaC, gammaNext := a.correctorStep(gammaC)
	a.probe.moveTo(a.engine.From(alphaC), 1)
	if a.probe.complete(); !(gammaNext < a.options.Gamma) || !a.advance(0, 0) {
		return spoiled
	}
	a.gammaK, record.AlphaCorrector, record.Gamma = gammaNext, alphaC, gammaNext
	return stepped
}

// logDelta returns the logarithm of δ = ‖dX‖·‖dY‖/(θ·μ0) for the first term of the series.
func (a *ahoMethod[T]) logDelta() float64 {
	e, d := a.engine, a.series.terms[1]
	return e.Log(e.Div(e.Mul(a.model.Norm(d.X, a.probe.work), e.Norm(d.Y)), a.mu(0)))
}

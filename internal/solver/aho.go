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
	// switched tells that θ has fallen to θ*.
	switched bool
	// lastReach starts each step search where the last one ended.
	lastReach float64
	// initial has the residuals at θ = 1.
	initial model.Residuals[T]
}

func newAHOMethod[T any](p *path[T], system newton.System[T]) *ahoMethod[T] {
	return &ahoMethod[T]{path: p, system: system, neighbourhood: newNeighbourhood(p), initial: p.model.NewResiduals()}
}

// start is Step 1.
func (a *ahoMethod[T]) start() {
	a.gammaK, a.switched, a.lastReach = 0, false, 1
	copy(a.initial.Primal, a.residuals.Primal)
	copy(a.initial.Dual, a.residuals.Dual)
}

// harden has nothing to switch to.
func (*ahoMethod[T]) harden() bool { return false }

// step is Steps 2 to 7.
func (a *ahoMethod[T]) step(record *Record) bool {
	// Step 2: the AHO direction with β = 0, and the step α̂ that is always allowed.
	if !a.factor(a.system) {
		return false
	}
	a.series.begin(a.system, newton.Equations[T]{Product: a.engine.MinusOne, Residuals: a.residuals, Slack: a.slack()})
	floor := guaranteedReach(a.logDelta(), a.options.Gamma-a.gammaK)

	// Steps 3 to 5: order 1 while θ > θ*, then the better of orders 1 and p.
	order := 1
	if a.logTheta <= math.Log(a.options.ThetaStar) && a.options.Order > 1 {
		record.Switched, a.switched, order = !a.switched, true, a.options.Order
		for a.series.order < order {
			a.series.extend(a.system, newton.Equations[T]{Slack: a.slack()})
		}
	}
	reach, order := a.longerStep(order, floor)
	gammaC := a.neighbourhood.distanceAlong(reach, order)
	if !(gammaC <= a.options.Gamma) {
		return false
	}
	a.probe.complete()
	a.advance(reach, reach)
	record.AlphaPredictor, record.Order, record.Gamma = stepOf(reach), order, gammaC

	// Step 6, with the DIMACS errors in place of θ < ε.
	if a.solved() {
		return true
	}

	// Step 7: the AHO direction with β = 1.
	if !a.factor(a.system) {
		return false
	}
	a.series.begin(a.system, a.correctorEquations())
	alphaC, gammaNext := a.correctorStep(gammaC)
	if !(gammaNext < a.options.Gamma) {
		return false
	}
	a.probe.moveTo(a.engine.From(alphaC), 1)
	a.probe.complete()
	a.advance(0, 0)
	a.gammaK, record.AlphaCorrector, record.Gamma = gammaNext, alphaC, gammaNext
	return true
}

// logDelta returns the logarithm of δ = ‖dX‖·‖dY‖/(θ·μ0) for the first term of the series.
func (a *ahoMethod[T]) logDelta() float64 {
	e, d := a.engine, a.series.terms[1]
	return e.Log(e.Div(e.Mul(a.model.Norm(d.X, a.probe.work), e.Norm(d.Y)), a.mu(0)))
}

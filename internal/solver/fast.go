package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// finishMargin is how much further than just enough a last step reaches.
	finishMargin = 0.15
	// With the order left to the method, a series ends early, but not before
	// earliestOrder, once it is forecast to reach ampleReach or, with a margin, the solution.
	earliestOrder, ampleReach, ampleMargin = 3, 6, 1.2
	// It ends in any case once its terms have grown by growthCeiling, for the approximant must then cancel them, rounding errors and all.
	growthCeiling = 1e5
)

// fastMethod takes one factorisation an iteration, by folding the centring
// into the curve. From an iterate with μ = X•Y/n it expands the path
//
//	X(α)·Y(α) = (1 − α)·(X·Y + α·(μ·I − X·Y)),
//
// on which residuals also fall by 1 − α, and goes as far as keeps λ_min(X·Y) ≥ (1 − γ)·μ.
//
// It uses the HKM direction, which is cheap, for as long as that is accurate enough, and then AHO's.
type fastMethod[T any] struct {
	*path[T]
	directions *directions[T]
	// order is the most terms that an iteration computes.
	order    int
	pade     *pade[T]
	curve    fastCurve[T]
	forecast forecast[T]
}

func newFastMethod[T any](p *path[T], s systems[T], order int) *fastMethod[T] {
	f := &fastMethod[T]{path: p, directions: &directions[T]{systems: s}, order: order, pade: newPade(p.engine, p.model.M, order)}
	f.curve = newFastCurve(p, f.pade)
	return f
}

func (f *fastMethod[T]) adopt() bool {
	f.directions.reset()
	f.forecast = newForecast(f.pade)
	f.probe.moveTo(f.engine.Zero, 0)
	if f.curve.centrality = 1; f.position.logTheta != 0 {
		f.curve.centrality = f.probe.centrality(f.curve.gauge, f.curve.meanProduct())
	}
	return f.curve.centrality > 0
}

func (f *fastMethod[T]) step(record *Record) outcome {
	needed := max(0, f.quality.LogError()-f.best.target) + finishMargin
	f.directions.choose(f.quality, needed)
	if !f.factor(f.directions.system()) {
		return spoiled
	}
	handsOver := f.usableReach() < needed
	if handsOver {
		needed = f.usableReach()
	}
	reach, guess := 0.0, f.expand(needed)
	if !handsOver {
		reach = f.finishingStep(guess, needed)
	}
	if reach == 0 {
		reach = f.longestStep(guess, needed)
	}
	switch {
	case reach < collapsedReach && f.curve.centrality < wellCentred:
		if reach, record.AlphaCorrector = 0, f.centre(); record.AlphaCorrector == 0 {
			return spoiled
		}
	case reach == 0 || !f.take(reach):
		return spoiled
	}
	f.directions.note(reach)
	record.AlphaPredictor, record.Order, record.Gamma = stepOf(reach), f.curve.order, 1-f.curve.centrality
	return stepped
}

func (f *fastMethod[T]) vary() bool { return f.directions.vary(f.quality) }

// take advances to the probe's point, whose residuals have fallen by the reach.
func (f *fastMethod[T]) take(reach float64) bool {
	if !f.advance(reach, f.engine.Log(f.engine.Div(f.mu(0), f.curve.meanProduct()))) {
		return false
	}
	f.curve.centrality = f.curve.found
	return true
}

// expand computes the terms of the series, and returns the reach that they are forecast to give.
func (f *fastMethod[T]) expand(needed float64) (guess float64) {
	e, mu := f.engine, f.mu(0)
	f.pade.reset()
	for k := 1; k <= f.order; k++ {
		// The target is (1 − 2α + α²)·X·Y + (α − α²)·μ·I.
		switch equations := (newton.Equations[T]{Slack: f.slack()}); k {
		case 1:
			equations.Product, equations.Identity, equations.Residuals = e.From(-2), mu, f.residuals
			f.series.begin(f.directions.system(), equations)
		case 2:
			equations.Product, equations.Identity = e.One, e.Neg(mu)
			fallthrough
		default:
			f.series.extend(f.directions.system(), equations)
		}
		f.pade.add(f.series.terms[k], mu)
		guess = f.forecast.reach(f.longestReach())
		if f.pade.growth() > growthCeiling || f.options.Order == 0 && k >= earliestOrder && guess > min(ampleMargin*needed, ampleReach) {
			break
		}
	}
	return guess
}

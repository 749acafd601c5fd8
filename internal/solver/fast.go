package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// finishMargin is how much further than just enough a last step reaches.
	finishMargin = 0.15
	// With the order left to the method, a series ends early, but not before
	// earliestOrder, once it is forecast to reach ampleReach or, with a margin, the solution.
	earliestOrder, ampleReach, ampleMargin = 3, 6, 1.2
	// ahoBelow is the complementarity error below which trouble with rounding calls for the AHO direction.
	ahoBelow = 1e-5
	// Beyond the default tolerance, so does a step shorter than slowReach: there, AHO's converge faster.
	slowReach = 2.5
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
	hkm    *newton.HKM[T]
	system newton.System[T]
	// order is the most terms that an iteration computes.
	order     int
	pade      *pade[T]
	curve     fastCurve[T]
	forecast  forecast[T]
	lastReach float64
}

func newFastMethod[T any](p *path[T], hkm *newton.HKM[T], order int) *fastMethod[T] {
	f := &fastMethod[T]{path: p, hkm: hkm, order: order, pade: newPade(p.engine, p.model.M, order)}
	f.curve = newFastCurve(p, f.pade)
	return f
}

func (f *fastMethod[T]) start() {
	f.system, f.curve.centrality, f.forecast = f.hkm, 1, newForecast(f.pade)
}

// harden switches to the AHO direction, whose rounding errors grow more slowly near a solution.
func (f *fastMethod[T]) harden() bool {
	if f.system != newton.System[T](f.hkm) || f.quality.Errors[sdlcp.Complementarity] > ahoBelow {
		return false
	}
	f.system = newton.NewAHO(f.hkm)
	return true
}

func (f *fastMethod[T]) step(record *Record) bool {
	needed := max(0, math.Log(f.quality.Errors.Worst()/f.best.target)) + finishMargin
	if f.quality.Errors[sdlcp.Complementarity] < DefaultTolerance && f.lastReach < min(needed, slowReach) {
		f.harden()
	}
	if !f.factor(f.system) {
		return false
	}
	guess := f.expand(needed)
	reach := f.finishingStep(guess, needed)
	if reach == 0 {
		reach = f.longestStep(guess, needed)
	}
	if reach < collapsedReach && f.curve.centrality < wellCentred {
		if alpha := f.centringStep(); alpha > 0 {
			reach, record.AlphaCorrector = 0, alpha
		} else {
			return false
		}
	} else if reach == 0 {
		return false
	}
	f.advance(reach, f.engine.Log(f.engine.Div(f.mu(0), f.curve.meanProduct())))
	f.curve.centrality, f.lastReach = f.curve.found, reach
	record.AlphaPredictor, record.Order, record.Gamma = stepOf(reach), f.curve.order, 1-f.curve.centrality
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
			f.series.begin(f.system, equations)
		case 2:
			equations.Product, equations.Identity = e.One, e.Neg(mu)
			fallthrough
		default:
			f.series.extend(f.system, equations)
		}
		f.pade.add(f.series.terms[k], mu)
		guess = f.forecast.reach(f.longestReach())
		if f.options.Order == 0 && k >= earliestOrder && guess > min(ampleMargin*needed, ampleReach) {
			break
		}
	}
	return guess
}

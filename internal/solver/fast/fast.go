// Package fast is the default method. It takes one factorisation an iteration, by folding
// the centring into the curve. From an iterate with μ = X•Y/n it expands the path
//
//	X(α)·Y(α) = (1 − α)·(X·Y + α·(μ·I − X·Y)),
//
// on which residuals also fall by 1 − α, and goes as far as keeps λ_min(X·Y) ≥ (1 − γ)·μ.
//
// It uses the HKM direction, which is cheap, for as long as that is accurate enough, and then AHO's.
package fast

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

const (
	// finishMargin is how much further than just enough a last step reaches.
	finishMargin = 0.15
	// With the order left to the method, a series ends early, but not before
	// earliestOrder, once it is forecast to reach ampleReach or, with a margin, the solution.
	earliestOrder, ampleReach, ampleMargin = 3, 6, 1.2
	// It ends in any case once its terms have grown by growthCeiling, for the approximant must then cancel them, rounding errors and all.
	growthCeiling = 1e5
	// A step that collapses is blamed on the centring, unless the centrality is at least wellCentred.
	wellCentred = 0.6
	// On the self-dual model no start is too small, so from a well-centred point only rounding keeps a step below leastReach.
	leastReach = 1e-6
)

// stepper is the method on one path.
type stepper[T any] struct {
	parameters Parameters
	path       *path.Path[T]
	directions directions[T]
	standing   *standing[T]
	pade       *pade[T]
	curve      *curve[T]
	forecast   forecast[T]
	driver     method.Driver
	// krylovFlops is what Krylov solves had cost when the last step began.
	krylovFlops float64
}

// Adopt implements method.Method.
func (s *stepper[T]) Adopt() bool {
	s.directions.reset()
	s.forecast = newForecast(s.pade)
	s.standing.measure()
	return s.standing.centrality > 0
}

// Step implements method.Method.
func (s *stepper[T]) Step() method.Step {
	p, step := s.path, method.NoStep(method.Spoiled)
	needed := max(0, p.Quality().LogError()-p.LogTarget()) + finishMargin
	s.krylovFlops = s.directions.systems.KrylovFlops()
	s.directions.choose(p.Quality(), needed)
	system := s.directions.system()
	if !p.Factor(system) {
		return step
	}
	reach := s.predict(system, needed)
	order := s.curve.order
	switch {
	case reach < path.CollapsedReach && s.standing.centrality < wellCentred:
		alpha := s.standing.centre(system)
		if alpha == 0 {
			return step
		}
		reach, order, step.AlphaCorrector = 0, p.Series.Order(), alpha
	case reach == 0 || reach < leastReach && p.Position().Homogeneous || !s.standing.advance(reach, s.curve.found):
		return step
	}
	s.directions.note(reach)
	step.Outcome, step.AlphaPredictor, step.Order, step.Gamma = method.Stepped, path.StepOf(reach), order, 1-s.standing.centrality
	return step
}

// predict leaves the probe complete at the end of a step, and returns its reach, or 0 if there is none.
func (s *stepper[T]) predict(system newton.System[T], needed float64) float64 {
	if usable := s.path.UsableReach(); usable < needed {
		return s.longestStep(s.expand(system, usable), usable)
	}
	guess := s.expand(system, needed)
	if reach := s.finishingStep(guess, needed); reach > 0 {
		return reach
	}
	return s.longestStep(guess, needed)
}

// expand computes the terms of the series, and returns the reach that they are forecast to give.
func (s *stepper[T]) expand(system newton.System[T], needed float64) (guess float64) {
	p, e, mu := s.path, s.path.Engine, s.path.Mu(0)
	s.pade.reset()
	for k := 1; k <= p.Series.MostOrder(); k++ {
		// The target is (1 − 2α + α²)·X·Y + (α − α²)·μ·I.
		switch k {
		case 1:
			p.BeginSeries(system, newton.Equations[T]{Product: e.From(-2), Identity: mu, Residuals: p.ResidualsToCut(), Slack: p.Slack()})
		case 2:
			p.Series.Extend(system, newton.Equations[T]{Product: e.One, Identity: e.Neg(mu), Slack: p.Slack()})
		default:
			p.Series.Extend(system, newton.Equations[T]{Slack: p.Slack()})
		}
		dx, image := p.Series.Shape(k)
		s.pade.add(dx, image, mu)
		guess = s.forecast.reach(p.LongestReach())
		ample := s.parameters.Order == 0 && k >= earliestOrder && guess > min(ampleMargin*needed, ampleReach)
		if ample || s.pade.growth() > growthCeiling {
			break
		}
	}
	return guess
}

// Keep implements method.Method.
func (s *stepper[T]) Keep(t *state.Tape) {
	d := &s.directions
	t.Bools(&d.useAHO, &d.switched, &d.tried)
	t.Floats(&d.reach, &d.hkmReach, &s.forecast.level, &s.forecast.limit, &s.standing.centrality)
}

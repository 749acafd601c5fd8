package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// startMargin is how far above the size that the data suggest the start lies.
	// Too large a start costs an iteration or two; too small a one costs many.
	startMargin = 10
	// outgrowth is how many times the start a solution must be proven to be, for the run to start again.
	outgrowth = 3
	// restartFactor is how far beyond that proven size the next start lies.
	restartFactor = 100
	maxRestarts   = 6
)

// defaultMu0 guesses a μ0 for which √μ0·I dominates a solution. X is a
// combination of the F_i, and F_i•Y = c_i needs a Y of at least |c_i|/‖F_i‖.
func defaultMu0(problem *sdlcp.SDP) float64 {
	n, x, y := float64(problem.N()), 1.0, 1.0
	for i, f := range problem.F {
		norm := 0.0
		for _, entry := range f {
			norm += entry.Value * entry.Value
		}
		norm = math.Sqrt(norm)
		if x = max(x, norm); i > 0 && norm > 0 {
			y = max(y, math.Abs(problem.Cost[i-1])/norm)
		}
	}
	root := startMargin * max(x/math.Sqrt(n), y*math.Sqrt(n))
	return min(root*root, largestMu0)
}

// largestMu0 keeps products of entries within float64's range.
const largestMu0 = 1e150

// solutionSize returns a lower bound on tr(X* + Y*)/(n·√μ0) over all solutions.
//
// The iterate and θ·(X0,Y0) + (1 − θ)·(X*,Y*) both lie in F(θ), which is
// monotone. Expanding the product of their differences gives
//
//	θ·√μ0·tr(X + Y) ≤ θ²·n·μ0 + θ·(1 − θ)·√μ0·tr(X* + Y*) + X•Y.
func (p *path[T]) solutionSize() float64 {
	e, at, n := p.engine, p.series.iterate(), float64(p.model.N)
	trace := e.Float(e.Add(p.model.Trace(at.X), e.Dot(p.model.Identity, at.Traces)))
	complementarity := e.Float(e.Div(e.Dot(at.X, at.Traces), p.mu(0)))
	theta := math.Exp(p.logTheta)
	return (trace/(n*math.Sqrt(p.options.Mu0)) - theta - complementarity/n) / (1 - theta)
}

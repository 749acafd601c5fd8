package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A start lies these factors above the sizes that the data suggest. One too
	// large costs an iteration or so, and one too small costs many. X gets the
	// wider margin because it grows with x, of which the data tell little.
	xMargin, yMargin = 100, 5
	// outgrowth is how many times the start a solution must be proven to be, for the run to start again.
	outgrowth = 3
	// restartFactor is how far beyond that proven size the next start lies.
	restartFactor = 100
	maxRestarts   = 6
	// largestScale keeps products of entries within float64's range.
	largestScale = 1e75
)

// origin is the starting point X = x·I, Y = y·I, which has μ0 = x·y.
type origin struct{ x, y float64 }

// chooseOrigin guesses a start that dominates a solution. X is a combination of
// the F_i, and F_i•Y = c_i needs a Y of at least |c_i|/‖F_i‖. Algorithm 3.1 has x = y.
func chooseOrigin[T any](e *linalg.Engine[T], problem *sdlcp.SDPOf[T], options Options) origin {
	rootN, o := math.Sqrt(float64(problem.N())), origin{1, 1}
	for i, f := range problem.F {
		norm := 0.0
		for _, entry := range f {
			value := e.Float(entry.Value)
			norm += value * value
		}
		norm = math.Sqrt(norm)
		if o.x = max(o.x, norm); i > 0 && norm > 0 {
			o.y = max(o.y, math.Abs(e.Float(problem.Cost[i-1]))/norm)
		}
	}
	o.y *= yMargin * rootN
	o.x = max(xMargin*o.x/rootN, xMargin/yMargin*o.y)
	if o = o.times(1); options.Method == AHO {
		o.x = max(2*o.y, o.x/10)
		o.y = o.x
	}
	if options.Mu0 > 0 {
		o = o.times(math.Sqrt(options.Mu0 / o.x / o.y))
	}
	return o
}

func (o origin) times(factor float64) origin {
	return origin{min(largestScale, factor*o.x), min(largestScale, factor*o.y)}
}

// solutionSize returns a lower bound on the mean eigenvalue of X*/x + Y*/y, over all solutions.
//
// If the residuals are ρ times the first ones, the iterate and ρ·(X0,Y0) + (1 − ρ)·(X*,Y*)
// both lie in F(ρ), which is monotone. Expanding the product of their differences gives
//
//	ρ·tr(X/x + Y/y) ≤ ρ²·n + ρ·(1 − ρ)·tr(X*/x + Y*/y) + X•Y/μ0.
func (p *path[T]) solutionSize() float64 {
	e, at, n := p.engine, p.series.iterate(), float64(p.model.N)
	trace := e.Float(p.model.Trace(at.X))/p.origin.x + e.Float(e.Dot(p.model.Identity, at.Traces))/p.origin.y
	complementarity := math.Exp(e.Log(e.Dot(at.X, at.Traces))-p.logResidual) / p.options.Mu0
	rho := math.Exp(p.logResidual)
	return ((trace-complementarity)/n - rho) / max(1-rho, 1e-3)
}

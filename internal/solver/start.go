package solver

import (
	"math"
)

const (
	// A start lies these factors above the sizes that the data suggest. One too
	// large costs an iteration or so, and one too small costs many. X gets the
	// wider margin because it grows with x, of which the data tell little.
	xMargin, yMargin = 100, 5
	// outgrowth is how many times the start a solution must be proven to be, for the run to start again.
	outgrowth = 3
	// A run goes on all the same while its steps cut log θ by briskFall.
	briskFall = 1
	// The k-th restart lies restartFactor to the power k beyond that proven size. On an infeasible
	// problem this soon makes the iterate so large that it is a certificate to the last digits.
	restartFactor = 100
	maxRestarts   = 5
	// largestScale keeps products of entries within float64's range.
	largestScale = 1e75
)

// origin is the starting point X = x·I, Y = y·I, which has μ0 = x·y.
type origin struct{ x, y float64 }

// chooseOrigin guesses a start of order n that dominates a solution, from the sizes that the data suggest. Algorithm 3.1 has x = y.
func chooseOrigin(o origin, n int, options Options) origin {
	rootN := math.Sqrt(float64(n))
	o.y *= yMargin * rootN
	o.x = max(xMargin*o.x/rootN, xMargin/yMargin*o.y)
	if o = o.times(1); options.Method == AHO {
		o.x = max(2*o.y, o.x/10)
		o.y = o.x
	}
	if options.Mu0 > 0 {
		o = o.times(math.Sqrt(options.Mu0 / o.mu()))
	}
	return o
}

func (o origin) mu() float64 { return o.x * o.y }

func (o origin) isLargest() bool { return max(o.x, o.y) >= largestScale }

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
	e, at, o, size := p.engine, p.series.iterate(), p.position.origin, p.sizes()
	if p.position.warm {
		return 0
	}
	complementarity := math.Exp(e.Log(e.Dot(at.X, at.Traces))-p.position.logResidual) / o.mu()
	rho := math.Exp(p.position.logResidual)
	return ((size.x/o.x+size.y/o.y-complementarity)/float64(p.model.N) - rho) / max(1-rho, 1e-9)
}

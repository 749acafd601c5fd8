package path

import "math"

const (
	// A start lies these factors above the sizes that the data suggest. One too
	// large costs an iteration or so, and one too small costs many. X gets the
	// wider margin because it grows with x, of which the data tell little.
	xMargin, yMargin = 100, 5
	// A lean start has leanMargin for Y, whatever the order.
	leanMargin = 3
	// largestScale keeps products of entries within float64's range.
	largestScale = 1e75
)

// Sizes is a measure of X and the same of Y.
type Sizes struct{ X, Y float64 }

// Origin is the starting point X·I, Y·I.
type Origin Sizes

// Dominating guesses a start of order n that dominates a solution, from the sizes that the data suggest.
func Dominating(suggested Sizes, n int) Origin {
	rootN := math.Sqrt(float64(n))
	y := suggested.Y * (yMargin * rootN)
	return Origin{max(xMargin*suggested.X/rootN, xMargin/yMargin*y), y}.Times(1)
}

// Lean guesses a start that need not dominate a solution. If it is far too small, the self-dual model makes up for that.
func Lean(suggested Sizes, n int) Origin {
	return Origin{xMargin * suggested.X / math.Sqrt(float64(n)), leanMargin * suggested.Y}.Times(1)
}

// Mu returns μ0.
func (o Origin) Mu() float64 { return o.X * o.Y }

// IsLargest reports whether there is no room for a larger start.
func (o Origin) IsLargest() bool { return max(o.X, o.Y) >= largestScale }

// Times returns a multiple, as far as there is room for it.
func (o Origin) Times(factor float64) Origin {
	return Origin{min(largestScale, factor*o.X), min(largestScale, factor*o.Y)}
}

// Traces returns the traces of the iterate's X and Y.
func (p *Path[T]) Traces() Sizes {
	e, at := p.Engine, p.Iterate()
	return Sizes{e.Float(p.Model.Trace(at.X)), e.Float(e.Dot(p.Model.Identity, at.Traces))}
}

// SolutionSize returns a lower bound on the mean eigenvalue of X*/x + Y*/y over all solutions, for the origin (x·I, y·I).
//
// If the residuals are ρ times the first ones, the iterate and ρ·(X0,Y0) + (1 − ρ)·(X*,Y*)
// both lie in F(ρ), which is monotone. Expanding the product of their differences gives
//
//	ρ·tr(X/x + Y/y) ≤ ρ²·n + ρ·(1 − ρ)·tr(X*/x + Y*/y) + X•Y/μ0.
func (p *Path[T]) SolutionSize() float64 {
	// Before the residuals have fallen by this share, the bound is mere rounding.
	const leastFall = 1e-9
	if p.position.Warm {
		return 0
	}
	e, at, o, traces := p.Engine, p.Iterate(), p.position.Origin, p.Traces()
	complementarity := math.Exp(e.Log(e.Dot(at.X, at.Traces))-p.position.LogResidual) / o.Mu()
	rho := math.Exp(p.position.LogResidual)
	return ((traces.X/o.X+traces.Y/o.Y-complementarity)/float64(p.Model.N) - rho) / max(1-rho, leastFall)
}

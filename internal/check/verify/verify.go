// Package verify judges a point from the user's data and that point alone.
// It takes nothing on trust from presolve or from the solver.
package verify

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Verdict is the quality of a point, measured from the problem's own entries.
type Verdict struct {
	sdlcp.Quality
	// LogBound is the logarithm of the largest error with its doubt: an estimate of how
	// much rounding, in the sums and in the decimal forms of the data and the point, may have hidden.
	LogBound float64
	// LogDoubt is that of the largest doubt alone.
	LogDoubt float64
}

// equations is what the equations say of a point.
type equations struct {
	quality  sdlcp.Quality
	scales   sdlcp.Scales
	gapScale float64
	// squares has, for each error, the sum of the squares of the terms that went into it.
	squares [len(sdlcp.DIMACS{})]float64
}

// judge adds the cones' errors, and the doubt.
func judge[T any](e *linalg.Engine[T], at Point[T], q equations, tolerance T, work []T) Verdict {
	v := Verdict{Quality: q.quality, LogBound: math.Inf(-1), LogDoubt: math.Inf(-1)}
	cones := conesOf[T](at.space)
	violation := func(side cone.Side, a []T, scale float64) number.Number {
		return sdlcp.Relative(e, cones.Violation(e, side, a, work, e.Mul(tolerance, e.From(scale))), scale)
	}
	v.DIMACS[sdlcp.PrimalCone] = violation(cone.Primal, at.X, q.scales.Constant)
	v.DIMACS[sdlcp.DualCone] = violation(cone.Dual, at.Y, q.scales.Cost)
	for i, scale := range [...]float64{q.scales.Cost, 1, q.scales.Constant, 1, q.gapScale, q.gapScale} {
		// Independent roundings, each of about ε/4 of its term, add in squares.
		doubt := e.Log(e.Epsilon()) + math.Log(math.Sqrt(q.squares[i])/2/scale)
		v.LogDoubt = max(v.LogDoubt, doubt)
		v.LogBound = max(v.LogBound, logSum(v.DIMACS[i].Log(), doubt))
	}
	return v
}

// productSquares returns the sum of the squares of the terms of X•Y. It overwrites work.
func productSquares[T any](e *linalg.Engine[T], at Point[T], work []T) float64 {
	e.MulEach(work, at.X, at.Y)
	return e.Float(e.Dot(work, work))
}

// logSum returns log(e^a + e^b).
func logSum(a, b float64) float64 {
	high := max(a, b)
	if math.IsInf(high, 0) {
		return high
	}
	return high + math.Log1p(math.Exp(min(a, b)-high))
}

func square(x float64) float64 { return x * x }

package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Scales are the divisors of the DIMACS errors: 1 + max|c_i|, and 1 + the largest entry of |F_0|.
type Scales struct{ Cost, Constant float64 }

// Scales returns the divisors of the problem's errors.
func (p *ConicOf[T]) Scales(e *linalg.Engine[T]) Scales {
	s := Scales{1, 1}
	for _, c := range p.Cost {
		s.Cost = max(s.Cost, 1+math.Abs(e.Float(c)))
	}
	for _, entry := range p.F[0] {
		s.Constant = max(s.Constant, 1+math.Abs(e.Float(entry.Value)))
	}
	return s
}

// Quality is the objectives and errors of a point.
type Quality struct {
	PrimalObjective, DualObjective number.Number
	DIMACS                         DIMACS
}

// Sums is what the quality of a point inside the cones depends on. The residuals are norms.
type Sums[T any] struct{ Primal, Dual, Complementarity, PrimalResidual, DualResidual T }

// Quality scales the sums.
func (s Sums[T]) Quality(e *linalg.Engine[T], scales Scales) Quality {
	q := Quality{PrimalObjective: e.Export(s.Primal), DualObjective: e.Export(s.Dual)}
	q.DIMACS = DIMACS{
		DualEquations:   Relative(e, s.DualResidual, scales.Cost),
		PrimalEquations: Relative(e, s.PrimalResidual, scales.Constant),
		ObjectiveGap:    Relative(e, e.Sub(s.Primal, s.Dual), q.GapScale()),
		Complementarity: Relative(e, s.Complementarity, q.GapScale()),
	}
	return q
}

// Relative returns x/scale to float64's accuracy, however small it is.
func Relative[T any](e *linalg.Engine[T], x T, scale float64) number.Number {
	// Below nearUnderflow a float64 may have lost digits, so logarithms take over.
	const nearUnderflow = 1e-290
	if ratio := e.Float(x) / scale; !(math.Abs(ratio) < nearUnderflow) {
		return number.Of(ratio)
	}
	size := number.Exp(e.Log(e.Abs(x)) - math.Log(scale))
	if e.Less(x, e.Zero) {
		return size.Neg()
	}
	return size
}

// GapScale is the divisor of the last two errors.
func (q Quality) GapScale() float64 {
	return 1 + math.Abs(q.PrimalObjective.Float64()) + math.Abs(q.DualObjective.Float64())
}

// LogError returns the logarithm of the largest error.
func (q Quality) LogError() float64 {
	worst := math.Inf(-1)
	for _, err := range q.DIMACS {
		worst = max(worst, err.Log())
	}
	return worst
}

// NearError is the error below which a point says something about a solution.
const NearError = 1e-3

// IsNear reports whether all the errors are below NearError.
func (q Quality) IsNear() bool { return q.LogError() < math.Log(NearError) }

// NoQuality is the quality of something that is not a point, such as a certificate.
func NoQuality() Quality {
	nan := number.NaN()
	return Quality{nan, nan, DIMACS{nan, nan, nan, nan, nan, nan}}
}

// GeneralQuality is that of a general SDLCP's point inside the cones, given the norm of its residuals and its X•Y.
func GeneralQuality[T any](e *linalg.Engine[T], residual, complementarity T, scales Scales) Quality {
	return Quality{number.NaN(), number.NaN(), DIMACS{
		DualEquations: Relative(e, residual, scales.Cost), Complementarity: Relative(e, complementarity, scales.Cost),
	}}
}

package solver

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// Without an interior, the objective can be off by any root of the errors. It may even stand
// still while they fall by many digits, and then move on. So the doubt is an estimate and no bound.

const (
	// The objective's trend is read over two stretches in which the residuals fell by trendFall.
	// Its moves are taken to shrink no faster than by slowestRatio.
	trendFall, slowestRatio = 100, 0.9
	// A problem whose iterations cost at most secondLookFlops is followed on through double-double, for
	// up to secondLookIterations, with secondLookTolerance as its aim. The doubt is secondLookMargin times the move seen there.
	secondLookFlops, secondLookIterations = 5e6, 100
	secondLookTolerance, secondLookMargin = 1e-24, 10
)

// sample is the objective at some residuals, given by their logarithm.
type sample struct {
	logResidual float64
	objective   number.Number
}

func sampleOf(primalResidual, dualResidual, objective number.Number) sample {
	return sample{max(primalResidual.Log(), dualResidual.Log()), objective}
}

// trend is the objectives on the way to a result.
type trend []sample

// before returns the latest sample whose residuals were trendFall times those of another, or else the first.
func (t trend) before(later sample) sample {
	for _, s := range slices.Backward(t) {
		if s.logResidual > later.logResidual+math.Log(trendFall) {
			return s
		}
	}
	return t[0]
}

// remaining returns the logarithm of the rest of the objective's moves, if they go on shrinking as they did.
func (t trend) remaining() float64 {
	if len(t) == 0 {
		return math.Inf(-1)
	}
	last := t[len(t)-1]
	middle := t.before(last)
	latest, earlier := last.objective.Sub(middle.objective).Log(), middle.objective.Sub(t.before(middle).objective).Log()
	logRatio := math.Log(slowestRatio)
	if latest-earlier < logRatio {
		logRatio = latest - earlier
	}
	return latest + logRatio - math.Log1p(-math.Exp(logRatio))
}

// withDoubt adds an estimate of by how much the objectives may be off, unless a second look finds the interior that an attempt missed.
func (s *session) withDoubt(result Result, a *attempt) Result {
	logDoubt := max(a.history.trend.remaining(), result.LogError()+math.Log(result.GapScale()))
	if s.takesSecondLook(result.Status, a.history.iterationFlops) {
		further, interior := s.secondLook(result, a.presolve)
		logMove := further.Sub(result.PrimalObjective).Log()
		if interior == path.Found && logMove < s.options.Tolerance.Log()+math.Log(secondLookMargin*result.GapScale()) {
			a.history.interior = path.Found
			return result
		}
		logDoubt = max(logDoubt, math.Log(secondLookMargin)+logMove)
	}
	result.Doubt = number.Exp(logDoubt)
	return result
}

func (s *session) takesSecondLook(status Status, iterationFlops float64) bool {
	return status == Optimal && !s.options.wantsDigits() && !s.options.FixedPrecision && iterationFlops <= secondLookFlops
}

// secondLook returns the objective at the least residuals that it reaches, or else the result's. It reports no iterations.
func (s *session) secondLook(result Result, way form.Presolve) (number.Number, path.Interior) {
	options := Options{
		Method: Fast, Tolerance: number.Of(secondLookTolerance), MaxIterations: secondLookIterations, MemoryLimit: s.options.MemoryLimit, Threads: 1,
	}
	seen := &deepest{sampleOf(result.DIMACS[sdlcp.PrimalEquations], result.DIMACS[sdlcp.DualEquations], result.PrimalObjective)}
	look, err := newSession(s.ctx, s.problem, options, seen)
	if err != nil {
		return result.PrimalObjective, path.Untested
	}
	defer look.team.Close()
	look.ceiling, look.attempt.presolve = precision.DoubleDouble, way
	first := look.nextTier(precision.Float64)
	if first == nil {
		return result.PrimalObjective, path.Untested
	}
	if further, _ := look.iterate(first); further.Status == Optimal {
		return further.PrimalObjective, look.attempt.history.interior
	}
	return seen.objective, look.attempt.history.interior
}

// deepest is an Observer that keeps the last true iteration whose residuals are below those of its first sample.
type deepest struct{ sample }

// Start implements Observer.
func (*deepest) Start(Setup) {}

// Iteration implements Observer.
func (d *deepest) Iteration(r Record) {
	if s := sampleOf(r.PrimalResidual, r.DualResidual, r.PrimalObjective); !r.Frozen && s.logResidual < d.logResidual {
		d.sample = s
	}
}

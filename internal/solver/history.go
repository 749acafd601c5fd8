package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// divergence is the growth of a trace, after the errors have become small, that shows it to have no limit.
const divergence = 100

// history is what a solve has seen that can explain its result.
type history struct {
	// early has the traces when the errors first became small, and late the latest.
	early, late path.Sizes
	// outgrown is the largest start that was proven too small for any solution.
	outgrown float64
	// contradiction tells that presolve derived one from the constraints.
	contradiction bool
	// free is how many times larger X had to be made, to undo a facial reduction.
	free     float64
	interior path.Interior
	// trend has the iterates that were near a solution.
	trend          trend
	iterationFlops float64
	// noRise says why the precision rose no further, if that was wanted.
	noRise []Hint
}

func (h *history) note(quality sdlcp.Quality, now path.Sizes) {
	now = path.Sizes{X: min(now.X, math.MaxFloat64), Y: min(now.Y, math.MaxFloat64)}
	h.late = now
	if quality.IsNear() {
		h.trend = append(h.trend, sampleOf(quality.DIMACS[sdlcp.PrimalEquations], quality.DIMACS[sdlcp.DualEquations], quality.PrimalObjective))
	}
	if h.early == (path.Sizes{}) && quality.IsNear() {
		h.early = now
	}
}

// forgetSizes drops the early traces, which a change in the rows' scale makes useless for comparison.
func (h *history) forgetSizes() { h.early = path.Sizes{} }

func (h *history) notePresolve(described form.Description) {
	h.free, h.contradiction = described.Inflation, h.contradiction || described.Contradictory
}

func (h *history) noteOutgrown(o path.Origin, size float64) {
	h.outgrown = max(h.outgrown, size*min(o.X, o.Y))
}

var likelyHints = map[Status]HintCode{PrimalInfeasible: HintLikelyPrimal, DualInfeasible: HintLikelyDual}

// hints explains a result.
func (h *history) hints(result Result, logTolerance float64, general bool) []Hint {
	if result.Status == PrimalInfeasible || result.Status == DualInfeasible {
		return nil
	}
	if result.Likely != "" && !general {
		return append([]Hint{hint(likelyHints[result.Likely])}, h.noRise...)
	}
	var hints []Hint
	if !result.Doubt.IsZero() {
		hints = append(hints, hint(HintNoInterior, math.Floor(result.Doubt.Log()/math.Ln10+0.5)))
	}
	near := result.IsNear()
	if near {
		hints = append(hints, h.growthHints(general)...)
	}
	switch {
	case result.Status == IterationLimit:
		return append(hints, hint(HintRaiseIterations))
	case result.Status == TimeLimit || result.Status == Interrupted:
		return append(hints, hint(HintResume))
	case result.Status == Inaccurate && near:
		hints = append(hints, h.noRise...)
		// Errors within the tolerance that rounding leaves unconfirmed do not meet it.
		if result.LogError() > logTolerance {
			hints = append(hints, hint(HintToleranceMet, math.Ceil(result.LogError()/math.Ln10)))
		}
	case result.Status == Inaccurate:
		return append(h.farHints(general), h.noRise...)
	}
	return hints
}

// growthHints tells of what grew without limit on the way to a point with small errors.
func (h *history) growthHints(general bool) (hints []Hint) {
	if h.free > divergence {
		hints = append(hints, hint(HintFreeGrowth, h.free))
	}
	watch := func(code HintCode, early, late float64) {
		// With an interior the solutions are bounded, however large.
		if h.interior != path.Found && early > 0 && late > divergence*max(1, early) {
			hints = append(hints, hint(code, early, late))
		}
	}
	if general {
		watch(HintSumGrows, h.early.X+h.early.Y, h.late.X+h.late.Y)
	} else {
		watch(HintXGrows, h.early.X, h.late.X)
		watch(HintYGrows, h.early.Y, h.late.Y)
	}
	return hints
}

// farHints explains a run that ended far from any solution.
func (h *history) farHints(general bool) []Hint {
	seen := hint(HintStalled, h.late.X, h.late.Y)
	if h.outgrown > 0 {
		seen = hint(HintNoSmallSolution, h.outgrown)
	}
	switch {
	case general:
		return []Hint{seen, hint(HintNoFeasiblePair)}
	case h.contradiction:
		return []Hint{hint(HintContradiction)}
	default:
		return []Hint{seen, hint(HintNoCertificate)}
	}
}

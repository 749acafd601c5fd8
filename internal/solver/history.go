package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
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
	free float64
}

func (h *history) note(quality sdlcp.Quality, now path.Sizes) {
	h.late = now
	if h.early == (path.Sizes{}) && quality.IsNear() {
		h.early = now
	}
}

// forgetSizes is for a change of scale.
func (h *history) forgetSizes() { h.early = path.Sizes{} }

func (h *history) notePresolve(described form.Description) {
	h.free, h.contradiction = described.Inflation, h.contradiction || described.Contradictory
}

func (h *history) noteOutgrown(o path.Origin, size float64) {
	h.outgrown = max(h.outgrown, size*min(o.X, o.Y))
}

// hints explains a result. noRise says why the precision rose no further, if that was wanted.
func (h *history) hints(result Result, general bool, noRise []Hint) []Hint {
	if result.Status == PrimalInfeasible || result.Status == DualInfeasible {
		return nil
	}
	var hints []Hint
	near := result.IsNear()
	if near {
		hints = h.growthHints(general)
	}
	switch {
	case result.Status == IterationLimit:
		return append(hints, hint(HintRaiseIterations))
	case result.Status == TimeLimit || result.Status == Interrupted:
		return append(hints, hint(HintResume))
	case result.Status == Inaccurate && near:
		hints = append(hints, noRise...)
		return append(hints, hint(HintToleranceMet, math.Ceil(result.LogError()/math.Ln10)))
	case result.Status == Inaccurate:
		return append(h.farHints(general), noRise...)
	}
	return hints
}

// growthHints tells of what grew without limit on the way to a point with small errors.
func (h *history) growthHints(general bool) (hints []Hint) {
	if h.free > divergence {
		hints = append(hints, hint(HintFreeGrowth, h.free))
	}
	watch := func(code HintCode, early, late float64) {
		if early > 0 && late > divergence*max(1, early) {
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

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// divergence is the growth of a trace, after the errors have become small, that shows it to have no limit.
const divergence = 100

// sizes is the traces of X and Y.
type sizes struct{ x, y float64 }

// history is what a solve has seen that can explain its result.
type history struct {
	// early has the sizes when the errors first became small, and late the latest.
	early, late sizes
	// outgrown is the largest start that was proven too small for any solution.
	outgrown float64
	// contradiction tells that presolve derived one from the constraints.
	contradiction bool
	// free is how many times larger X had to be made, to undo a facial reduction.
	free float64
}

func (p *path[T]) sizes() sizes {
	e, at := p.engine, p.series.iterate()
	return sizes{e.Float(p.model.Trace(at.X)), e.Float(e.Dot(p.model.Identity, at.Traces))}
}

func (h *history) note(quality sdlcp.Quality, now sizes) {
	h.late = now
	if h.early == (sizes{}) && quality.LogError() < math.Log(farFromSolved) {
		h.early = now
	}
}

func (h *history) noteOutgrown(o origin, size float64) {
	h.outgrown = max(h.outgrown, size*min(o.x, o.y))
}

// hints explains a result. noRise says why the precision rose no further, if that was wanted.
func (h *history) hints(result Result, general bool, noRise []Hint) []Hint {
	if result.Status == PrimalInfeasible || result.Status == DualInfeasible {
		return nil
	}
	var hints []Hint
	near := result.LogError() < math.Log(farFromSolved)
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
		watch(HintSumGrows, h.early.x+h.early.y, h.late.x+h.late.y)
	} else {
		watch(HintXGrows, h.early.x, h.late.x)
		watch(HintYGrows, h.early.y, h.late.y)
	}
	return hints
}

// farHints explains a run that ended far from any solution.
func (h *history) farHints(general bool) []Hint {
	seen := hint(HintStalled, h.late.x, h.late.y)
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

func (s *session) explained(result Result, noRise []Hint) Result {
	_, general := s.problem.(*sdlcp.General)
	result.Hints = s.history.hints(result, general, noRise)
	return result
}

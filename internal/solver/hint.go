package solver

import (
	"fmt"
	"math"
	"strings"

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
	if h.late = now; h.early == (sizes{}) && quality.LogError() < math.Log(farFromSolved) {
		h.early = now
	}
}

func (h *history) noteOutgrown(o origin, size float64) {
	h.outgrown = max(h.outgrown, size*min(o.x, o.y))
}

// explained adds a hint to a result. whyNot says why the precision rose no further, if that was wanted.
func (s *session) explained(result Result, whyNot string) Result {
	if result.Status == PrimalInfeasible || result.Status == DualInfeasible {
		return result
	}
	var hints []string
	_, general := s.problem.(*sdlcp.General)
	h, near := s.history, result.LogError() < math.Log(farFromSolved)
	if near && h.free > divergence {
		hints = append(hints, fmt.Sprintf("Variables that cost nothing had to make X %.0e times larger to bring it into its cone. "+
			"The minimum is probably not attained, and the problem may be feasible only in the limit. Bounds on x would settle it.", h.free))
	}
	if general && near && h.early.x > 0 && h.late.x+h.late.y > divergence*max(1, h.early.x+h.early.y) {
		hints = append(hints, fmt.Sprintf("The trace of X + Y grew from %.1e to %.1e as the errors fell: a solution may exist only in the limit.",
			h.early.x+h.early.y, h.late.x+h.late.y))
	}
	if !general && near && h.early.x > 0 && h.late.x > divergence*max(1, h.early.x) {
		hints = append(hints, fmt.Sprintf("The trace of X grew from %.1e to %.1e as the errors fell. The minimum is probably not attained, "+
			"so the objective may be less accurate than the errors suggest. Bounds on x would settle it.", h.early.x, h.late.x))
	}
	if !general && near && h.early.y > 0 && h.late.y > divergence*max(1, h.early.y) {
		hints = append(hints, fmt.Sprintf("The trace of Y grew from %.1e to %.1e as the errors fell. Probably no x makes X positive definite, "+
			"so the objective may be less accurate than the errors suggest. Look for inequalities that force an equality.", h.early.y, h.late.y))
	}
	switch {
	case result.Status == IterationLimit:
		hints = append(hints, "To go on, raise --max-iter; --start takes up a saved solution.")
	case result.Status == TimeLimit || result.Status == Interrupted:
		hints = append(hints, "To go on, pass a saved solution or checkpoint to --start.")
	case result.Status == Inaccurate && near:
		hints = append(hints, whyNot, fmt.Sprintf("This point meets a tolerance of 1e%.0f.", math.Ceil(result.LogError()/math.Ln10)))
	case result.Status == Inaccurate:
		hints = append(hints, h.farHint(general), whyNot)
	}
	result.Hint = strings.Join(strings.Fields(strings.Join(hints, " ")), " ")
	return result
}

func (h history) farHint(general bool) string {
	seen := fmt.Sprintf("The errors stopped falling with the traces of X and Y at %.1e and %.1e.", h.late.x, h.late.y)
	if h.outgrown > 0 {
		seen = fmt.Sprintf("There is no solution whose entries are all below about %.0e.", h.outgrown)
	}
	if general {
		return seen + " Probably no positive semidefinite X and Y satisfy the equations."
	}
	if h.contradiction {
		return "Presolve derived a contradiction from the constraints, but in several steps that give no single certificate. " +
			"The problem is probably infeasible by an arbitrarily small margin."
	}
	return seen + " No certificate of infeasibility was found either. The problem may be infeasible by an arbitrarily " +
		"small margin, or have a duality gap. Relaxing the constraints slightly, or bounding x, removes both."
}

package report

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// wording is how a verdict names the parts of one kind of problem.
type wording struct {
	// noPrimal and noDual say what a certificate is, and what it proves.
	noPrimal, noDual string
	// errors heads the table of errors.
	errors []string
	// hints take the place of those in hintFormats.
	hints map[solver.HintCode]string
}

var (
	sdpWording = wording{
		noPrimal: "Y ⪰ 0 with F_i•Y = 0 and F_0•Y = 1, so no x makes X ⪰ 0",
		noDual:   "Σ x_i F_i ⪰ 0 with c·x = −1, so no Y ⪰ 0 meets the equations",
		errors:   []string{"DIMACS", "Y equations", "Y cone", "X equations", "X cone", "gap", "X•Y"},
	}
	generalWording = wording{
		noPrimal: generalProof, noDual: generalProof,
		errors: []string{"SDLCP", "equations", "X cone", "Y cone", "X•Y"},
	}
	conicWording = wording{
		noPrimal: "y and −Aᵀy in the dual cones with b·y = −1, so no x meets the constraints",
		noDual:   "x and Ax in the cones, along which the objective improves by 1, so the problem is unbounded if it is feasible",
		errors:   []string{"DIMACS", "dual eq.", "dual cone", "primal eq.", "primal cone", "gap", "x·z + s·y"},
		hints:    conicHints,
	}
	sedumiWording = wording{
		noPrimal: "−Aᵀy in the dual of K with b·y = 1, so no x in K has Ax = b",
		noDual:   "x in K with Ax = 0 and c·x = −1, so the problem is unbounded if it is feasible",
		errors:   []string{"DIMACS", "dual eq.", "dual cone", "primal eq.", "primal cone", "gap", "x·z"},
		hints:    conicHints,
	}
)

const generalProof = "Σ w_k P_k ⪰ 0 and Σ w_k Q_k ⪰ 0 with Σ w_k B_k = 0 and r·w = −1, so no X, Y ⪰ 0 meet the equations"

func wordingOf(problem sdlcp.Problem) wording {
	switch format := sdlcp.FormatOf(problem); {
	case isGeneral(problem):
		return generalWording
	case format == sdlcp.SDPA || format == sdlcp.ComplexSDPA:
		return sdpWording
	case format == sdlcp.SeDuMi:
		return sedumiWording
	default:
		return conicWording
	}
}

func (w wording) proof(status solver.Status) string {
	if status == solver.PrimalInfeasible {
		return w.noPrimal
	}
	return w.noDual
}

// conicHints do without X and Y, which a conic model does not have.
var conicHints = map[solver.HintCode]string{
	solver.HintNoInterior:   "The problem seems ill posed: no primal and dual points that meet the equations were found strictly inside the cones. " + doubtfulObjective,
	solver.HintLikelyPrimal: "y all but shows that no x meets the constraints, but no exact certificate was found. " + slimMargin,
	solver.HintLikelyDual:   "x all but shows that no y meets the dual's constraints, but no exact certificate was found. " + slimMargin,
	solver.HintFreeGrowth: "The point had to become %.0e times larger, at no cost, to lie in its cones. " +
		"The optimum of the primal or of the dual is probably not attained, and that problem may be feasible only in the limit.",
	solver.HintXGrows: "The primal point grew from %.1e to at least %.1e as the errors fell. The optimum is probably not attained, " +
		"so the objective may be less accurate than the errors suggest. Bounds on x would settle it.",
	solver.HintYGrows: "The dual point grew from %.1e to at least %.1e as the errors fell. Probably no x is strictly inside the cones, " +
		"so the objective may be less accurate than the errors suggest. Look for inequalities that force an equality.",
	solver.HintStalled: "The errors stopped falling with the sizes of the primal and dual points at %.1e and %.1e.",
}

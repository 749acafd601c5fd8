package report

import (
	"cmp"
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func printVerdict(p *Printer, result solver.Result) {
	const none = "-"
	p.Printf(labelled, "status", string(result.Status)+gloss(result.Status))
	p.Printf(labelled, "primal objective", cmp.Or(Exact("", result.PrimalObjective).value, none))
	p.Printf(labelled, "dual objective", cmp.Or(Exact("", result.DualObjective).value, none))
	p.Printf(labelled, "iterations", fmt.Sprintf("%d, with %s", result.Iterations, count(result.Factorizations, "factorisation")))
	p.Printf(labelled, "time", fmt.Sprintf("%.4f s", result.Elapsed.Seconds()))

	errs := []string{"error"}
	for _, e := range result.DIMACS {
		errs = append(errs, cmp.Or(Rounded(e, 2), none))
	}
	p.Printf("\n")
	p.Grid([]string{"DIMACS", "Y equations", "Y cone", "X equations", "X cone", "gap", "X•Y"}, [][]string{errs})
}

// gloss says what a status other than optimal means for the numbers below it.
func gloss(status solver.Status) string {
	switch status {
	case solver.Optimal:
		return ""
	case solver.PrimalInfeasible:
		return " (no x makes X positive semidefinite)"
	case solver.DualInfeasible:
		return " (no semidefinite Y meets the equations)"
	default:
		return " (best point found; short of the tolerance)"
	}
}

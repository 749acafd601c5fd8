package report

import (
	"cmp"
	"fmt"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// none stands in a table for a value with no meaning.
const none = "-"

func printVerdict(p *Printer, problem sdlcp.Problem, result solver.Result) {
	printOutcome(p, problem, result, "best point found; short of the tolerance")
	p.Printf(labelled, "iterations", fmt.Sprintf("%d, with %s", result.Iterations, count(result.Factorizations, "factorisation")))
	printTime(p, result.Elapsed)
	printErrors(p, problem, result)
}

func printTime(p *Printer, elapsed time.Duration) {
	p.Printf(labelled, "time", fmt.Sprintf("%.*f s", SecondsPlaces, elapsed.Seconds()))
}

// printOutcome writes the status, glossed by short if it is no answer, and the objectives or the certificate.
func printOutcome(p *Printer, problem sdlcp.Problem, result solver.Result, short string) {
	status := string(result.Status)
	if solver.IsInfeasible(result.Status) {
		p.Printf(labelled, "status", status)
		p.wrapped("certificate", wordingOf(problem).proof(result.Status))
		p.Printf(labelled, "certificate error", cmp.Or(Rounded(result.CertificateError, ErrorDigits), none))
		return
	}
	if result.Status != solver.Optimal {
		status += " (" + short + ")"
	}
	p.Printf(labelled, "status", status)
	if result.Likely != "" {
		p.Printf(labelled, "likely", string(result.Likely))
	}
	if miss := Rounded(result.CertificateError, ErrorDigits); miss != "" && result.Status == solver.Inaccurate {
		p.Printf(labelled, "certificate error", miss)
	}
	if !isGeneral(problem) {
		quality := result.Quality
		p.folded("primal objective", supported(quality.PrimalObjective, quality, result.Doubt))
		p.folded("dual objective", supported(quality.DualObjective, quality, result.Doubt))
	}
}

// printErrors writes the errors, unless there is a certificate instead, and the hint.
func printErrors(p *Printer, problem sdlcp.Problem, result solver.Result) {
	words := wordingOf(problem)
	if !solver.IsInfeasible(result.Status) {
		dimacs := result.DIMACS
		values := dimacs[:]
		if isGeneral(problem) {
			values = generalErrors(dimacs)
		}
		errs := []string{"error"}
		for _, e := range values {
			errs = append(errs, cmp.Or(Rounded(e, ErrorDigits), none))
		}
		p.Printf("\n")
		p.Grid(words.errors, [][]string{errs})
	}
	if len(result.Hints) > 0 {
		p.Printf("\n")
		p.wrapped("hint", words.hintText(result.Hints))
	}
}

// outcomeFields is what solve and check both say in JSON.
func outcomeFields(problem sdlcp.Problem, result solver.Result) Fields {
	certified := solver.IsInfeasible(result.Status)
	quality := result.Quality
	if certified {
		quality = sdlcp.NoQuality()
	}
	fields := Fields{
		Text("status", string(result.Status)),
		Exact("primal_objective", quality.PrimalObjective),
		Exact("dual_objective", quality.DualObjective),
		array("dimacs", quality.DIMACS[:], Exact).When(!certified),
		Exact("certificate_error", result.CertificateError).When(certified || result.Status == solver.Inaccurate),
		Text("likely", string(result.Likely)),
		Exact("objective_doubt", result.Doubt).When(!result.Doubt.IsZero()),
		Text("hint", wordingOf(problem).hintText(result.Hints)),
		Int("digits", result.Digits).When(result.Digits > 0),
	}
	if isGeneral(problem) {
		names := []string{"equation_residual", "x_cone", "y_cone", "complementarity"}
		for i, e := range generalErrors(quality.DIMACS) {
			fields = append(fields, Exact(names[i], e))
		}
	}
	return fields
}

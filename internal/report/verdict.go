package report

import (
	"cmp"
	"fmt"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// none stands in a table for a value with no meaning.
const none = "-"

func printVerdict(p *Printer, problem sdlcp.Problem, result sdlcpsolve.Result) {
	printOutcome(p, problem, result, "best point found; short of the tolerance")
	p.Printf(labelled, "iterations", fmt.Sprintf("%d, with %s", result.Iterations, count(result.Factorizations, "factorisation")))
	printTime(p, result.Elapsed)
	printErrors(p, problem, result)
}

func printTime(p *Printer, elapsed time.Duration) {
	p.Printf(labelled, "time", fmt.Sprintf("%.*f s", SecondsPlaces, elapsed.Seconds()))
}

// printOutcome writes the status, glossed by short if it is no answer, and the objectives or the certificate.
func printOutcome(p *Printer, problem sdlcp.Problem, result sdlcpsolve.Result, short string) {
	status := string(result.Status)
	if bridge.IsInfeasible(result.Status) {
		p.Printf(labelled, "status", status)
		p.wrapped("certificate", wordingOf(problem, result).proof(result.Status))
		p.Printf(labelled, "certificate error", cmp.Or(Rounded(number.Number(result.CertificateError), ErrorDigits), none))
		return
	}
	if result.Status != sdlcpsolve.Optimal {
		status += " (" + short + ")"
	}
	p.Printf(labelled, "status", status)
	if result.Likely != "" {
		p.Printf(labelled, "likely", string(result.Likely))
	}
	if miss := Rounded(number.Number(result.CertificateError), ErrorDigits); miss != "" && result.Status == sdlcpsolve.Inaccurate {
		p.Printf(labelled, "certificate error", miss)
	}
	if !isGeneral(problem) {
		quality := bridge.Quality(result)
		p.folded("primal objective", supported(quality.PrimalObjective, quality, number.Number(result.Doubt)))
		p.folded("dual objective", supported(quality.DualObjective, quality, number.Number(result.Doubt)))
	}
}

// printErrors writes the errors, unless there is a certificate instead, and the hint.
func printErrors(p *Printer, problem sdlcp.Problem, result sdlcpsolve.Result) {
	words := wordingOf(problem, result)
	if !bridge.IsInfeasible(result.Status) {
		dimacs := bridge.Quality(result).DIMACS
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
func outcomeFields(problem sdlcp.Problem, result sdlcpsolve.Result) Fields {
	certified := bridge.IsInfeasible(result.Status)
	quality := bridge.Quality(result)
	if certified {
		quality = sdlcp.NoQuality()
	}
	fields := Fields{
		Text("status", string(result.Status)),
		Exact("primal_objective", quality.PrimalObjective),
		Exact("dual_objective", quality.DualObjective),
		array("dimacs", quality.DIMACS[:], Exact).When(!certified),
		Exact("certificate_error", number.Number(result.CertificateError)).When(certified || result.Status == sdlcpsolve.Inaccurate),
		Text("likely", string(result.Likely)),
		Exact("objective_doubt", number.Number(result.Doubt)).When(!number.Number(result.Doubt).IsZero()),
		Text("hint", wordingOf(problem, result).hintText(result.Hints)),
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

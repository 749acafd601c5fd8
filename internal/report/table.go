package report

import (
	"math"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// tableReporter writes for a person: a header, a live row an iteration, a verdict.
type tableReporter struct {
	out     *Printer
	name    string
	problem *sdlcp.SDP
	setup   solver.Setup
	quiet   bool
}

// rowLayout fills 80 columns. Live rows do not go through Grid: tablewriter's
// streaming mode cuts digits off a wide cell, and a row of it takes as long as
// an iteration on a small problem.
const rowLayout = "%4s %9s %6s %9s %9s %5s %8s %14s %8s\n"

func (t *tableReporter) Start(setup solver.Setup) {
	t.setup = setup
	switch {
	case t.quiet:
	case setup.Restarts > 0:
		printRestart(t.out, setup)
	default:
		printHeader(t.out, t.name, t.problem, setup)
		t.out.Printf("\n"+rowLayout, "iter", "θ", "γ", "α pred", "α corr", "order", "observed", "objective", "residual")
	}
}

func (t *tableReporter) Iteration(r solver.Record) {
	if t.quiet {
		return
	}
	if r.Switched {
		t.out.Printf("---- θ ≤ θ* = %.4g: the predictor switches to order %d\n", t.setup.ThetaStar, t.setup.Order)
	}
	t.out.Printf(rowLayout,
		strconv.Itoa(r.Iteration),
		powerOfTen(r.Log10Theta, 'e', 2),
		fraction(r.Gamma, 0),
		stepLength(r.AlphaPredictor),
		stepLength(r.AlphaCorrector),
		Int("", r.Order).When(r.Order > 0).value,
		ObservedOrder(r.ObservedOrder),
		Rounded(r.PrimalObjective, 8),
		Rounded(sdlcp.DIMACS{r.PrimalResidual, r.DualResidual}.Worst(), 2))
}

func (t *tableReporter) Finish(result solver.Result) error {
	if !t.quiet {
		t.out.Printf("\n")
	}
	printVerdict(t.out, result)
	return t.out.Err()
}

// fourPlaces is the least number of which four decimal places show two digits.
const fourPlaces = 1e-3

// fraction writes a number of [0, 1] to four places, or, when it is too small
// for that, in exponent form with the given precision.
func fraction(v float64, precision int) string {
	if v > 0 && v < fourPlaces {
		return Number(v, 'e', precision)
	}
	return Number(v, 'f', 4)
}

// stepLength writes a nearly full step by what it lacks, as in 1-2.5e-09,
// because that is the factor by which θ falls.
func stepLength(alpha float64) string {
	switch rest := 1 - alpha; {
	case rest == 0:
		return "1"
	case rest > 0 && rest < fourPlaces:
		return "1-" + Number(rest, 'e', 1)
	default:
		return fraction(alpha, 1)
	}
}

// ObservedOrder writes an observed order in at most eight columns, though one
// measured after a stalled step is huge.
func ObservedOrder(order float64) string {
	if math.Abs(order) >= 1e3 {
		return Number(order, 'e', 0)
	}
	return Number(order, 'f', 2)
}

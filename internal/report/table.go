package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// tableReporter writes for a person: a header, a live row an iteration, a verdict.
type tableReporter struct {
	out       *Printer
	name      string
	problem   sdlcp.Problem
	setup     solver.Setup
	quiet     bool
	processes int
	changes   changeWatch
	// previous is the row above, and before the first row of a start has θ = 1.
	previous solver.Record
}

// rowLayout fills 80 columns. Live rows cannot go through Grid, which needs them all.
const rowLayout = "%4s %9s %6s %9s %9s %5s %8s%s %8s\n"

// The widths of rowLayout's columns, and the digits that they show when the exponent leaves room.
const (
	thetaWidth, thetaDigits         = 9, 3
	stepWidth, shortfallDigits      = 9, 2
	objectiveWidth, objectiveDigits = 14, 8
	residualWidth                   = 8
)

func (t *tableReporter) Start(setup solver.Setup) {
	t.setup, t.previous = setup, solver.Record{}
	if t.quiet {
		return
	}
	t.changes.start(t.out, setup)
	if setup.Restarts == 0 {
		printHeader(t.out, t.name, t.problem, setup, t.processes)
		t.out.Printf("\n"+rowLayout, "iter", "θ", "γ", "α pred", "α corr", "order", "observed", t.objective("objective"), "residual")
	}
}

func (t *tableReporter) Iteration(r solver.Record) {
	if t.quiet {
		return
	}
	t.changes.observe(t.out, r)
	if r.Frozen && !t.previous.Frozen {
		t.out.Printf("---- refining on a frozen factorisation\n")
	}
	if r.Switched {
		t.out.Printf("---- θ ≤ θ* = %.4g: the predictor switches to order %d\n", t.setup.ThetaStar, t.setup.Order)
	}
	residual := sdlcp.DIMACS{r.PrimalResidual, r.DualResidual}.Worst()
	if isGeneral(t.problem) {
		residual = r.DualResidual
	}
	t.out.Printf(rowLayout,
		strconv.Itoa(r.Iteration),
		fit(thetaWidth, thetaDigits, func(digits int) string { return powerOfTen(r.Log10Theta, 'e', digits-1) }),
		fraction(r.Gamma, 0),
		t.predictorStep(r),
		stepLength(r.AlphaCorrector),
		Int("", r.Order).When(r.Order > 0).value,
		ObservedOrder(r.ObservedOrder),
		t.objective(fit(objectiveWidth, objectiveDigits, func(digits int) string { return Rounded(r.PrimalObjective, digits) })),
		fit(residualWidth, ErrorDigits, func(digits int) string { return Rounded(residual, digits) }))
	t.previous = r
}

// objective lays out a cell of the column that a general SDLCP does not have.
func (t *tableReporter) objective(cell string) string {
	if isGeneral(t.problem) {
		return ""
	}
	return fmt.Sprintf(" %*s", objectiveWidth, cell)
}

// predictorStep takes 1 − α from aho's θ ← (1 − α)θ, once α itself is too near 1 to tell it.
func (t *tableReporter) predictorStep(r solver.Record) string {
	const log10Resolved = -13
	fall := r.Log10Theta - t.previous.Log10Theta
	if t.setup.Method == solver.AHO && !r.HandedOver && math.Log10(1-r.AlphaPredictor) < log10Resolved && fall < log10Resolved && !math.IsInf(fall, 0) {
		cell := fit(stepWidth, shortfallDigits, func(digits int) string { return "1-" + powerOfTen(fall, 'e', digits-1) })
		// Beyond four digits of exponent not even one of mantissa has room.
		if len(cell) <= stepWidth {
			return cell
		}
	}
	return stepLength(r.AlphaPredictor)
}

// fit gives up significant digits to make room for a long exponent.
func fit(columns, digits int, format func(digits int) string) string {
	for digits > 1 && len(format(digits)) > columns {
		digits--
	}
	return format(digits)
}

func (t *tableReporter) Finish(result solver.Result) error {
	if !t.quiet {
		t.out.Printf("\n")
	}
	printVerdict(t.out, t.problem, result)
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
	rest := 1 - alpha
	switch {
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
	const huge = 1e3
	if math.Abs(order) >= huge {
		return Number(order, 'e', 0)
	}
	return Number(order, 'f', 2)
}

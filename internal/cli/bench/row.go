package bench

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report/plot"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// failed is the status of a run that gave no result.
const failed solver.Status = "error"

// Row is the outcome of one variant on one problem. A float that has no meaning is NaN.
type Row struct {
	File File
	// Checksum is that of the problem's text. It is empty when the file could not
	// be read, and so are both it and Settings in the rows of release d1adfcb.
	Checksum string
	Settings Settings
	// M and N are zero when the file could not be read.
	M, N    int
	Variant Variant
	Method  solver.Method
	// Order is zero when the method chooses it each iteration.
	Order                      int
	Status                     solver.Status
	Iterations, Factorizations int
	Elapsed                    time.Duration
	PrimalObjective            number.Number
	// DIMACS is the worst of the six errors.
	DIMACS number.Number
	// Reference is the known optimum, as a decimal, or empty.
	Reference string
	// ObservedOrder is that of the last iteration which had one.
	ObservedOrder float64
	// Err says why there is no result.
	Err error
	// log10Theta follows the iterations of a run made by this process.
	log10Theta []float64
	// doneBefore marks a row that was taken from a file in place of its run.
	doneBefore bool
}

// key identifies a row, from one process to the next. The name tells copies of a
// problem apart, and the sizes those problems of one name that have no checksum.
type key struct {
	problem, checksum string
	m, n              int
	variant           Variant
	settings          Settings
}

func (r Row) key() key { return key{r.name(), r.Checksum, r.M, r.N, r.Variant, r.Settings} }

// name is the problem's, as it reads back from a file.
func (r Row) name() string { return nameInCell(r.File) }

func nameInCell(file File) string { return strings.TrimSpace(report.Inert(file.Name)) }

// finished is false for a run that another try could complete.
func (r Row) finished() bool { return r.Status != solver.Interrupted && r.Status != failed }

// wasRead allows for a conic model without constraints.
func (r Row) wasRead() bool { return r.M > 0 || r.N > 0 }

func (r Row) solved() bool { return r.Status == solver.Optimal || solver.IsInfeasible(r.Status) }

// referenceError is |objective − reference| / (1 + |reference|).
func (r Row) referenceError() number.Number {
	objective := number.Finite(r.PrimalObjective)
	if objective == nil || solver.IsInfeasible(r.Status) {
		return number.NaN()
	}
	// A short reference such as 0.1 is exact too, so it takes the objective's precision.
	bits := objective.Prec() + number.Bits(number.Digits(r.Reference))
	reference, _, err := big.ParseFloat(r.Reference, 10, bits, big.ToNearestEven)
	if err != nil {
		return number.NaN()
	}
	difference := new(big.Float).Sub(objective, reference)
	scale := reference.Add(reference.Abs(reference), big.NewFloat(1))
	return number.OfBig(big.NewFloat(0).Quo(difference, scale)).Abs()
}

func (r Row) fields() report.Fields {
	read, ran := r.wasRead(), r.Err == nil
	return report.Fields{
		report.Text("problem", r.File.Name),
		report.Int("m", r.M).When(read),
		report.Int("n", r.N).When(read),
		report.Text("method", string(r.Method)),
		report.Int("order", r.Order).When(r.Order > 0),
		report.Text("status", string(r.Status)),
		report.Int("iterations", r.Iterations).When(ran),
		report.Int("factorizations", r.Factorizations).When(ran),
		report.Float("seconds", r.Elapsed.Seconds()).When(ran),
		report.Exact("primal_objective", r.PrimalObjective),
		report.Exact("dimacs", r.DIMACS),
		report.Literal("reference", r.Reference),
		report.Exact("reference_error", r.referenceError()),
		report.Float("observed_order", r.ObservedOrder),
		report.Text("variant", string(r.Variant)),
		report.Text("settings", string(r.Settings)),
		// Its length is fixed, so as the last cell it shows that a row is whole.
		report.Text("checksum", r.Checksum),
	}
}

// textIf returns the text if it is wanted, and otherwise nothing.
func textIf(text string, wanted bool) string {
	if !wanted {
		return ""
	}
	return text
}

// progress is the row in a few words.
func (r Row) progress() string {
	label := report.Printable(r.File.Name) + ", " + plot.Label(r.Method, r.Order)
	if r.Err != nil {
		return label + ": " + string(r.Status)
	}
	return fmt.Sprintf("%s: %s at iteration %d, %.*f s", label, r.Status, r.Iterations, report.SecondsPlaces, r.Elapsed.Seconds())
}

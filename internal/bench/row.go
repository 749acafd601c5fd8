package bench

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// failed is the status of a run that gave no result.
const failed solver.Status = "error"

// Row is the outcome of one variant on one problem. A float that has no meaning is NaN.
type Row struct {
	File File
	// M and N are zero when the file could not be read.
	M, N int
	// Variant is an index into Runner.Variants.
	Variant int
	Method  solver.Method
	// Order is zero when the method chooses it each iteration.
	Order                      int
	Status                     solver.Status
	Iterations, Factorizations int
	Elapsed                    time.Duration
	PrimalObjective            float64
	// DIMACS is the worst of the six errors.
	DIMACS float64
	// Reference is the known optimum, as a decimal, or empty.
	Reference string
	// ObservedOrder is that of the last iteration which had one.
	ObservedOrder float64
	// Err says why there is no result.
	Err error
}

func (r Row) infeasible() bool {
	return r.Status == solver.PrimalInfeasible || r.Status == solver.DualInfeasible
}

// referenceError is |objective − reference| / (1 + |reference|).
func (r Row) referenceError() float64 {
	reference, err := strconv.ParseFloat(r.Reference, 64)
	if err != nil || r.infeasible() {
		return math.NaN()
	}
	return math.Abs(r.PrimalObjective-reference) / (1 + math.Abs(reference))
}

func (r Row) fields() report.Fields {
	read, ran := r.N > 0, r.Err == nil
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
		report.Float("primal_objective", r.PrimalObjective),
		report.Float("dimacs", r.DIMACS),
		report.Literal("reference", r.Reference),
		report.Float("reference_error", r.referenceError()),
		report.Float("observed_order", r.ObservedOrder),
	}
}

var rowHeadings = []string{
	"problem", "m", "n", "method", "order", "status", "iter", "fact", "seconds", "objective", "dimacs", "ref error", "observed",
}

// cells is the row rounded for reading, under rowHeadings.
func (r Row) cells() []string {
	read, ran := r.N > 0, r.Err == nil
	return []string{
		report.Printable(r.File.Name),
		cell(strconv.Itoa(r.M), read),
		cell(strconv.Itoa(r.N), read),
		string(r.Method),
		cell(strconv.Itoa(r.Order), r.Order > 0),
		string(r.Status),
		cell(strconv.Itoa(r.Iterations), ran),
		cell(strconv.Itoa(r.Factorizations), ran),
		cell(report.Number(r.Elapsed.Seconds(), 'f', 4), ran),
		report.Number(r.PrimalObjective, 'e', 7),
		report.Number(r.DIMACS, 'e', 1),
		report.Number(r.referenceError(), 'e', 1),
		report.ObservedOrder(r.ObservedOrder),
	}
}

func cell(text string, meaningful bool) string {
	if !meaningful {
		return ""
	}
	return text
}

// progress is the row in a few words.
func (r Row) progress() string {
	label := report.Printable(r.File.Name) + ", " + string(r.Method) + cell(" order "+strconv.Itoa(r.Order), r.Order > 0)
	if r.Err != nil {
		return label + ": " + string(r.Status)
	}
	return fmt.Sprintf("%s: %s at iteration %d, %.4f s", label, r.Status, r.Iterations, r.Elapsed.Seconds())
}

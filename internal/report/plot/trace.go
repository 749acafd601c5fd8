package plot

import (
	"fmt"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// midway puts a mark between two iterations.
const midway = 0.5

// Trace records a solve as it passes the events on.
type Trace struct {
	solver.Observer
	setup   solver.Setup
	records []solver.Record
	marks   []mark
}

// Start implements solver.Observer.
func (t *Trace) Start(setup solver.Setup) {
	// A handover has its own mark.
	handsOver := t.setup.Method == solver.Split && setup.Method != solver.Split
	t.setup = setup
	if setup.Restarts > 0 && !handsOver {
		t.marks = append(t.marks, mark{float64(len(t.records)) + midway, "restart"})
	}
	t.Observer.Start(setup)
}

// Iteration implements solver.Observer.
func (t *Trace) Iteration(record solver.Record) {
	// With θ* = 1 there is nothing to switch from.
	if record.Switched && t.setup.ThetaStar < 1 {
		t.marks = append(t.marks, mark{float64(record.Iteration) - midway, fmt.Sprintf("θ ≤ θ* = %.4g", t.setup.ThetaStar)})
	}
	if record.HandedOver && (len(t.records) == 0 || !t.records[len(t.records)-1].HandedOver) {
		t.marks = append(t.marks, mark{float64(record.Iteration) - midway, "fast method"})
	}
	t.records = append(t.records, record)
	t.Observer.Iteration(record)
}

// Figure shows θ, the errors, the step lengths and the observed order of a solve of the named problem.
func (t *Trace) Figure(name string, status solver.Status) Figure {
	type record = solver.Record
	panel := func(y axis, lines ...series) chart {
		return chart{x: axis{label: "iteration", scale: whole, high: float64(len(t.records))}, y: y, series: lines, marks: t.marks}
	}
	errors := []series{t.series("equations", func(r record) float64 { return log10(r.DualResidual) })}
	if len(t.records) > 0 && !t.records[0].PrimalObjective.IsNaN() {
		errors[0].name = "Y equations"
		errors = append(errors, t.series("X equations", func(r record) float64 { return log10(r.PrimalResidual) }), t.series("gap", log10Gap))
	}
	return Figure{
		title: fmt.Sprintf("%s: %s, %s", name, Label(t.setup.Method, t.setup.Order), status),
		charts: []chart{
			panel(axis{label: "θ", scale: powersOfTen}, t.series("", func(r record) float64 { return r.Log10Theta })),
			panel(axis{label: "relative error", scale: powersOfTen}, errors...),
			panel(axis{label: "step length", high: 1},
				t.series("predictor", func(r record) float64 { return r.AlphaPredictor }),
				t.series("corrector", func(r record) float64 { return r.AlphaCorrector })),
			panel(axis{label: "order", scale: whole}, t.series("observed", observedOrder), t.series("p + 1", promisedOrder)),
		},
	}
}

// Label names a method and its order, which is zero when it varies.
func Label(method solver.Method, order int) string {
	if order == 0 {
		return string(method)
	}
	return fmt.Sprintf("%s order %d", method, order)
}

func (t *Trace) series(name string, value func(solver.Record) float64) series {
	curve := make([]point, len(t.records))
	for i, r := range t.records {
		curve[i] = point{float64(r.Iteration), value(r)}
	}
	return series{name: name, curves: [][]point{curve}}
}

func log10(x number.Number) float64 { return x.Log() / math.Ln10 }

// log10Gap is that of the DIMACS error between the objectives.
func log10Gap(r solver.Record) float64 {
	scale := 1 + math.Abs(r.PrimalObjective.Float64()) + math.Abs(r.DualObjective.Float64())
	return log10(r.PrimalObjective.Sub(r.DualObjective)) - math.Log10(scale)
}

// observedOrder leaves out one measured after a stalled step, which would flatten the rest.
func observedOrder(r solver.Record) float64 {
	const mostExcess = 3
	if r.ObservedOrder < 0 || r.ObservedOrder > mostExcess*promisedOrder(r) {
		return math.NaN()
	}
	return r.ObservedOrder
}

func promisedOrder(r solver.Record) float64 {
	if r.Order == 0 {
		return math.NaN()
	}
	return float64(r.Order + 1)
}

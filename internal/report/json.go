package report

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// jsonReporter writes one object. The trace comes first and streams, so that a
// long run can be watched and a reader that has gone is noticed.
type jsonReporter struct {
	out       *Printer
	name      string
	problem   sdlcp.Problem
	setup     solver.Setup
	opened    bool
	processes int
	// handover is the fast method's first iteration after another's. centrings and steps are the sums of the records'.
	handover, centrings, steps int
}

const jsonOpening = "{\n  \"trace\": ["

func (j *jsonReporter) Start(setup solver.Setup) { j.setup = setup }

func (j *jsonReporter) Iteration(record solver.Record) {
	if record.HandedOver && j.handover == 0 {
		j.handover = record.Iteration
	}
	j.centrings, j.steps = j.centrings+record.Centrings, j.steps+record.Steps
	before := ","
	if !j.opened {
		before, j.opened = jsonOpening, true
	}
	j.out.Printf("%s\n    %s", before, traceFields(record).JSON())
}

func (j *jsonReporter) Finish(result solver.Result) error {
	before := "\n  "
	if !j.opened {
		before = jsonOpening
	}
	m, n := sdlcp.Size(j.problem)
	members := slices.Concat(Fields{
		Text("file", j.name),
		Int("m", m),
		Int("n", n),
		Text("method", string(j.setup.Method)),
		Literal("parameters", parameterFields(j.setup.Options).JSON()),
		Text("kernel", j.setup.Kernel),
		Int("threads", j.setup.Threads),
		Int("processes", j.processes),
		Int("restarts", j.setup.Restarts),
		Int("handover", j.handover).When(j.handover > 0),
		Int("centrings", j.centrings),
		Int("split_steps", j.steps),
		presolveField(j.setup.Presolve),
	}, outcomeFields(j.problem, result), Fields{
		Int("iterations", result.Iterations),
		Int("factorizations", result.Factorizations),
		Float("seconds", result.Elapsed.Seconds()),
	})
	j.out.Printf("%s],\n  %s\n}\n", before, members.members(",\n  "))
	return j.out.Err()
}

func parameterFields(o solver.Options) Fields {
	return Fields{
		Int("order", o.Order).When(o.Order > 0),
		Float("theta_star", o.ThetaStar).When(o.ThetaStar > 0),
		Float("gamma", o.Gamma).When(o.Gamma > 0),
		Float("zeta", o.Zeta).When(o.Zeta > 0),
		Float("mu0", o.Mu0).When(o.Mu0 > 0),
		Exact("tolerance", o.Tolerance),
	}
}

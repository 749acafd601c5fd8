package sdlcpsolve

import (
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Setup describes a run that is about to begin.
type Setup struct {
	Problem *Problem
	// Options are those in force. A parameter that the method lacks, or chooses each iteration, is zero.
	Options
	// Kernel names the instruction set of the matrix kernels.
	Kernel string
	// Restarts counts the earlier starts of this solve.
	Restarts int
	Presolve []Note
}

// Note is one thing that presolve did or found. docs/library.md lists the codes.
type Note struct {
	Code string
	// Figure is zero for a code that has none.
	Figure float64
}

// Record describes the point that an iteration ended on. A number that has no meaning there is NaN.
type Record struct {
	// Iteration counts from 1, on through restarts.
	Iteration                      int
	PrimalObjective, DualObjective Number
	// PrimalResidual and DualResidual are the DIMACS errors of X's and Y's equations.
	PrimalResidual, DualResidual Number
	// Log10Theta is log10 θ, where θ falls from 1 to 0 along the central path.
	Log10Theta float64
	// Gamma is the distance from the central path.
	Gamma float64
	// AlphaPredictor and AlphaCorrector are the step lengths.
	AlphaPredictor, AlphaCorrector float64
	// Order is that of the predictor step.
	Order int
	// ObservedOrder is log(θ_{k+1}/θ_k) / log(θ_k/θ_{k−1}).
	ObservedOrder float64
	// Digits is the number of decimal digits in the working precision: 16 for float64.
	Digits int
	// Frozen marks a pass of refinement on an old factorisation, which takes no step.
	Frozen bool
	// Steps counts those of splitting, in an iteration of Split. Its θ is its largest error.
	Steps int
	// HandedOver marks the iterations of Fast, once Auto has let it take the place of AHO or Split.
	HandedOver bool
	// SelfDual marks an iteration on the self-dual model.
	SelfDual bool
	// Centrings counts the HKM centring steps before this iteration, which took up a given point or one of a lower precision.
	Centrings int
	// Switched marks AHO's first iteration with θ ≤ θ*, when Order is above 1.
	Switched bool
	Elapsed  time.Duration
}

// observer passes the solver's events to the callbacks of the options.
type observer struct {
	problem *Problem
	options Options
	guard   *guard
}

func (o observer) Start(s solver.Setup) {
	if o.options.OnStart == nil {
		return
	}
	setup := Setup{Problem: o.problem, Options: o.options.completed(s.Options), Kernel: s.Kernel, Restarts: s.Restarts, Presolve: publicNotes(s.Presolve)}
	o.guard.callBack(func() { o.options.OnStart(setup) })
}

func (o observer) Iteration(r solver.Record) {
	if o.options.OnIteration != nil {
		o.guard.callBack(func() { o.options.OnIteration(publicRecord(viewOf(o.problem).record(r))) })
	}
}

func publicRecord(r solver.Record) Record {
	return Record{
		Iteration: r.Iteration, PrimalObjective: Number(r.PrimalObjective), DualObjective: Number(r.DualObjective),
		PrimalResidual: Number(r.PrimalResidual), DualResidual: Number(r.DualResidual),
		Log10Theta: r.Log10Theta, Gamma: r.Gamma, AlphaPredictor: r.AlphaPredictor, AlphaCorrector: r.AlphaCorrector,
		Order: r.Order, ObservedOrder: r.ObservedOrder, Digits: r.Digits, Frozen: r.Frozen, Switched: r.Switched, Elapsed: r.Elapsed,
		Steps: r.Steps, HandedOver: r.HandedOver, SelfDual: r.SelfDual, Centrings: r.Centrings,
	}
}

func publicNotes(given []presolve.Note) (notes []Note) {
	for _, note := range given {
		notes = append(notes, Note{Code: string(note.Code), Figure: note.Figure})
	}
	return notes
}

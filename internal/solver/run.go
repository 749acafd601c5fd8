package solver

import (
	"context"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
)

// method is one way to follow the path.
type method interface {
	// start takes up a new starting point.
	start()
	// step does one iteration, and notes it in the record. It reports false when rounding prevents that.
	step(record *Record) bool
	// harden switches to a way of stepping that suffers less from rounding, and reports whether there was one.
	harden() bool
}

// run is a solve in progress.
type run[T any] struct {
	*path[T]
	method               method
	observer             Observer
	began                time.Time
	iterations, restarts int
	record               Record
	progress             progress
}

func newRun[T any](e *linalg.Engine[T], problem *sdlcp.SDPOf[T], options Options, observer Observer, began time.Time) *run[T] {
	reduction := presolve.Reduce(e, problem)
	m := model.New(e, reduction.Reduced)
	work, order := m.NewFull(), options.Order
	hkm := newton.NewHKM(m, work)
	if order == 0 {
		order = bestOrder(m, hkm.Costs())
	}
	r := &run[T]{path: newPath(m, reduction, options, order, work), observer: observer, began: began}
	if options.Method == AHO {
		r.method = newAHOMethod(r.path, newton.NewAHO(hkm))
	} else {
		r.method = newFastMethod(r.path, hkm, order)
	}
	r.start(chooseOrigin(e, reduction.Reduced, options))
	return r
}

func (r *run[T]) start(o origin) {
	r.restart(o)
	r.method.start()
	r.progress = newProgress(0)
	if r.observer != nil {
		r.observer.Start(Setup{Options: r.options, Kernel: r.engine.Name(), Restarts: r.restarts})
	}
}

// follow iterates until there is a reason to stop, and returns it.
func (r *run[T]) follow(ctx context.Context) Status {
	for {
		switch {
		case r.solved():
			return Optimal
		case ctx.Err() != nil:
			return stoppedBy(ctx)
		case r.iterations == r.options.MaxIterations:
			return IterationLimit
		}
		stepped := r.iterate()
		if r.solved() || ctx.Err() != nil {
			continue
		}
		switch size := r.solutionSize(); {
		case size > outgrowth && r.restarts < maxRestarts && max(r.origin.x, r.origin.y) < largestScale:
			r.restarts++
			r.start(r.origin.times(restartFactor * size))
		case (!stepped || r.drift > max(r.best.target, hardenShare*r.quality.Errors.Worst())) && r.method.harden():
			r.progress = newProgress(r.logTheta)
		case !stepped || r.progress.stalled:
			return Inaccurate
		}
	}
}

// hardenShare is the share of the error that rounding may cause before a method hardens, if it matters to the tolerance.
const hardenShare = 0.01

// iterate does one iteration, and reports it if it moved the iterate.
func (r *run[T]) iterate() bool {
	before, nan := r.logTheta, math.NaN()
	r.record = Record{Iteration: r.iterations + 1, Gamma: nan, AlphaPredictor: nan, AlphaCorrector: nan}
	r.drift = 0
	stepped := r.method.step(&r.record)
	if r.record.Order == 0 || r.engine.Halted() {
		return stepped
	}
	r.iterations++
	r.record.Log10Theta, r.record.Elapsed = r.logTheta/math.Ln10, time.Since(r.began)
	r.record.ObservedOrder = r.progress.note(r.logTheta, before-r.logTheta, r.quality.Errors, r.drift)
	r.record.PrimalObjective, r.record.DualObjective = r.quality.PrimalObjective, r.quality.DualObjective
	r.record.PrimalResidual, r.record.DualResidual = r.quality.Errors[sdlcp.PrimalEquations], r.quality.Errors[sdlcp.DualEquations]
	if r.observer != nil {
		r.observer.Iteration(r.record)
	}
	return stepped
}

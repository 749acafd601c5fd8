package solver

import (
	"context"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

// method is one way to follow the path.
type method interface {
	// start takes up a new starting point.
	start()
	// step does one iteration, and notes it in the record. It reports false when rounding prevents that.
	step(record *Record) bool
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

func newRun[T any](m *model.Model[T], options Options, observer Observer, began time.Time) *run[T] {
	r := &run[T]{path: newPath(m, options, options.Order), observer: observer, began: began}
	r.method = newAHOMethod(r.path, newton.NewAHO(newton.NewHKM(m, r.probe.work)))
	r.start(options.Mu0)
	return r
}

func (r *run[T]) start(mu0 float64) {
	r.restart(mu0)
	r.method.start()
	r.progress = progress{}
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
		if size := r.solutionSize(); size > outgrowth && r.restarts < maxRestarts && r.options.Mu0 < largestMu0 {
			r.restarts++
			r.start(min(largestMu0, r.options.Mu0*math.Pow(restartFactor*size, 2)))
		} else if !stepped || r.progress.stalled() {
			return Inaccurate
		}
	}
}

// iterate does one iteration, and reports it if it moved the iterate.
func (r *run[T]) iterate() bool {
	before, nan := r.logTheta, math.NaN()
	r.record = Record{Iteration: r.iterations + 1, Gamma: nan, AlphaPredictor: nan, AlphaCorrector: nan}
	stepped := r.method.step(&r.record)
	if r.record.Order == 0 || r.engine.Halted() {
		return stepped
	}
	r.iterations++
	r.record.Log10Theta, r.record.Elapsed = r.logTheta/math.Ln10, time.Since(r.began)
	r.record.ObservedOrder = r.progress.note(before-r.logTheta, r.quality.Errors)
	r.record.PrimalObjective, r.record.DualObjective = r.quality.PrimalObjective, r.quality.DualObjective
	r.record.PrimalResidual, r.record.DualResidual = r.quality.Errors[sdlcp.PrimalEquations], r.quality.Errors[sdlcp.DualEquations]
	if r.observer != nil {
		r.observer.Iteration(r.record)
	}
	return stepped
}

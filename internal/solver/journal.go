package solver

import (
	"context"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// journal counts the work of a solve, and passes its events and checkpoints on.
type journal struct {
	options  Options
	observer Observer

	began, checkpointed                  time.Time
	checkpointErr                        error
	iterations, factorizations, restarts int
	// passes counts the iterations on frozen factors, which are too cheap to be limited.
	passes int
	// centrings counts the steps that took up a point since the last iteration.
	centrings int
	// started tells that a start has been announced.
	started bool
	// checkpointedAt is the number of iterations at the last checkpoint.
	checkpointedAt int
	// splitting tells that Split is running, and handedOver that Fast has taken its place or AHO's.
	splitting, handedOver bool
}

// progress is where an iteration ended.
type progress struct {
	quality       sdlcp.Quality
	position      path.Position
	observedOrder float64
	bits          precision.Bits
}

func newJournal(options Options, observer Observer) *journal {
	now := time.Now()
	return &journal{options: options, observer: observer, began: now, checkpointed: now}
}

func (j *journal) elapsed() time.Duration { return time.Since(j.began) }

func (j *journal) isFull() bool { return j.iterations-j.passes >= j.options.MaxIterations }

func (j *journal) start(o path.Origin, kernel string, notes []presolve.Note) {
	j.started = true
	if j.observer != nil {
		setup := Setup{Options: j.options, Kernel: kernel, Restarts: j.restarts, Presolve: notes}
		setup.Mu0 = o.Mu()
		if j.splitting {
			setup.Method, setup.Gamma = Split, 0
		}
		j.observer.Start(setup)
	}
}

func (j *journal) iteration(step method.Step, at progress) { j.record(j.describe(step, at)) }

// pass is an iteration on frozen factors.
func (j *journal) pass(at progress) {
	j.passes++
	record := j.describe(method.NoStep(method.Stepped), at)
	record.Frozen = true
	j.record(record)
}

// sweep is an iteration of Split.
func (j *journal) sweep(steps int, quality sdlcp.Quality, bits precision.Bits) {
	record := j.describe(method.NoStep(method.Stepped), progress{quality, path.Position{LogTheta: quality.LogError()}, math.NaN(), bits})
	record.Steps = steps
	j.record(record)
}

func (j *journal) record(r Record) {
	j.iterations, j.centrings = j.iterations+1, 0
	if j.observer != nil {
		j.observer.Iteration(r)
	}
}

// describe returns the record of the next iteration.
func (j *journal) describe(step method.Step, at progress) Record {
	return Record{
		Iteration: j.iterations + 1, Digits: at.bits.Digits(), Elapsed: j.elapsed(),
		HandedOver: j.handedOver, SelfDual: at.position.Homogeneous, Centrings: j.centrings,
		Log10Theta: at.position.LogTheta / math.Ln10, ObservedOrder: at.observedOrder,
		Gamma: step.Gamma, AlphaPredictor: step.AlphaPredictor, AlphaCorrector: step.AlphaCorrector, Order: step.Order, Switched: step.Switched,
		PrimalObjective: at.quality.PrimalObjective, DualObjective: at.quality.DualObjective,
		PrimalResidual: at.quality.DIMACS[sdlcp.PrimalEquations], DualResidual: at.quality.DIMACS[sdlcp.DualEquations],
	}
}

func (j *journal) isCheckpointDue() bool {
	return j.options.Checkpoint != nil && j.iterations > j.checkpointedAt && time.Since(j.checkpointed) >= j.options.CheckpointInterval
}

// checkpoint interrupts the solve if the point cannot be saved.
func (j *journal) checkpoint(point sdlcp.Solution) {
	if j.checkpointErr = j.options.Checkpoint(point); j.checkpointErr != nil {
		panic(&memory.Cancellation{Err: context.Canceled})
	}
	j.checkpointed, j.checkpointedAt = time.Now(), j.iterations
}

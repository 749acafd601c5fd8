package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Sharing work between threads pays from about five microseconds of it. The
// thresholds are for float64, and Shares and Worth lower them for slower types.
const (
	// parallelFlops is that much work in a matrix product.
	parallelFlops = 400_000
	// ParallelEntries is that much work in a pass over memory.
	ParallelEntries = 24_000
)

// Engine runs linear algebra in one precision on a team of threads. Its
// results depend on the inputs and the team's size alone, never on timing.
// Once its scratch space has grown it does not allocate.
type Engine[T any] struct {
	Arithmetic[T]
	Zero, One, MinusOne T

	// Budget is charged by work whose size is not known in advance. It has no limit unless one is set.
	Budget memory.Budget
	// Memo, if one is set, has the analyses of earlier solves.
	Memo *Memo

	team *parallel.Team
	// workers are the single-threaded engines that tasks run on, which have none of their own.
	workers  []*Engine[T]
	worker   int
	slowdown int
	job      Job[T]
	dispatch parallel.Job
	scratch  []T

	// Loop arguments live here, where they cost no allocation.
	product   productJob[T]
	sparse    sparseJob[T]
	vector    vectorJob[T]
	bands     bandJob[T]
	copying   copyJob[T]
	tiles     tileJob[T]
	solve     solveJob[T]
	inverse   inverseJob[T]
	exchanges exchangeJob[T]
}

// Job is the body of a parallel loop.
type Job[T any] interface {
	// Run does one task on a single-threaded engine.
	Run(e *Engine[T], task int)
}

// NewEngine returns an engine that computes in the arithmetic on the team.
func NewEngine[T any](arithmetic Arithmetic[T], team *parallel.Team) *Engine[T] {
	e := serialEngine(arithmetic, team)
	for worker := range team.Size() {
		if worker > 0 {
			arithmetic = arithmetic.Clone()
		}
		if watcher, ok := arithmetic.(interface{ watch(*parallel.Team) }); ok {
			watcher.watch(team)
		}
		e.workers = append(e.workers, serialEngine(arithmetic, team))
	}
	e.dispatch = func(task, worker int) { e.job.Run(e.workers[worker], task) }
	for worker, w := range e.workers {
		w.worker = worker
	}
	return e
}

func serialEngine[T any](a Arithmetic[T], team *parallel.Team) *Engine[T] {
	return &Engine[T]{Arithmetic: a, team: team, One: a.From(1), MinusOne: a.From(-1), slowdown: a.Slowdown()}
}

// Threads returns the number of threads that share a loop.
func (e *Engine[T]) Threads() int { return max(1, len(e.workers)) }

// Worker tells the engines that run the tasks of one loop apart, from 0 to Threads less one.
func (e *Engine[T]) Worker() int { return e.worker }

// Poll is for long loops. It panics if the team's context is done, or memory has run out.
func (e *Engine[T]) Poll() { e.team.Poll() }

// Parallel runs tasks 0 to tasks−1 of job, and waits for them.
func (e *Engine[T]) Parallel(tasks int, job Job[T]) {
	if e.workers == nil {
		for task := range tasks {
			e.Poll()
			job.Run(e, task)
		}
		return
	}
	e.job = job
	e.team.Run(tasks, e.dispatch)
}

// Shares returns how many threads should share work that is worth sharing from the given threshold.
func (e *Engine[T]) Shares(work, threshold int) int {
	return e.movingShares(work, e.scaled(threshold))
}

// movingShares is Shares for work that only moves numbers, at much the same cost in every precision.
func (e *Engine[T]) movingShares(work, threshold int) int {
	return max(1, min(e.Threads(), 2*work/threshold))
}

// Worth reports whether work, in this arithmetic, takes as long as threshold does in float64.
func (e *Engine[T]) Worth(work, threshold int) bool { return work >= e.scaled(threshold) }

func (e *Engine[T]) scaled(threshold int) int {
	if e.slowdown == 1 {
		return threshold
	}
	return ceilDiv(threshold, e.slowdown)
}

// Norm returns the Euclidean norm of x.
func (e *Engine[T]) Norm(x []T) T { return e.Sqrt(e.Dot(x, x)) }

// Neg returns −x.
func (e *Engine[T]) Neg(x T) T { return e.Sub(e.Zero, x) }

// Abs returns |x|.
func (e *Engine[T]) Abs(x T) T {
	if e.Less(x, e.Zero) {
		return e.Neg(x)
	}
	return x
}

// Max returns the larger of x and y, or the one that is not a number.
func (e *Engine[T]) Max(x, y T) T {
	if e.Less(x, y) || math.IsNaN(e.Float(y)) {
		return y
	}
	return x
}

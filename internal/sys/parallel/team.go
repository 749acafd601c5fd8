// Package parallel runs short fork-join loops on a fixed team of goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// spinTime is how long an idle worker polls before it sleeps. Waking a thread
// costs tens of microseconds, more than many of the loops take.
const spinTime = 2 * time.Millisecond

// pollsPerYield keeps polling from starving goroutines that share the processor.
const pollsPerYield = 1 << 12

// Job does one task of a loop. Worker, from 0 to the team's size less one,
// selects scratch space; the result must not depend on it.
type Job func(task, worker int)

// Team runs one loop at a time, for one calling goroutine, which is worker 0.
type Team struct {
	size    int
	started bool
	job     Job
	tasks   int64
	wake    chan struct{}

	// ctx is the context that Poll watches.
	ctx context.Context

	closed     atomic.Bool
	failure    atomic.Pointer[any]
	sleepers   atomic.Int64
	_          [64]byte // the polled counters get a cache line of their own
	unclaimed  atomic.Int64
	unfinished atomic.Int64
	_          [64]byte
}

// NewTeam returns a team of the given size. Its goroutines start with the
// first loop that has work for them, and end with Close.
func NewTeam(size int) *Team {
	return &Team{size: size, wake: make(chan struct{}, size), ctx: context.Background()}
}

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Run calls job for tasks 0 to tasks−1, claimed in that order, and waits for
// them. It polls before each task. A panic in a task is raised again here, where the caller can recover.
func (t *Team) Run(tasks int, job Job) {
	if t.size == 1 || tasks <= 1 {
		for task := range tasks {
			t.Poll()
			job(task, 0)
		}
		return
	}
	if !t.started {
		t.started = true
		for worker := 1; worker < t.size; worker++ {
			go t.serve(worker)
		}
	}
	t.job, t.tasks = job, int64(tasks)
	t.unfinished.Store(t.tasks)
	t.unclaimed.Store(t.tasks)
	for range t.sleepers.Load() {
		select {
		case t.wake <- struct{}{}:
		default:
		}
	}
	t.work(0)
	for polls := 1; t.unfinished.Load() > 0; polls++ {
		if polls%pollsPerYield == 0 {
			runtime.Gosched()
			yieldProcessor()
		}
	}
	if failure := t.failure.Swap(nil); failure != nil {
		panic(*failure)
	}
}

// HaltWhenDone makes Poll watch ctx, until release is called. Neither may be called during a loop.
func (t *Team) HaltWhenDone(ctx context.Context) (release func()) {
	earlier := t.ctx
	t.ctx = ctx
	return func() { t.ctx = earlier }
}

// Poll panics, for memory.Catch to recover, if the context is done or the process has run out of memory. A nil team has no context.
func (t *Team) Poll() {
	if t != nil && t.ctx.Err() != nil {
		panic(&memory.Cancellation{Err: t.ctx.Err()})
	}
	memory.Poll()
}

// Close ends the team's goroutines.
func (t *Team) Close() {
	t.closed.Store(true)
	close(t.wake)
}

func (t *Team) work(worker int) {
	for {
		left := t.unclaimed.Load()
		if left == 0 {
			return
		}
		// Holding a claim keeps Run from returning, so job and tasks are stable.
		if t.unclaimed.CompareAndSwap(left, left-1) {
			t.do(int(t.tasks-left), worker)
		}
	}
}

func (t *Team) do(task, worker int) {
	defer func() {
		if cause := recover(); cause != nil {
			failure := cause
			if memory.Refusal(cause) == nil {
				failure = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			t.failure.Store(&failure)
		}
		t.unfinished.Add(-1)
	}()
	if t.failure.Load() == nil {
		t.Poll()
		t.job(task, worker)
	}
}

func (t *Team) serve(worker int) {
	for !t.closed.Load() {
		t.work(worker)
		if !t.poll() {
			t.sleepers.Add(1)
			if t.unclaimed.Load() == 0 {
				<-t.wake
			}
			t.sleepers.Add(-1)
		}
	}
}

// poll reports whether work arrived within spinTime.
func (t *Team) poll() bool {
	start := time.Now()
	for time.Since(start) < spinTime && !t.closed.Load() {
		for range pollsPerYield {
			if t.unclaimed.Load() > 0 {
				return true
			}
		}
		runtime.Gosched()
		yieldProcessor()
	}
	return false
}

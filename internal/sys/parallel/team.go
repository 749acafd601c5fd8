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

	// abandons tells that the work under way may be cut short by a panic.
	abandons bool

	halted, closed atomic.Bool
	failure        atomic.Pointer[any]
	sleepers       atomic.Int64
	_              [64]byte // the polled counters get a cache line of their own
	unclaimed      atomic.Int64
	unfinished     atomic.Int64
	_              [64]byte
}

// NewTeam returns a team of the given size. Its goroutines start with the
// first loop that has work for them, and end with Close.
func NewTeam(size int) *Team {
	return &Team{size: size, wake: make(chan struct{}, size)}
}

// Size returns the number of workers.
func (t *Team) Size() int { return t.size }

// Run calls job for tasks 0 to tasks−1, claimed in that order, and waits for
// them. A panic in a task is raised again here, where the caller can recover.
func (t *Team) Run(tasks int, job Job) {
	memory.Poll()
	if t.size == 1 || tasks <= 1 {
		for task := 0; task < tasks && !t.halted.Load(); task++ {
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

// HaltWhenDone makes loops skip their remaining tasks once ctx is done, so that
// a long computation ends soon, with meaningless results. Calling release undoes that.
func (t *Team) HaltWhenDone(ctx context.Context) (release func()) {
	halted := make(chan struct{})
	t.halted.Store(ctx.Err() != nil)
	stop := context.AfterFunc(ctx, func() {
		t.halted.Store(true)
		close(halted)
	})
	return func() {
		if !stop() {
			<-halted
		}
		t.halted.Store(false)
	}
}

// AbandonWhenDone is HaltWhenDone for work that has nothing to show if it is cut short, and whose caller recovers from a panic.
func (t *Team) AbandonWhenDone(ctx context.Context) (release func()) {
	resume := t.HaltWhenDone(ctx)
	t.abandons = true
	return func() {
		t.abandons = false
		resume()
	}
}

// Abandoned reports whether such work was halted.
func (t *Team) Abandoned() bool { return t.abandons && t.Halted() }

// Halted reports whether tasks are being skipped.
func (t *Team) Halted() bool { return t.halted.Load() }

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
	if !t.halted.Load() && t.failure.Load() == nil {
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

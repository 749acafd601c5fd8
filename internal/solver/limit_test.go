package solver

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
)

// countdown is a context whose deadline passes once it has been polled so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func afterPolls(t *testing.T, polls int64) *countdown {
	t.Helper()
	c := &countdown{Context: t.Context()}
	c.left.Store(polls)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestARunCanStopAtAnyPollAndGoOn(t *testing.T) {
	const stops, many = 25, 1 << 60
	problem, optimum := planted("mixed blocks", 1)
	for _, options := range []Options{{Method: Fast}, {Method: AHO}, {Method: AHO, Mu0: 1e-6}, {Method: Split}} {
		options.Checkpoint, options.Threads = func(sdlcp.Solution) error { return nil }, 2
		whole := afterPolls(t, many)
		want, _ := Solve(whole, problem, options, nil)
		polls := many - whole.left.Load()
		for k := range int64(stops) {
			stopped, err := Solve(afterPolls(t, k*polls/stops), problem, options, nil)
			if err != nil || stopped.Status != TimeLimit && stopped.Status != Optimal {
				t.Fatalf("%s, stop %d: %s, %v", options.Method, k, stopped.Status, err)
			}
			requireHonest(t, problem, stopped)
			resuming := options
			resuming.Start = &stopped.Solution
			rest := mustSolve(t, problem, resuming, nil)
			requireOptimal(t, problem, rest, optimum)
			if stopped.Solution.State != nil && stopped.Iterations+rest.Iterations > want.Iterations+2 {
				t.Errorf("%s: %d and %d iterations in place of %d", options.Method, stopped.Iterations, rest.Iterations, want.Iterations)
			}
		}
	}
}

func TestACancelledSolveHidesNoPanic(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := newSession(ctx, sdptest.Path(3), Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if cause := recover(); cause != "a bug" {
			t.Errorf("recovered %v", cause)
		}
	}()
	_ = s.try(func() {
		cancel()
		panic("a bug")
	})
}

func TestTheDefaultLimitIsReadForEachSolve(t *testing.T) {
	defer func(machine func() int64) { availableMemory = machine }(availableMemory)
	for _, limit := range []int64{1e9, 2e9} {
		reads := 0
		availableMemory = func() int64 { reads++; return limit }
		_, err := Solve(t.Context(), sdptest.EmptyRows(1e9), Options{}, nil)
		if refusal, ok := errors.AsType[*MemoryError](err); !ok || refusal.Limit != limit || reads != 1 {
			t.Errorf("with %d bytes available, after %d reads: %v", limit, reads, err)
		}
	}
}

func TestPresolveKeepsToTheLimitOfItsOwnSolve(t *testing.T) {
	problem := sdptest.Ties(2000)
	tight := MemoryLimit(leastFootprint(problem).bytes(precision.Float64) + 1000)
	for name, limit := range map[string]MemoryLimit{"tight": tight, "none": NoMemoryLimit} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// Inspect does nothing large but presolve.
			_, err := Inspect(problem, Options{MemoryLimit: limit})
			if refusal, refused := errors.AsType[*MemoryError](err); refused != (limit == tight) || refused && !refusal.AtLeast {
				t.Errorf("the error is %v", err)
			}
		})
	}
}

// unverified is a form that counts the calls of the verifier.
type unverified struct {
	form.Form[float64]
	calls int
}

func (f *unverified) Verify(p sdlcp.Point[float64], tolerance float64, work []float64) verify.Verdict {
	f.calls++
	return f.Form.Verify(p, tolerance, work)
}

func TestAStopFactorsNoLargeBlockAgain(t *testing.T) {
	problem := sdptest.Path(500)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := newSession(ctx, problem, Options{Method: Fast, NoPresolve: true, Threads: 1}, &recorder{after: cancel})
	if err != nil {
		t.Fatal(err)
	}
	r := s.firstTier().(*run[float64])
	counted := &unverified{Form: r.form}
	r.form = counted
	result, _ := s.search(r)
	if result.Status != Interrupted || counted.calls > 0 {
		t.Errorf("%s after %d verifications", result.Status, counted.calls)
	}
	requireHonest(t, problem, result)
}

package sdlcpsolve

import (
	"context"
	"errors"
	"io"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestNilAndZeroArgumentsAreRefused(t *testing.T) {
	ctx, problem := t.Context(), example("pentagon.dat-s")
	solution := must(Solve(ctx, problem, Options{})).Solution
	var noContext context.Context
	wantError(t, errorOf(Solve(noContext, problem, Options{})), ErrInput, "context")
	for _, none := range []*Problem{nil, {}} {
		wantError(t, errorOf(Solve(ctx, none, Options{})), ErrInput, "problem")
		wantError(t, errorOf(Check(none, solution, Options{})), ErrInput, "problem")
		wantError(t, errorOf(Inspect(none, Options{})), ErrInput, "problem")
		wantError(t, errorOf(ReadSolution(strings.NewReader("1"), "", none, ReadOptions{})), ErrInput, "problem")
	}
	for _, none := range []*Solution{nil, {}} {
		wantError(t, errorOf(Check(problem, none, Options{})), ErrInput, "solution is nil")
		wantError(t, none.Write(io.Discard), ErrInput, "solution")
		if len(none.Variables())+len(none.X().Dense())+len(slices.Collect(none.Y().Entries())) != 0 {
			t.Error("no solution has numbers")
		}
	}
	wantError(t, errorOf(ReadProblem(nil, "", ReadOptions{})), ErrInput, "reader")
	wantError(t, errorOf(ReadSolution(nil, "", problem, ReadOptions{})), ErrInput, "reader")
	wantError(t, solution.Write(nil), ErrInput, "writer")
}

func TestAPointOfAnotherShapeIsRefused(t *testing.T) {
	point := must(Solve(t.Context(), denseProblem(2), Options{})).Solution
	for words, other := range map[string]*Problem{
		"has 1 variables, and the problem 6": example("pentagon.dat-s"),
		"has other blocks":                   denseProblem(3),
		"other blocks than":                  parsed("1\n1\n-2\n1\n1 1 1 1 1\n"),
	} {
		wantError(t, errorOf(Solve(t.Context(), other, Options{Start: point})), ErrInput, words)
		wantError(t, errorOf(Check(other, point, Options{})), ErrInput, words)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, tolerance := range []Number{Float(1), Float(math.NaN()), Float(-1e-9), must(ParseNumber("-1e-400"))} {
		wantError(t, errorOf(Solve(t.Context(), denseProblem(2), Options{Tolerance: tolerance})), ErrOptions, "tolerance")
	}
	wantError(t, Options{Method: "slow"}.Validate(), ErrOptions, "slow")
	wantError(t, errorOf(ReadProblemFile("examples/lcp.sdlcp", ReadOptions{Duplicates: "first"})), ErrOptions, "first")
	wantError(t, errorOf(ParseNumber("ten")), ErrInput, "ten")
}

func TestErrorsHavePublicTypes(t *testing.T) {
	_, err := ReadProblem(strings.NewReader("1\n1\n0\n"), "name", ReadOptions{})
	if e, ok := errors.AsType[*FileError](err); !ok || e.File != "name" || e.Line != 3 {
		t.Errorf("a bad file gives %#v", err)
	}
	result, err := Solve(t.Context(), denseProblem(2), Options{MemoryLimit: 1000})
	if e, ok := errors.AsType[*MemoryError](err); !ok || e.Limit != 1000 || e.Needed <= e.Limit || result.Solution != nil {
		t.Errorf("too little memory gives %#v and %v", err, result)
	}
	// With x + y = 1, y falls as x rises.
	_, err = Solve(t.Context(), parsed("1\n0\n1\n1\n1\n1 X 1 1 1 1\n1 Y 1 1 1 1\n"), Options{})
	if e, ok := errors.AsType[*PremiseError](err); !ok || !(e.Direction.X().Dense()[0][0]*e.Direction.Y().Dense()[0][0] < 0) {
		t.Errorf("a problem that is not monotone gives %#v", err)
	}
}

func TestOurPanicBecomesAnError(t *testing.T) {
	// No constructor lets such data through.
	broken := newProblem(&sdlcp.SDP{Blocks: []sdlcp.Block{{Size: 2}}, Cost: []float64{1}, F: []sdlcp.Sparse{nil, {{Block: 9, Value: 1}}}})
	point := must(Solve(t.Context(), denseProblem(2), Options{})).Solution
	for i, err := range []error{
		errorOf(Solve(t.Context(), broken, Options{})), errorOf(Check(broken, point, Options{})), errorOf(Inspect(broken, Options{})),
	} {
		if e, ok := errors.AsType[*InternalError](err); !ok || !strings.Contains(e.Cause, "out of range") || !strings.Contains(e.Stack, "/internal/") {
			t.Errorf("call %d gives %#v", i, err)
		}
	}
}

func TestTheCallersPanicIsNotSwallowed(t *testing.T) {
	const cause = "the caller's"
	solve := func(o Options) func() error {
		return func() error { return errorOf(Solve(t.Context(), denseProblem(2), o)) }
	}
	for name, call := range map[string]func() error{
		"OnStart":     solve(Options{OnStart: func(Setup) { panic(cause) }}),
		"OnIteration": solve(Options{OnIteration: func(Record) { panic(cause) }}),
		"Checkpoint":  solve(Options{Checkpoint: func(*Solution) error { panic(cause) }}),
		"Warn": func() error {
			return errorOf(ReadProblem(strings.NewReader("title\n1\n1\n1\n1\n"), "", ReadOptions{Warn: func(Warning) { panic(cause) }}))
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if got := recover(); got != cause {
					t.Errorf("recovered %v", got)
				}
			}()
			t.Errorf("returned %v", call())
		})
	}
}

func TestCheckpointsAreOwnedAndTheirErrorComesWithTheResult(t *testing.T) {
	var kept []*Solution
	var texts []string
	result, err := Solve(t.Context(), example("petersen.dat-s"), Options{Order: 1, Checkpoint: func(s *Solution) error {
		kept, texts = append(kept, s), append(texts, written(t, s))
		if len(kept) == 3 {
			return io.ErrShortWrite
		}
		return nil
	}})
	if !errors.Is(err, io.ErrShortWrite) || result.Solution == nil || len(kept) != 3 {
		t.Fatalf("%v and %+v after %d checkpoints", err, result, len(kept))
	}
	for i, s := range kept {
		if written(t, s) != texts[i] {
			t.Errorf("checkpoint %d changed", i)
		}
	}
}

func TestASolutionKeepsEveryDigitAndCannotBeChanged(t *testing.T) {
	problem, options := example("pentagon.dat-s"), Options{Tolerance: must(ParseNumber("1e-400"))}
	solution := must(Solve(t.Context(), problem, options)).Solution
	text := written(t, solution)

	solution.Variables()[0].Big().SetInt64(9)
	solution.Variables()[1] = Float(9)
	solution.Y().Dense()[0][0] = 9
	for e := range solution.Y().Entries() {
		e.Value.Big().SetInt64(9)
	}
	if written(t, solution) != text {
		t.Error("the solution changed")
	}

	again := must(ReadSolution(strings.NewReader(text), "text", problem, ReadOptions{}))
	if got := must(Check(problem, again, options)); got.Status != Optimal {
		t.Errorf("read back, it is %s with errors %v", got.Status, got.DIMACS)
	}
}

func TestDenseBlocksAndEntriesAgreeWithTheFile(t *testing.T) {
	const file = "7\n1 1 1 2 3\n1 1 2 2 4\n1 2 2 2 5\n2 2 1 1 6\n"
	s := must(ReadSolution(strings.NewReader(file), "file", must(NewSDP(smallSDP())), ReadOptions{}))
	if got := s.X().Dense(); !slices.EqualFunc(got, [][]float64{{0, 3, 3, 4}, {0, 5}}, slices.Equal) {
		t.Errorf("X = %v", got)
	}
	if got := slices.Collect(s.Y().Entries()); !slices.Equal(got, []Entry[Number]{{1, 0, 0, Float(6)}}) {
		t.Errorf("Y = %v", got)
	}
}

// Run it with -race too.
func TestConcurrentSolvesShareAProblemAndAStart(t *testing.T) {
	var group sync.WaitGroup
	for _, problem := range []*Problem{example("petersen.dat-s"), example("correlation.sdlcp"), denseProblem(70)} {
		rough := must(Solve(t.Context(), problem, Options{Tolerance: Float(1e-3)})).Solution
		variants := []Options{{Threads: 2}, {Threads: 1, Order: 2, Start: rough}}
		if len(problem.Blocks()) == 1 && problem.Blocks()[0].Size <= 10 {
			wide := must(Solve(t.Context(), problem, Options{Tolerance: Float(1e-35)})).Solution
			variants = append(variants, Options{Threads: 2, Tolerance: Float(1e-20)}, Options{Threads: 1, Tolerance: Float(1e-60), Start: wide})
		}
		for _, options := range variants {
			alone := must(Solve(t.Context(), problem, options))
			want := written(t, alone.Solution)
			for range 3 {
				group.Go(func() {
					if written(t, must(Solve(t.Context(), problem, options)).Solution) != want {
						t.Errorf("%+v: the answer differs from that of a lone solve", options)
					}
					if got := must(Check(problem, alone.Solution, options)).Status; got != Optimal {
						t.Errorf("%+v: the shared solution is %s", options, got)
					}
				})
			}
		}
	}
	group.Wait()
}

func metric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func liveBytes() int {
	// The second collection empties the pools.
	runtime.GC()
	runtime.GC()
	return int(metric("/gc/heap/live:bytes"))
}

func TestKeptResultsPinOnlyTheirOwnNumbers(t *testing.T) {
	const n, count, float64Bytes = 150, 10, 8
	before := liveBytes()
	var kept []Result
	for range count {
		kept = append(kept, must(Solve(t.Context(), denseProblem(n), Options{Threads: 1})))
	}
	pinned, own := liveBytes()-before, count*n*(n+1)*float64Bytes
	if pinned < own/2 || pinned > own*3/2 {
		t.Errorf("%d results pin %d bytes, and their triangles take %d", count, pinned, own)
	}
	runtime.KeepAlive(kept)
}

func TestTheCollectorIsLeftAlone(t *testing.T) {
	settings := func() [2]uint64 { return [2]uint64{metric("/gc/gogc:percent"), metric("/gc/gomemlimit:bytes")} }
	// Settings of the test's own show a change even if an earlier solve made it too.
	defer debug.SetGCPercent(debug.SetGCPercent(123))
	want := settings()
	check := func(Record) {
		if got := settings(); got != want {
			t.Errorf("the settings went from %v to %v", want, got)
		}
	}
	must(Solve(t.Context(), example("pentagon.dat-s"), Options{OnIteration: check}))
	check(Record{})
}

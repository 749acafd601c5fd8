package solver

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// A dense Schur matrix for any of them would take gigabytes.
func TestAwkwardShapesNeedLittleMemory(t *testing.T) {
	skipIfShort(t)
	const n = 20_000
	freeInTheSum := sdptest.DenseRows(n, 1, -1)
	freeInTheSum.F[1] = freeInTheSum.F[1][1:]
	for name, c := range map[string]struct {
		problem *sdlcp.Conic
		optimum float64
	}{
		"empty rows":                      {sdptest.EmptyRows(10 * n), 0},
		"dependent":                       {sdptest.Dependent(seeded(1), 2*n, 20), -20},
		"ties":                            {sdptest.Ties(n), n},
		"a dense row":                     {sdptest.DenseRows(n, 1), 1},
		"three dense rows":                {sdptest.DenseRows(n, 1, 2, 3), 1},
		"a dense equality":                {sdptest.DenseRows(n, 1, -1), 1},
		"a variable that only that holds": {freeInTheSum, 1},
	} {
		for _, options := range []Options{{}, {Order: 4}} {
			options.MemoryLimit = 300e6
			result := mustSolve(t, c.problem, options, nil)
			if result.Status != Optimal || isOff(result, c.optimum) {
				t.Errorf("%s, order %d: %s at %g, after %d iterations", name, options.Order, result.Status, result.PrimalObjective.Float64(), result.Iterations)
			}
		}
	}
}

func TestPresolveFindsTheRankOfManyDependentConstraints(t *testing.T) {
	skipIfShort(t)
	spanning := sdptest.Dependent(seeded(1), 40_000, 20)
	// With F_11 = F_22 in all of them, they no longer span their positions.
	confined := sdptest.Dependent(seeded(1), 40_000, 20)
	for i, f := range confined.F[1:] {
		f = slices.DeleteFunc(f, func(e sdlcp.Entry) bool { return e.Row == e.Col && e.Row < 2 || e.Row == 0 })
		confined.F[i+1] = slices.Concat(sdlcp.Sparse{{Value: float64(1 + i%5)}}, sdlcp.Sparse{{Row: 1, Col: 1, Value: float64(1 + i%5)}}, f)
		confined.Cost[i] = 0
		for _, entry := range confined.F[i+1] {
			if entry.Row == entry.Col {
				confined.Cost[i] += entry.Value
			}
		}
	}
	for rank, problem := range map[int]*sdlcp.Conic{210: spanning, 190: confined} {
		if inspection, err := Inspect(problem, Options{}); err != nil || inspection.M != rank {
			t.Errorf("%d variables are left of rank %d, %v", inspection.M, rank, err)
		}
	}
	spanning.Cost[39_000]++
	if result := mustSolve(t, spanning, Options{MemoryLimit: 300e6}, nil); result.Status != DualInfeasible || result.Factorizations > 0 {
		t.Errorf("a contradiction near the end gives %s after %d factorisations", result.Status, result.Factorizations)
	}
}

func TestAStopEndsThePreparation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, problem := range map[string]sdlcp.Problem{"presolve": sdptest.Ties(50), "premise": sdptest.Banded(seeded(1), sdptest.Blocks(-50), 10)} {
		var seen recorder
		result, err := Solve(ctx, problem, Options{}, &seen)
		if err != nil || result.Status != Interrupted || len(seen.setups) != 1 || len(seen.setups[0].Presolve) > 0 {
			t.Fatalf("%s: %s, %v, after the starts %v", name, result.Status, err, seen.setups)
		}
		if checked, err := Check(problem, result.Solution, Options{}); err != nil || math.Abs(checked.LogError()-result.LogError()) > 1e-12 {
			t.Errorf("%s: the errors are %v, but the check finds %v, %v", name, result.DIMACS, checked.DIMACS, err)
		}
	}
}

func TestABillionRowsAreRefusedBeforeTheyAreLaidOut(t *testing.T) {
	problem, options := sdptest.EmptyRows(1e9), Options{MemoryLimit: 1e9}
	_, solveErr := Solve(t.Context(), problem, options, nil)
	_, inspectErr := Inspect(problem, options)
	_, checkErr := Check(problem, sdlcp.OnlyVariables(make([]number.Number, 1)), options)
	for _, err := range []error{solveErr, inspectErr, checkErr} {
		if !errors.As(err, new(*MemoryError)) {
			t.Errorf("got %v", err)
		}
	}
}

func TestThreadsAreBoundedAndFollowTheEnvironment(t *testing.T) {
	problem, _ := planted("small dense", 1)
	threads := func(asked int) int {
		var seen recorder
		mustSolve(t, problem, Options{Threads: asked}, &seen)
		return seen.setups[0].Threads
	}
	t.Setenv("OMP_NUM_THREADS", "1,4")
	if most, byDefault, asked := threads(1e9), threads(0), threads(3); most != max(64, runtime.NumCPU()) || byDefault != 1 || asked != 3 {
		t.Errorf("%d at most, %d by default, and %d for 3", most, byDefault, asked)
	}
}

// Only double-double can hold the X of so many faces, while the gap in float64 rests on the rounding of its long sum.
func TestAConvergedRunThatCannotBeConfirmedRisesAtOnce(t *testing.T) {
	result := mustSolve(t, sdptest.Faces(10_000), Options{}, nil)
	if result.Status != Optimal || math.Abs(result.PrimalObjective.Float64()-0.5) > 1e-7 || result.Iterations > 7 {
		t.Errorf("%s at %v, after %d iterations", result.Status, result.PrimalObjective, result.Iterations)
	}
}

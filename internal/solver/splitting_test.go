package solver

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/split"
)

// paley has the optimum √q, for a prime q = 1 mod 4.
func paley(q int) *sdlcp.Conic {
	return sdptest.Lovasz(q, func(i, j int) bool { return big.Jacobi(big.NewInt(int64(j-i)), big.NewInt(int64(q))) == 1 })
}

// denseGraph has a Schur matrix that costs far more than its block.
func denseGraph(n int) *sdlcp.Conic {
	rng := seeded(1)
	return sdptest.Lovasz(n, func(int, int) bool { return rng.Float64() < 0.6 })
}

func isSweep(r Record) bool { return r.Steps > 0 }

func TestSplittingFindsPlantedOptimaInEveryCone(t *testing.T) {
	for _, recipe := range []string{"small dense", "linear", "mixed blocks", "sparse", "second-order", "every cone"} {
		for seed := range uint64(3) {
			t.Run(fmt.Sprint(recipe, "/", seed), func(t *testing.T) {
				problem, optimum := planted(recipe, seed)
				requireOptimal(t, problem, mustSolve(t, problem, Options{Method: Split, Threads: int(seed) + 1}, nil), optimum)
			})
		}
	}
}

func TestSplittingTakesAwkwardEquations(t *testing.T) {
	for name, optimum := range map[string]float64{
		"dependent": 1, "more-variables-than-entries": 3, "unused-variable": 1, "no-variables": 0, "empty-block": 1,
		"feasibility-only": 0, "equality-as-two-inequalities": 5,
	} {
		for _, off := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " ", off), func(t *testing.T) {
				problem := load(t, name)
				requireOptimal(t, problem, mustSolve(t, problem, Options{Method: Split, NoPresolve: off}, nil), optimum)
			})
		}
	}
	problem, optimum := modelledWithOptimum(1)
	requireOptimal(t, problem, mustSolve(t, problem, Options{Method: Split}, nil), optimum)
}

func TestSplittingGivesManyDigits(t *testing.T) {
	want := new(big.Float).SetPrec(300).SetInt64(13)
	requireDigits(t, mustSolve(t, paley(13), Options{Method: Split, Tolerance: digits(50)}, nil), want.Sqrt(want), 48)
}

func TestSplittingProvesInfeasibility(t *testing.T) {
	for seed := range uint64(3) {
		problem, optimum := planted("mixed blocks", seed)
		withBound(problem, negated(problem.Cost), 1-optimum)
		requireCertificate(t, problem, mustSolve(t, problem, Options{Method: Split}, nil), PrimalInfeasible)

		problem, _ = planted("mixed blocks", seed)
		problem.Cost[0] = -1
		requireCertificate(t, problem, mustSolve(t, problem, Options{Method: Split}, nil), DualInfeasible)
	}
}

func TestSplittingDoubtsASmallProblemWithoutAnInterior(t *testing.T) {
	if result := mustSolve(t, load(t, "sensitive-objective"), Options{Method: Split}, nil); result.Status == Optimal && result.Doubt.Float64() < 0.1 {
		t.Errorf("optimal at %g, which is off by 2, with the doubt %g", result.PrimalObjective.Float64(), result.Doubt.Float64())
	}
	if result := mustSolve(t, paley(5), Options{Method: Split}, nil); len(result.Hints) > 0 {
		t.Errorf("a well-posed problem got the hints %v", result.Hints)
	}
}

func TestAutoSplitsWhereTheSchurMatrixDominates(t *testing.T) {
	problem := paley(89)
	var seen recorder
	result := mustSolve(t, problem, Options{Threads: 1}, &seen)
	requireOptimal(t, problem, result, math.Sqrt(89))
	if len(seen.setups) != 1 || seen.setups[0].Method != Split || !isSweep(seen.records[0]) || result.Factorizations != 1 {
		t.Errorf("starts %v, and %d factorisations", seen.setups, result.Factorizations)
	}
	for name, options := range map[string]Options{
		"a method": {Method: Fast}, "γ": {Gamma: 0.5}, "few iterations": {MaxIterations: 20}, "digits": {Tolerance: digits(20)}, "a start": {Start: &result.Solution},
	} {
		options.Threads = 1
		if inspection, err := Inspect(problem, options); err != nil || inspection.Splits {
			t.Errorf("with %s it splits, or fails: %v", name, err)
		}
	}
	sparse := sdptest.Lovasz(400, func(i, j int) bool { return j == i+1 })
	if inspection, err := Inspect(sparse, Options{Threads: 1}); err != nil || inspection.Splits {
		t.Errorf("a problem with m = n splits, or fails: %v", err)
	}
}

func TestSplittingSolvesWhatTheSchurMatrixHasNoRoomFor(t *testing.T) {
	problem, options := paley(149), Options{MemoryLimit: 100e6, MaxIterations: 20}
	if result := mustSolve(t, problem, options, nil); result.Status != Optimal || isOff(result, math.Sqrt(149)) {
		t.Errorf("%s at %g", result.Status, result.PrimalObjective.Float64())
	}
	options.Method = Fast
	if _, err := Solve(t.Context(), problem, options, nil); !errors.As(err, new(*MemoryError)) {
		t.Errorf("the fast method got %v", err)
	}
}

func TestAStalledTrialHandsOver(t *testing.T) {
	skipIfShort(t)
	// Beside the graph: minimise u + v/1e8 with u·v ≥ 1.
	problem := denseGraph(80)
	problem.Blocks = append(problem.Blocks, sdlcp.Block{Size: 2})
	problem.F[0] = append(problem.F[0], sdlcp.Entry{Block: 1, Col: 1, Value: 1})
	problem.F = append(problem.F, sdlcp.Sparse{{Block: 1, Value: 1}}, sdlcp.Sparse{{Block: 1, Row: 1, Col: 1, Value: 1}})
	problem.Cost = append(problem.Cost, 1, 1e-8)
	var seen recorder
	got, want := mustSolve(t, problem, Options{Threads: 1}, &seen), mustSolve(t, problem, Options{Method: Fast, Threads: 1}, nil)
	sweeps := slices.IndexFunc(seen.records, isHandedOver)
	if sweeps < 1 || !isSweep(seen.records[sweeps-1]) || seen.setups[1].Method != Fast {
		t.Fatalf("the handover came after %d sweeps", sweeps)
	}
	if got.Status != Optimal || got.DIMACS != want.DIMACS || got.Iterations != sweeps+want.Iterations {
		t.Errorf("%s after %d + %d iterations, where the fast method alone takes %d", got.Status, sweeps, got.Iterations-sweeps, want.Iterations)
	}
}

func TestATrialEndsAtItsLimitOrWhenItsRateIsHopeless(t *testing.T) {
	falling := func(count int, fall float64) (sweeps []milestone) {
		for i := range count {
			sweeps = append(sweeps, milestone{float64(i + 1), -fall * float64(i)})
		}
		return sweeps
	}
	for name, c := range map[string]struct {
		limit  trial
		sweeps []milestone
		want   bool
	}{
		"not begun":                 {trial{30, 100}, nil, false},
		"at its work":               {trial{3, 100}, falling(3, 5), true},
		"at its iterations":         {trial{30, 3}, falling(3, 5), true},
		"still, after few sweeps":   {trial{9, 100}, falling(5, 0), false},
		"still, early in the trial": {trial{90, 100}, falling(20, 0), false},
		"still":                     {trial{30, 100}, falling(10, 0), true},
		"too slow":                  {trial{30, 100}, falling(10, 0.2), true},
		"in sight":                  {trial{30, 100}, falling(10, 0.5), false},
		"unlimited":                 {unlimited, falling(1000, 0), false},
	} {
		if got := c.limit.isOver(c.sweeps, -18); got != c.want {
			t.Errorf("%s: over is %v", name, got)
		}
	}
}

func TestSplittingResumesAndRepeats(t *testing.T) {
	problem := denseGraph(30)
	var whole recorder
	options, saved := saving(Options{Method: Split, Threads: 2}, &whole)
	want := mustSolve(t, problem, options, &whole)
	if again := mustSolve(t, problem, Options{Method: Split, Threads: 2}, nil); again.DIMACS != want.DIMACS || len(saved) < 3 {
		t.Fatalf("errors %v became %v, with %d checkpoints", want.DIMACS, again.DIMACS, len(saved))
	}
	for done, point := range saved {
		if got := mustSolve(t, problem, Options{Method: Split, Threads: 2, Start: point}, nil); got.DIMACS != want.DIMACS || done+got.Iterations != want.Iterations {
			t.Errorf("after %d of %d iterations: %s in %d more", done, want.Iterations, got.Status, got.Iterations)
		}
	}
	if got := mustSolve(t, problem, Options{Method: Split, Start: &want.Solution}, nil); got.Status != Optimal || got.Iterations > 1 {
		t.Errorf("from its own solution: %s in %d iterations", got.Status, got.Iterations)
	}
	var seen recorder
	mustSolve(t, problem, Options{Start: saved[1]}, &seen)
	if !isSweep(seen.records[0]) {
		t.Error("auto did not go on with the splitting that was saved")
	}
}

func TestStoppedSplittingReportsItsPointTruly(t *testing.T) {
	problem := denseGraph(30)
	for row := range 3 {
		for _, delay := range []time.Duration{0, time.Millisecond} {
			requireHonest(t, problem, stoppedAt(t, problem, Options{Method: Split}, row, delay))
		}
	}
	var seen recorder
	if result := mustSolve(t, problem, Options{Method: Split, MaxIterations: 2}, &seen); result.Status != IterationLimit || seen.records[1].Steps != split.SweepSteps {
		t.Errorf("%s after %v", result.Status, seen.records)
	}
}

func TestSplittingRefusesWhatItCannotUse(t *testing.T) {
	general, _ := sdptest.Monotone{Blocks: sdptest.Blocks(3)}.Planted(seeded(1))
	if _, err := Solve(t.Context(), general, Options{Method: Split}, nil); !errors.Is(err, ErrOptions) {
		t.Errorf("a general SDLCP got %v", err)
	}
	if err := (Options{Method: Split, Order: 4}).Validate(); !errors.Is(err, ErrOptions) {
		t.Errorf("an order got %v", err)
	}
}

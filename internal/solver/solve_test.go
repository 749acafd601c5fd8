package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestPlantedOptima(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for recipe := range sdptest.Recipes() {
			for seed := range uint64(3) {
				t.Run(fmt.Sprint(recipe, "/", seed), func(t *testing.T) {
					problem, optimum := planted(recipe, seed)
					options.Threads = int(seed) + 1
					requireOptimal(t, problem, mustSolve(t, problem, options, nil), optimum)
				})
			}
		}
	})
}

func TestHigherOrdersTakeFewerIterations(t *testing.T) {
	problem, optimum := planted("mixed blocks", 2)
	iterations := func(order int) int {
		result := mustSolve(t, problem, Options{Order: order}, nil)
		requireOptimal(t, problem, result, optimum)
		return result.Iterations
	}
	if first, fourth, sixteenth := iterations(1), iterations(4), iterations(16); 4*fourth > 3*first || sixteenth > fourth {
		t.Errorf("orders 1, 4 and 16 took %d, %d and %d iterations", first, fourth, sixteenth)
	}
}

func TestTheSwitchIsMarkedOnce(t *testing.T) {
	problem, _ := planted("small dense", 1)
	var seen recorder
	mustSolve(t, problem, Options{Order: 3, ThetaStar: 1e-4}, &seen)
	due := 1 + slices.IndexFunc(seen.records, func(r Record) bool { return r.Log10Theta <= -4 })
	for i, r := range seen.records {
		if r.Switched != (i == due) || i < due && r.Order != 1 {
			t.Errorf("row %d has order %d and mark %v; the switch is due at row %d", i, r.Order, r.Switched, due)
		}
	}
	last := seen.records[len(seen.records)-3:]
	if want := (last[2].Log10Theta - last[1].Log10Theta) / (last[1].Log10Theta - last[0].Log10Theta); math.Abs(last[2].ObservedOrder-want) > 1e-9 {
		t.Errorf("the observed order is %g, want %g", last[2].ObservedOrder, want)
	}
}

func TestTooSmallAStartIsOutgrown(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		problem, optimum := planted("mixed blocks", 1)
		var seen recorder
		options.Mu0 = 1e-10
		requireOptimal(t, problem, mustSolve(t, problem, options, &seen), optimum)
		if len(seen.setups) != 1 || !slices.ContainsFunc(seen.records, func(r Record) bool { return r.SelfDual }) {
			t.Errorf("%d starts, or no step on the self-dual model", len(seen.setups))
		}
	})
}

func TestARunThatFallsShortSaysSo(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		problem, _ := planted("sparse", 1)
		check := func(ctx context.Context, o Options, observer Observer, want Status) Result {
			result, err := Solve(ctx, problem, o, observer)
			if err != nil || result.Status != want {
				t.Fatalf("got %s and %v, want %s", result.Status, err, want)
			}
			requireHonest(t, problem, result)
			return result
		}
		few, hurried := options, options
		few.MaxIterations, hurried.TimeLimit = 2, time.Nanosecond
		check(t.Context(), few, nil, IterationLimit)
		check(t.Context(), hurried, nil, TimeLimit)
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		if result := check(ctx, options, &recorder{after: cancel}, Interrupted); result.Iterations != 1 {
			t.Errorf("%d iterations ran, after an interrupt in the first", result.Iterations)
		}
	})
}

func TestRunsRepeatBitForBit(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		recipe := sdptest.Recipe{Blocks: sdptest.Blocks(130, 20, 20, 20, 20, -9), M: 150, Textures: []sdptest.Texture{sdptest.OneEntry, sdptest.FewEntries}}
		problem, _ := recipe.Planted(rand.New(rand.NewPCG(1, 1)))
		options.Threads, options.MaxIterations = 3, 4
		first := mustSolve(t, problem, options, nil)
		for range 3 {
			if again := mustSolve(t, problem, options, nil); !slices.Equal(again.Solution.Variables, first.Solution.Variables) || again.DIMACS != first.DIMACS {
				t.Fatalf("errors %v became %v", first.DIMACS, again.DIMACS)
			}
		}
	})
}

func TestTheSteadyLoopDoesNotAllocate(t *testing.T) {
	// The count is of the whole process. The solver's own allocations repeat in every fresh run, and a stray one of the runtime's does not.
	const runs = 3
	onEveryMethod(t, func(t *testing.T, options Options) {
		for _, recipe := range []string{"mixed blocks", "sparse", "rank one"} {
			allocations := steadyAllocations(t, recipe, options)
			for run := 1; run < runs && allocations > 0; run++ {
				allocations = steadyAllocations(t, recipe, options)
			}
			if allocations > 0 {
				t.Errorf("%s: %g allocations", recipe, allocations)
			}
		}
	})
}

// steadyAllocations counts those of a third pass over the same iterations, which finds all the scratch space grown.
func steadyAllocations(t *testing.T, recipe string, options Options) float64 {
	t.Helper()
	const iterations = 4
	problem, _ := planted(recipe, 1)
	options.Threads, options.Tolerance, options.Mu0 = 1, number.Of(1e-12), 1e8
	s, err := newSession(t.Context(), problem, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer s.team.Close()
	r := s.planTier(precision.Float64).(*run[float64])
	r.allocate()
	pass := func() {
		r.coldStart(r.firstOrigin())
		for range iterations {
			r.observe(r.iterate())
		}
	}
	pass()
	allocations := testing.AllocsPerRun(1, pass)
	if s.journal.iterations != 3*iterations {
		t.Errorf("%s: %d iterations in three passes", recipe, s.journal.iterations)
	}
	return allocations
}

func TestBadOptionsAreRefused(t *testing.T) {
	problem, _ := planted("small dense", 1)
	for _, options := range []Options{{Method: "slow"}, {Order: MaxOrder + 1}, {Gamma: 1}, {Mu0: math.NaN()}, {Order: 2, Zeta: 0.1}} {
		if _, err := Solve(t.Context(), problem, options, nil); !errors.Is(err, ErrOptions) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
}

package solver

import (
	"context"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// saving returns the options with a checkpoint at every iteration, and where those are kept by iteration.
func saving(options Options, seen *recorder) (Options, map[int]*sdlcp.Solution) {
	saved := map[int]*sdlcp.Solution{}
	options.Checkpoint = func(s sdlcp.Solution) error { saved[len(seen.records)] = &s; return nil }
	return options, saved
}

func TestARunGoesOnFromItsStateAsIfItHadNeverStopped(t *testing.T) {
	mixed, _ := planted("mixed blocks", 1)
	general, _ := sdptest.Monotone{Blocks: sdptest.Blocks(3, -2), Free: 1}.Planted(seeded(1))
	for name, run := range map[string]struct {
		problem sdlcp.Problem
		options Options
	}{
		"plain":                 {mixed, Options{}},
		"on a face":             {partition(30), Options{}},
		"self-dual":             {load(t, "far-solution"), Options{}},
		"rescaled":              {load(t, "far-solution"), Options{Method: AHO}},
		"handed over":           {load(t, "not-attained"), Options{Order: 4, NoPresolve: true}},
		"in several precisions": {notStrictlyComplementary(), Options{Tolerance: digits(40)}},
		"general":               {general, Options{Tolerance: digits(60)}},
	} {
		t.Run(name, func(t *testing.T) {
			var whole recorder
			options, saved := saving(run.options, &whole)
			want := mustSolve(t, run.problem, options, &whole)
			if len(saved) < 4 {
				t.Fatalf("only %d checkpoints", len(saved))
			}
			for done, point := range saved {
				if done%(1+len(saved)/6) != 0 {
					continue
				}
				var rest recorder
				options := run.options
				options.Start = point
				got := mustSolve(t, run.problem, options, &rest)
				if got.Status != want.Status || done+got.Iterations != want.Iterations || rest.records[0].Log10Theta != whole.records[done].Log10Theta {
					t.Errorf("after %d of %d iterations: %s in %d more", done, want.Iterations, got.Status, got.Iterations)
				}
			}
		})
	}
}

func TestAStoppedRunEndsWithItsState(t *testing.T) {
	problem := load(t, "far-solution")
	onEveryMethod(t, func(t *testing.T, options Options) {
		whole := mustSolve(t, problem, options, nil)
		for _, interrupt := range []bool{false, true} {
			ctx, cancel := context.WithCancel(t.Context())
			var seen recorder
			stopping, _ := saving(options, &seen)
			done := whole.Iterations - 4
			if interrupt {
				seen.after = func() {
					if len(seen.records) == done {
						cancel()
					}
				}
			} else {
				stopping.MaxIterations = done
			}
			stopped, err := Solve(ctx, problem, stopping, &seen)
			cancel()
			resuming := options
			resuming.Start = &stopped.Solution
			if got := mustSolve(t, problem, resuming, nil); err != nil || !stopped.Status.isStop() || got.Status != Optimal || got.Iterations > 6 {
				t.Errorf("%s, %v, and then %s in %d iterations", stopped.Status, err, got.Status, got.Iterations)
			}
		}
	})
}

func TestAStateThatDoesNotFitIsPassedOver(t *testing.T) {
	problem, optimum := planted("mixed blocks", 1)
	other, _ := planted("mixed blocks", 2)
	stateOf := func(p *sdlcp.Conic, options Options) *sdlcp.Solution {
		var seen recorder
		options, saved := saving(options, &seen)
		mustSolve(t, p, options, &seen)
		return saved[3]
	}
	cut := stateOf(problem, Options{})
	cut.State = cut.State[:len(cut.State)/2]
	for name, start := range map[string]*sdlcp.Solution{"cut short": cut, "another problem's": stateOf(other, Options{}), "another method's": stateOf(problem, Options{Method: AHO})} {
		t.Run(name, func(t *testing.T) {
			var with, without recorder
			requireOptimal(t, problem, mustSolve(t, problem, Options{Start: start}, &with), optimum)
			start.State = nil
			mustSolve(t, problem, Options{Start: start}, &without)
			if with.records[0].Log10Theta != without.records[0].Log10Theta {
				t.Errorf("log θ begins at %g, and from the point alone at %g", with.records[0].Log10Theta, without.records[0].Log10Theta)
			}
		})
	}
}

func TestAnAccuratePointIsTakenUpInEnoughDigits(t *testing.T) {
	problem, options := notStrictlyComplementary(), Options{Tolerance: digits(40)}
	var whole, rest recorder
	keeping, saved := saving(options, &whole)
	want := mustSolve(t, problem, keeping, &whole)
	done := want.Iterations - 5
	options.Start = saved[done]
	options.Start.State = nil
	if got := mustSolve(t, problem, options, &rest); got.Status != Optimal || got.Iterations > 12 || rest.records[0].Digits <= 16 {
		t.Errorf("%s in %d iterations, the first in %d digits", got.Status, got.Iterations, rest.records[0].Digits)
	}
}

func TestADroppedStartIsReported(t *testing.T) {
	problem, _ := planted("mixed blocks", 1)
	outside := slices.Values([]sdlcp.EntryOf[number.Number]{{Value: number.Of(-1e30)}})
	start := &sdlcp.Solution{Variables: make([]number.Number, problem.M()), X: outside, Y: outside}
	if result := mustSolve(t, problem, Options{Start: start}, nil); result.Status != Optimal || !slices.Contains(codesOf(result.Hints), HintStartDropped) {
		t.Errorf("%s, with the hints %v", result.Status, result.Hints)
	}
	start = new(mustSolve(t, problem, Options{MaxIterations: 3}, nil).Solution)
	if result := mustSolve(t, problem, Options{Start: start}, nil); len(result.Hints) > 0 {
		t.Errorf("a good start has the hints %v", result.Hints)
	}
}

package solver

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestResumingFromThePointAloneSavesIterations(t *testing.T) {
	problems := map[string]*sdlcp.Conic{"face": partition(30)}
	for _, recipe := range []string{"mixed blocks", "rank one", "all rank one"} {
		problems[recipe], _ = planted(recipe, 1)
	}
	for _, name := range []string{"scaled", "duplicated", "with equalities"} {
		p, _ := planted("mixed blocks", 2)
		rewritings[name](p, sdptest.PointOf(p, mustSolve(t, p, Options{}, nil).Solution).Variables, rand.New(rand.NewPCG(1, 2)))
		problems[name] = p
	}
	onEveryMethod(t, func(t *testing.T, options Options) {
		for name, problem := range problems {
			t.Run(name, func(t *testing.T) {
				var checkpoints []*sdlcp.Solution
				saving, resuming := options, options
				saving.Checkpoint = func(s sdlcp.Solution) error { checkpoints = append(checkpoints, &s); return nil }
				whole := mustSolve(t, problem, saving, nil)
				resuming.Start = checkpoints[len(checkpoints)-2]
				resuming.Start.State = nil
				resumed := mustSolve(t, problem, resuming, nil)
				requireOptimal(t, problem, resumed, whole.PrimalObjective.Float64())
				if resumed.Iterations > max(4, whole.Iterations/2) {
					t.Errorf("%d iterations after resuming near the end of %d", resumed.Iterations, whole.Iterations)
				}
			})
		}
	})
}

func TestAnyPointWillDoAsAStart(t *testing.T) {
	problem, optimum := planted("mixed blocks", 1)
	other, _ := planted("mixed blocks", 2)
	none := slices.Values([]sdlcp.EntryOf[number.Number]{})
	onEveryMethod(t, func(t *testing.T, options Options) {
		for name, start := range map[string]sdlcp.Solution{
			"zero":            {Variables: make([]number.Number, problem.M()), X: none, Y: none},
			"another problem": mustSolve(t, other, Options{}, nil).Solution,
			"on the boundary": mustSolve(t, problem, Options{Tolerance: digits(25)}, nil).Solution,
		} {
			t.Run(name, func(t *testing.T) {
				options.Start = &start
				requireOptimal(t, problem, mustSolve(t, problem, options, nil), optimum)
			})
		}
	})
}

func TestAFailedCheckpointEndsTheRunWithItsPoint(t *testing.T) {
	problem, _ := planted("small dense", 1)
	full := errors.New("no space left")
	result, err := Solve(t.Context(), problem, Options{Checkpoint: func(sdlcp.Solution) error { return full }}, nil)
	if !errors.Is(err, full) || result.Iterations != 1 {
		t.Fatalf("got %v after %d iterations", err, result.Iterations)
	}
	requireHonest(t, problem, result)
}

func TestCheckRejectsAWrongSolution(t *testing.T) {
	problem, _ := planted("mixed blocks", 1)
	solution := mustSolve(t, problem, Options{}, nil).Solution
	check := func(tolerance float64, want Status) {
		t.Helper()
		result, err := Check(problem, solution, Options{Tolerance: number.Of(tolerance)})
		if err != nil || result.Status != want {
			t.Fatalf("at %g: got %s, %v, want %s", tolerance, result.Status, err, want)
		}
		requireHonest(t, problem, result)
	}
	check(1e-8, Optimal)
	check(1e-20, Inaccurate)
	solution.Variables[0] = number.Of(solution.Variables[0].Float64() + 1e-5)
	check(1e-8, Inaccurate)
}

func TestAnOffCentreStartIsCentredAndKept(t *testing.T) {
	problem, optimum := planted("mixed blocks", 1)
	// A last step leaves the neighbourhood.
	start := mustSolve(t, problem, Options{Tolerance: digits(5)}, nil).Solution
	var seen recorder
	result := mustSolve(t, problem, Options{Order: 4, Gamma: 0.2, Start: &start}, &seen)
	requireOptimal(t, problem, result, optimum)
	if first := seen.records[0]; first.Log10Theta > -6 || result.Factorizations <= 2*result.Iterations {
		t.Errorf("θ began at 1e%.0f, and %d iterations took %d factorisations", first.Log10Theta, result.Iterations, result.Factorizations)
	}
}

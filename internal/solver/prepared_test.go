package solver

import (
	"reflect"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// withNewValues returns a problem of the same pattern, with every number changed.
func withNewValues(p *sdlcp.Conic) *sdlcp.Conic {
	next := &sdlcp.Conic{Blocks: p.Blocks}
	for _, cost := range p.Cost {
		next.Cost = append(next.Cost, 1.25*cost)
	}
	for i, f := range p.F {
		f = slices.Clone(f)
		for k := range f {
			f[k].Value *= 1 + float64(1+i%3)/16
		}
		next.F = append(next.F, f)
	}
	return next
}

func TestAPreparedSolverAnalysesOnlyNewPatterns(t *testing.T) {
	solver := New()
	defer solver.Close()
	first, other := sdptest.Path(300), sdptest.Path(301)
	for k, c := range []struct {
		problem  *sdlcp.Conic
		threads  int
		analyses bool
	}{
		{first, 2, true}, {withNewValues(first), 2, false}, {first, 1, false}, {other, 1, true},
		// Only the last solve's analyses are kept.
		{first, 1, true},
	} {
		before, options := solver.memo.Analyses, Options{Threads: c.threads, MaxIterations: 3}
		got, err := solver.Solve(t.Context(), c.problem, options, nil)
		want := mustSolve(t, c.problem, options, nil)
		if err != nil || got.Status != want.Status || !reflect.DeepEqual(got.Solution.Variables, want.Solution.Variables) {
			t.Errorf("solve %d differs from a fresh one: %s, %v", k, got.Status, err)
		}
		if made := solver.memo.Analyses - before; made > 0 != c.analyses {
			t.Errorf("solve %d made %d analyses", k, made)
		}
	}
}

func TestAPreparedSolverOutlastsAStop(t *testing.T) {
	solver := New()
	defer solver.Close()
	problem, optimum := planted("mixed blocks", 1)
	if stopped, err := solver.Solve(afterPolls(t, 20), problem, Options{Threads: 2}, nil); err != nil || stopped.Status != TimeLimit {
		t.Fatalf("%s, %v", stopped.Status, err)
	}
	result, _ := solver.Solve(t.Context(), problem, Options{Threads: 2}, nil)
	requireOptimal(t, problem, result, optimum)
}

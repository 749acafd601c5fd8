package solver

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

const cliqueTestOrder = 600

func solveOnCliques(t *testing.T, problem *sdlcp.Conic, options Options) Result {
	t.Helper()
	return solveAfter(t, presolve.SplitIntoCliques, problem, options, new(recorder))
}

// requireChecked has the verifier judge a solution with dense blocks, unless they are too large to complete.
func requireChecked(t *testing.T, problem *sdlcp.Conic, solution sdlcp.Solution, options Options, want Status) Result {
	t.Helper()
	checked, err := Check(problem, solution, options)
	if err != nil || checked.Status != want {
		t.Fatalf("the check says %s, with errors %v and %v; want %s", checked.Status, checked.DIMACS, err, want)
	}
	return checked
}

func TestCliquesGiveTheOptimumOfTheWhole(t *testing.T) {
	skipIfShort(t)
	problem := sdptest.NearlyATree(seeded(1), cliqueTestOrder, 12)
	want := mustSolve(t, problem, Options{NoPresolve: true}, nil)
	onEveryMethod(t, func(t *testing.T, options Options) {
		got := solveOnCliques(t, problem, options)
		requireOptimal(t, problem, got, want.PrimalObjective.Float64())
		if len(got.Hints) > 0 {
			t.Errorf("hints %v", got.Hints)
		}
	})
	// Short of a solution, the cliques disagree, and the errors must still be those of the point that comes back.
	early := solveOnCliques(t, problem, Options{MaxIterations: 2})
	for i, want := range sdptest.Errors(problem, sdptest.PointOf(problem, early.Solution)) {
		if got := early.DIMACS[i].Float64(); !(math.Abs(got-want) <= 1e-8+2e-3*math.Abs(want)) {
			t.Errorf("error %d is reported as %g, but is %g", i+1, got, want)
		}
	}
}

func TestCliquesGiveManyDigits(t *testing.T) {
	skipIfShort(t)
	problem, options := sdptest.Path(cliqueTestOrder), Options{Tolerance: digits(20)}
	requireChecked(t, problem, solveOnCliques(t, problem, options).Solution, options, Optimal)
}

func TestCliquesProveInfeasibility(t *testing.T) {
	skipIfShort(t)
	problem := sdptest.Path(cliqueTestOrder)
	withBound(problem, []float64{-1}, -1)
	requireCertificate(t, problem, solveOnCliques(t, problem, Options{}), PrimalInfeasible)

	problem = sdptest.Path(cliqueTestOrder)
	problem.Cost[0] = -1
	requireCertificate(t, problem, solveOnCliques(t, problem, Options{}), DualInfeasible)
}

func TestCliquesResumeFromAStateAndGiveWayToABareStart(t *testing.T) {
	problem := sdptest.Path(cliqueTestOrder)
	var whole recorder
	options, saved := saving(Options{}, &whole)
	want := mustSolve(t, problem, options, &whole)
	if got := solveOnCliques(t, problem, Options{Start: saved[2]}); got.DIMACS != want.DIMACS || got.Iterations != want.Iterations-2 {
		t.Errorf("%s in %d more of %d iterations", got.Status, got.Iterations, want.Iterations)
	}
	if inspection, err := Inspect(problem, Options{Start: &want.Solution}); err != nil || inspection.LargestBlock != cliqueTestOrder {
		t.Errorf("with a bare start the largest block has order %d: %v", inspection.LargestBlock, err)
	}
	got := solveOnCliques(t, problem, Options{Start: &want.Solution, MemoryLimit: 40e6})
	if got.Status != Optimal || !slices.Contains(codesOf(got.Hints), HintStartDropped) {
		t.Errorf("with no room for the whole: %s, and the hints %v", got.Status, got.Hints)
	}
}

func TestABlockTooLargeToCompleteIsSolvedAndCheckedOnItsPattern(t *testing.T) {
	skipIfShort(t)
	const n = sdlcp.MostCompleted + 1
	problem, options := sdptest.Path(n), Options{MemoryLimit: 500e6}
	result := solveOnCliques(t, problem, options)
	if result.Status != Optimal || isOff(result, 2*math.Cos(math.Pi/(n+1))) || !slices.Contains(codesOf(result.Hints), HintYOnPattern) {
		t.Fatalf("%s at %g, with the hints %v", result.Status, result.PrimalObjective.Float64(), result.Hints)
	}
	var file bytes.Buffer
	if err := sdpa.WriteSolution(&file, result.Solution); err != nil {
		t.Fatal(err)
	}
	written, err := sdpa.ReadPoint(&file, "written", problem, textfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	requireChecked(t, problem, written, options, Optimal)

	// No equation sees an entry of Y that is off the data's pattern. Only the cone does.
	entries := slices.Collect(written.Y)
	entries[slices.IndexFunc(entries, func(e sdlcp.EntryOf[number.Number]) bool { return e.Col > e.Row+1 })].Value = number.Of(1)
	written.Y = slices.Values(entries)
	if checked := requireChecked(t, problem, written, options, Inaccurate); checked.DIMACS[sdlcp.DualCone].Float64() < 0.1 {
		t.Errorf("the errors are %v", checked.DIMACS)
	}
}

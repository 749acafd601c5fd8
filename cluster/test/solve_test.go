//go:build mpi

package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

var processCounts = []int{1, 2, 3, 4, 6}

// planted has m variables, and a dense Schur matrix.
func planted(m int) (problem *sdlcp.Conic, optimum float64) {
	textures := []sdptest.Texture{sdptest.FewEntries, sdptest.FewEntries, sdptest.Arrow}
	return sdptest.Recipe{Blocks: sdptest.Blocks(int(math.Sqrt(4*float64(m))), 5, -10), M: m, Textures: textures}.Planted(rand.New(rand.NewPCG(1, uint64(m))))
}

func TestPlantedSolutions(t *testing.T) {
	const block = grid.BlockSize
	sizes := []int{block - 1, block, block + 1, 2*block - 1, 2*block + 1, 3 * block, 4*block + 1, 6*block + 1}
	if testing.Short() {
		sizes = []int{3*block + 1}
	}
	for _, m := range sizes {
		problem, optimum := planted(m)
		path := write(t, problem)
		for _, processes := range processCounts {
			for _, method := range []string{"fast", "aho"} {
				t.Run(fmt.Sprintf("m=%d,%s,n=%d", m, method, processes), func(t *testing.T) {
					solution := scratch(t, "solution")
					j := solve(t, processes, path, "--method", method, "--no-presolve", "--fixed-precision", "-o", solution)
					r := j.expect("optimal", 0)
					if r.Processes != processes || math.Abs(r.Objective-optimum) > 1e-6*(1+math.Abs(optimum)) || strings.Contains(j.errors.String(), "alone") {
						t.Errorf("got %+v, want the optimum %v\n%s", r, optimum, &j.errors)
					}
					verify(t, problem, solution)
				})
			}
		}
	}
}

func TestInfeasibleProblems(t *testing.T) {
	const n, m = 24, grid.BlockSize + 9
	rng := rand.New(rand.NewPCG(1, 2))
	withoutX, withoutY := write(t, sdptest.WithoutX(rng, n, n, m)), write(t, sdptest.WithoutY(rng, n, n, m))
	for _, processes := range processCounts {
		solution := scratch(t, "ray")
		solve(t, processes, withoutX, "-o", solution).expect("primal_infeasible", 3)
		check(t, withoutX, solution, 3)
		solve(t, processes, withoutY, "-o", solution).expect("dual_infeasible", 4)
		check(t, withoutY, solution, 4)
	}
}

func TestConesAndEqualities(t *testing.T) {
	const model = "../../examples/distance.cbf"
	for _, method := range []string{"fast", "aho"} {
		solution := scratch(t, "solution.json")
		solve(t, 3, model, "--method", method, "--no-presolve", "-o", solution).expect("optimal", 0)
		check(t, model, solution, 0)
	}
}

func TestUnlikeProcessors(t *testing.T) {
	problem, _ := planted(2*grid.BlockSize + 1)
	solution := scratch(t, "solution")
	program := []string{mpiBinary, "solve", write(t, problem), "--method", "fast", "--format", "json", "-o", solution}
	portable := []string{":", "-n", "2", "-x", "SDLCPSOLVE_KERNEL=portable", "-x", "OPENBLAS_CORETYPE=Nehalem"}
	begin(t, nil, launcher, slices.Concat([]string{"-n", "1"}, program, portable, program)...).expect("optimal", 0)
	verify(t, problem, solution)
}

func TestStandardInput(t *testing.T) {
	content, err := os.ReadFile("../../examples/pentagon.dat-s")
	must(t, err)
	if r := begin(t, content, launcher, "-n", "2", mpiBinary, "solve", "-", "--format", "json").expect("optimal", 0); math.Abs(r.Objective-math.Sqrt(5)) > 1e-7 {
		t.Errorf("got %v, want √5", r.Objective)
	}
}

func TestWorkingAloneIsSaidOnce(t *testing.T) {
	const pentagon = "../../examples/pentagon.dat-s"
	for _, c := range []struct {
		problem, reason string
		flags           []string
		digits          string
	}{
		{write(t, sdptest.Faces(3000)), "is sparse", []string{"--no-presolve"}, "8"},
		{pentagon, "16 digits", []string{"--order", "3"}, "100"},
		{pentagon, "splitting", []string{"--method", "split"}, "8"},
		{"../../examples/lcp.sdlcp", "general SDLCP", nil, "8"},
	} {
		solution := scratch(t, "solution")
		j := solve(t, 3, c.problem, append(c.flags, "--digits", c.digits, "-o", solution)...)
		j.expect("optimal", 0)
		if strings.Count(j.errors.String(), c.reason) != 1 {
			t.Errorf("%v said %q, want %q once", j.Args, &j.errors, c.reason)
		}
		check(t, c.problem, solution, 0, "--digits", c.digits)
	}
}

func TestTasksThatMPIHasNotJoinedAreWarnedOf(t *testing.T) {
	for _, c := range []struct {
		tasks               string
		processes, warnings int
	}{{"2", 1, 1}, {"2", 2, 0}, {"1", 1, 0}} {
		t.Setenv("SLURM_STEP_NUM_TASKS", c.tasks)
		j := launch(t, c.processes, "--version")
		// solve.sbatch counts the lines to find such tasks.
		if j.code() != 0 || strings.Count(j.out.String(), "sdlcpsolve") != 1 || strings.Count(j.errors.String(), "has not joined") != c.warnings {
			t.Errorf("%+v: exit code %d, after\n%s%s", c, j.code(), &j.out, &j.errors)
		}
	}
}

// The limit holds for each process, and is below the matrix's 128 MB.
func TestAMatrixThatNoProcessCouldHold(t *testing.T) {
	const limit = "120M"
	problem, solution := long(4000), scratch(t, "solution")
	path, flags := write(t, problem), []string{"--method", "fast", "--max-memory", limit, "-o", solution}
	if j := solve(t, plain, path, flags...); j.code() != 1 {
		t.Errorf("one process ended with %d", j.code())
	}
	solve(t, 4, path, flags...).expect("optimal", 0)
	verify(t, problem, solution)

	j := solve(t, 4, path, append(flags, "--digits", "20")...)
	j.expect("inaccurate", 5)
	if !strings.Contains(j.out.String(), "memory") {
		t.Errorf("no hint says why there are no more digits:\n%s", &j.out)
	}
	check(t, path, solution, 0, "--tol", "1e-6")
}

func TestErrorsAreSaidOnce(t *testing.T) {
	large := write(t, long(2000))
	for _, c := range []struct {
		args    []string
		code    int
		message string
	}{
		{[]string{"solve", "missing.dat-s"}, 1, "missing.dat-s"},
		{[]string{"solve", large, "--nonsense"}, 2, "--nonsense"},
		{[]string{"solve", large, "--method", "fast", "--max-memory", "30M"}, 1, "the limit is 0.03 GB"},
	} {
		if j := launch(t, 3, c.args...); j.code() != c.code || strings.Count(j.errors.String(), c.message) != 1 {
			t.Errorf("%v: exit code %d, after %q", c.args, j.code(), &j.errors)
		}
	}
}

func TestBatchTakesOneProblemAfterAnother(t *testing.T) {
	j := launch(t, 4, "bench", "../../examples", "--order", "1,4", "--format", "csv", "--quiet")
	code := j.code()
	if rows := strings.Count(j.out.String(), "\n") - 1; code != 0 || rows < 10 || strings.Count(j.out.String(), ",optimal,") != rows {
		t.Errorf("exit code %d, after\n%s%s", code, &j.out, &j.errors)
	}
}

package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func TestGeneralHasErrorsForObjectives(t *testing.T) {
	one := []sdlcp.Sparse{{{Value: 1}}}
	general := &sdlcp.General{Blocks: []sdlcp.Block{{Size: 1}}, RHS: []float64{1}, P: one, Q: one, B: make([]sdlcp.Sparse, 1)}
	end := solver.Result{Status: solver.Optimal, Quality: sdlcp.Quality{PrimalObjective: of(math.NaN()), DualObjective: of(math.NaN())}}
	end.DIMACS = [6]number.Number{sdlcp.DualEquations: of(1e-9), sdlcp.PrimalCone: of(2e-9), sdlcp.DualCone: of(3e-9), sdlcp.Complementarity: of(4e-9)}
	for format, parts := range map[Format][]string{
		Table: {"K = 1, f = 0, n = 1", "observed residual\n", "2.0e+00\n", "1.0e-09  2.0e-09  3.0e-09  4.0e-09\n"},
		JSON:  {`"equation_residual": 1e-09`, `"x_cone": 2e-09`, `"y_cone": 3e-09`, `"complementarity": 4e-09`, `"primal_objective": null`},
	} {
		var out strings.Builder
		reporter := New(Config{Format: format, Out: &out}, "p", general)
		reporter.Start(setup)
		reporter.Iteration(first)
		if err := reporter.Finish(end); err != nil || format == Table && strings.Contains(out.String(), "objective") {
			t.Errorf("%v in\n%s", err, &out)
		}
		containsOnce(t, out.String(), parts...)
	}
}

func TestLongDirectionIsSummarised(t *testing.T) {
	entries := slices.Values([]sdlcp.EntryOf[number.Number]{{Col: 1, Value: number.Of(-1)}})
	for free, want := range map[int]string{1: "  Y, block 1, (1, 2) = -1.00000e+00\n  z 1 = 2.00000e+00\n", 20: "22 nonzeros"} {
		var out strings.Builder
		Direction(&out, sdlcp.Solution{Variables: slices.Repeat([]number.Number{number.Of(2)}, free), X: entries, Y: entries})
		containsOnce(t, out.String(), want)
	}
}

func TestSupportedDigits(t *testing.T) {
	for _, c := range []struct{ objective, worst, want string }{
		{"2.2360680032673095", "3e-9", "2.236068003"},
		{"-123456.789012345", "2e-4", "-123460"},
		{"1.23456789e-12", "1e-8", "1.2e-12"},
		{"0.123456789012", "0", "0.123456789012"},
		{"0", "1e-8", "0"},
		{"1.5", "1e-30", "1.5"},
	} {
		objective, worst := parse(t, c.objective), parse(t, c.worst)
		if got := supported(objective, sdlcp.Quality{DIMACS: sdlcp.DIMACS{worst}}, number.Of(0)); got != c.want {
			t.Errorf("%s with error %s is shown as %s, want %s", c.objective, c.worst, got, c.want)
		}
	}
}

func TestNoDigitIsShownBeyondTheDoubt(t *testing.T) {
	quality := sdlcp.Quality{DIMACS: sdlcp.DIMACS{number.Of(1e-9)}}
	for doubt, want := range map[float64]string{0.8: "-34", 2e-3: "-34.031", 1e-12: "-34.03056612"} {
		if got := supported(number.Of(-34.0305661234), quality, number.Of(doubt)); got != want {
			t.Errorf("with a doubt of %g it is %s, want %s", doubt, got, want)
		}
	}
}

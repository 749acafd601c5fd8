package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// infeasibleModel asks a nonnegative variable to be −1. It goes in as its dual.
func infeasibleModel() sdlcp.Problem {
	one := sdlcp.Value{Float: 1}
	lists := sdlcp.Triplets{
		Maximise: true, Notation: sdlcp.Notation{Format: sdlcp.CBF},
		Variables: []sdlcp.Block{
			{Cone: sdlcp.Nonnegative, Size: 2}, {Cone: sdlcp.Hermitian, Size: 2}, {Cone: sdlcp.SecondOrder, Size: 3},
			{Cone: sdlcp.SecondOrder, Size: 4}, {Cone: sdlcp.Nonnegative, Size: 2},
		},
		Constraints: []sdlcp.Block{{Cone: sdlcp.Zero, Size: 1}},
		Constant:    []sdlcp.Term{{Value: one}},
		Matrix:      []sdlcp.Coefficient{{Value: one}},
	}
	return lists.Assemble()
}

func TestASolveIsReportedInTheModelsTerms(t *testing.T) {
	model := infeasibleModel()
	for format, parts := range map[Format][]string{
		Table: {
			"maximise; 15 variables, 1 constraint, 2 nonzeros", "4 nonnegative; 2 second-order cones of size 3 to 4;", "1 zero\n",
			"the dual, as an SDP with m = 1, n = 15", "primal_infeasible", "with b·y = −1",
		},
		JSON: {`"m": 15,`, `"n": 1,`, `"status": "primal_infeasible"`},
	} {
		var out strings.Builder
		reporter := New(Config{Format: format, Out: &out}, "model", model)
		end, err := solver.Solve(t.Context(), model, solver.Options{}, reporter)
		if err != nil || reporter.Finish(end) != nil {
			t.Fatal(err)
		}
		containsOnce(t, out.String(), parts...)
	}
}

func TestInfoListsAModelsCones(t *testing.T) {
	for format, parts := range map[Format][]string{
		Table: {"12.5%, with 1 nonzero in b", "least 0, median 0, most 1"},
		JSON: {
			`"m": 15,`, `"blocks": null`, `"sense": "maximise"`, `"variables": [{"cone": "second_order", "size": 4, "count": 1}`,
			`{"cone": "nonnegative", "size": 2, "count": 2}, {"cone": "hermitian"`, `"restated": {"side": "dual", "m": 1, "n": 15}`,
		},
	} {
		var out strings.Builder
		err := Info{Problem: infeasibleModel()}.Write(Config{Format: format, Out: &out})
		if err != nil || json.Valid([]byte(out.String())) != (format == JSON) {
			t.Errorf("%v in\n%s", err, &out)
		}
		containsOnce(t, out.String(), parts...)
	}
}

func TestConicHintsTakeTheSameFigures(t *testing.T) {
	for code, format := range conicHints {
		if strings.Count(format, "%") != strings.Count(hintFormats[code], "%") || strings.Contains(format, " X ") {
			t.Errorf("%s reads %q", code, format)
		}
	}
}

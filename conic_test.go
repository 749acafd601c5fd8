package sdlcpsolve

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// largestEigenvalue maximises 10 + C•X over Hermitian X ⪰ 0 of trace 1, for C = [0 i; −i 0]. It goes in as its dual.
func largestEigenvalue() Conic[float64] {
	return Conic[float64]{
		Maximise: true, Offset: 10, Variables: []Block{{Hermitian, 2}}, Constraints: []Block{{Zero, 1}},
		Cost:     []Term[float64]{{Place{Row: 0, Col: 1, Imaginary: true}, 1}},
		Constant: []Term[float64]{{Value: -1}},
		Matrix:   []Coefficient[float64]{{Variable: Place{Row: 0, Col: 0}, Value: 1}, {Variable: Place{Row: 1, Col: 1}, Value: 1}},
	}
}

func TestAHermitianAnswerHasItsSigns(t *testing.T) {
	problem := must(NewConic(largestEigenvalue()))
	var (
		last       Record
		checkpoint *Solution
	)
	result := must(Solve(t.Context(), problem, Options{
		OnIteration: func(r Record) { last = r }, CheckpointInterval: 1,
		Checkpoint: func(s *Solution) error { checkpoint = s; return nil },
	}))
	checked := must(Check(problem, result.Solution, Options{}))
	for _, objective := range []Number{result.PrimalObjective, result.DualObjective, last.PrimalObjective, checked.DualObjective} {
		if math.Abs(objective.Float64()-11) > 1e-6 {
			t.Errorf("an objective is %v, want 11", objective)
		}
	}
	x := checked.Solution.Conic().X[0].Complexes()
	if math.Abs(imag(x[1])-0.5) > 1e-6 || x[2] != complex(real(x[1]), -imag(x[1])) || checkpoint.Conic() == nil {
		t.Errorf("X = %v, want [1 i; −i 1]/2", x)
	}
	variables, constraints := problem.Cones()
	if !slices.Equal(slices.Concat(variables, constraints), []Block{{Hermitian, 2}, {Zero, 1}}) {
		t.Errorf("the cones are %v and %v", variables, constraints)
	}
}

func TestAnSDPHasNoConicParts(t *testing.T) {
	problem := denseProblem(2)
	variables, constraints := problem.Cones()
	if variables != nil || constraints != nil || must(Solve(t.Context(), problem, Options{})).Solution.Conic() != nil || (*Solution)(nil).Conic() != nil {
		t.Error("it has some")
	}
}

func TestModelsWithMissingParts(t *testing.T) {
	one := []Term[float64]{{Value: 1}}
	for i, c := range []struct {
		model Conic[float64]
		want  Status
	}{
		{Conic[float64]{}, Optimal},
		{Conic[float64]{Variables: []Block{{Free, 2}}}, Optimal},
		{Conic[float64]{Variables: []Block{{Free, 2}}, Cost: one}, DualInfeasible},
		{Conic[float64]{Variables: []Block{{Semidefinite, 2}}, Cost: one}, Optimal},
		{Conic[float64]{Variables: []Block{{Semidefinite, 2}}, Cost: one, Maximise: true}, DualInfeasible},
		{Conic[float64]{Constraints: []Block{{Nonnegative, 1}}, Constant: one}, Optimal},
		{Conic[float64]{Constraints: []Block{{Zero, 1}}, Constant: one}, PrimalInfeasible},
	} {
		c.model.Offset = 2.5
		for _, options := range []Options{{}, {NoPresolve: true}} {
			result := must(Solve(t.Context(), must(NewConic(c.model)), options))
			if result.Status != c.want || c.want == Optimal && math.Abs(result.PrimalObjective.Float64()-2.5) > 1e-6 {
				t.Errorf("case %d, NoPresolve %v: %s at %v, want %s", i, options.NoPresolve, result.Status, result.PrimalObjective, c.want)
			}
		}
	}
}

func TestAMalformedModelIsRefused(t *testing.T) {
	type model = Conic[float64]
	for words, spoil := range map[string]func(*model){
		"in Variables[0], there is no cone -1":    func(m *model) { m.Variables[0].Cone = -1 },
		"in Constraints[0], Size must be from 2":  func(m *model) { m.Constraints[0].Cone = Rotated },
		"rows in one real matrix":                 func(m *model) { m.Variables[0].Size = sdlcp.MaxDenseOrder },
		"in Cost[0], block 0 is not Hermitian":    func(m *model) { m.Variables[0].Cone = Semidefinite },
		"in Cost[0], an imaginary part must have": func(m *model) { m.Cost[0].Place.Row = 1 },
		"in Cost[2], the place is that of entry 1": func(m *model) {
			m.Cost = append(m.Cost, Term[float64]{Place{Col: 1}, 1}, Term[float64]{Place{Row: 1}, 0})
		},
		"in Constant[0], NaN is not":                     func(m *model) { m.Constant[0].Value = math.NaN() },
		"in Constant[0], block 0 is a vector":            func(m *model) { m.Constraints[0].Size, m.Constant[0].Place.Col = 2, 1 },
		"in Matrix[1].Constraint, there is no block 1":   func(m *model) { m.Matrix[1].Constraint.Block = 1 },
		"in Matrix[1].Variable, Row must be from 0 to 1": func(m *model) { m.Matrix[1].Variable.Row = 2 },
		"in Matrix[1], the place is that of entry 0":     func(m *model) { m.Matrix[1].Variable = Place{} },
		"in Offset, +Inf is not":                         func(m *model) { m.Offset = math.Inf(1) },
	} {
		m := largestEigenvalue()
		spoil(&m)
		wantError(t, errorOf(NewConic(m)), ErrInput, words)
	}
	wantError(t, errorOf(NewSDP(SDP[float64]{Blocks: []Block{{SecondOrder, 3}}})), ErrInput, "only NewConic takes a second-order cone")
}

func TestADualisedResultChangesSides(t *testing.T) {
	n, v := number.Of, view{dualised: true, negated: true}
	got := v.result(solver.Result{
		Status: solver.Inaccurate, Likely: solver.DualInfeasible,
		Quality: sdlcp.Quality{PrimalObjective: n(8), DualObjective: n(7), DIMACS: sdlcp.DIMACS{n(1), n(2), n(3), n(4), n(5), n(6)}},
		Hints:   []solver.Hint{{Code: solver.HintLikelyDual}, {Code: solver.HintXGrows}, {Code: solver.HintStalled, Figures: []float64{1, 2}}},
	})
	want := solver.Result{
		Status: solver.Inaccurate, Likely: solver.PrimalInfeasible,
		Quality: sdlcp.Quality{PrimalObjective: n(-7), DualObjective: n(-8), DIMACS: sdlcp.DIMACS{n(3), n(4), n(1), n(2), n(5), n(6)}},
		Hints:   []solver.Hint{{Code: solver.HintLikelyPrimal}, {Code: solver.HintYGrows}, {Code: solver.HintStalled, Figures: []float64{2, 1}}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if v.record(solver.Record{PrimalResidual: n(1)}).DualResidual != n(1) || v.settings(solver.Options{PrimalRayResidual: 1}).DualRayResidual != 1 {
		t.Error("a residual kept its side")
	}
}

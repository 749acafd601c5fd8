package solver

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// A faulty step of presolve hands on another problem than it should. These tests put such a problem in the place of a step's output.

// known is a problem with its true verdict.
type known struct {
	problem *sdlcp.Conic
	status  Status
	optimum float64
}

// rotatedModel is: minimise cost·t with 2·t·y ≥ x², y = height, x ≥ 2 and slope·t ≤ 10.
func rotatedModel(t *testing.T, cost, height, slope float64) *sdlcp.Conic {
	t.Helper()
	text := fmt.Sprintf("VER\n3\nOBJSENSE\nMIN\nVAR\n3 1\nQR 3\nCON\n3 2\nL= 1\nL+ 2\nOBJACOORD\n1\n0 %v\n"+
		"ACOORD\n3\n0 1 1\n1 2 1\n2 0 %v\nBCOORD\n3\n0 %v\n1 -2\n2 10\n", cost, -slope, -height)
	p, err := format.ReadProblem(strings.NewReader(text), "rotated", textfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p.(*sdlcp.Conic)
}

// confuseEachPair solves each problem while a fault turns it into each of the others.
func confuseEachPair(t *testing.T, problems []known, options Options, solve func(s *session, other *sdlcp.Conic) (Result, error)) {
	t.Helper()
	for i, given := range problems {
		for k, other := range problems {
			s, err := newSession(t.Context(), given.problem, options, nil)
			if err != nil {
				t.Fatal(err)
			}
			got, err := solve(s, other.problem)
			s.team.Close()
			isRight := got.Status == given.status && (got.Status != Optimal || !isOff(got, given.optimum))
			isVerdict := got.Status == Optimal || got.Status == PrimalInfeasible || got.Status == DualInfeasible
			if err != nil || !isRight && (isVerdict || i == k) {
				t.Errorf("problem %d, turned into problem %d, is %s at %v (%v)", i, k, got.Status, got.PrimalObjective, err)
			}
		}
	}
}

func TestAFaultInPresolveGivesNoFalseVerdict(t *testing.T) {
	problems := []known{
		{rotatedModel(t, 1, 1, 1), Optimal, 2},
		// This is what the first becomes if the rotated cone loses its factor 2.
		{rotatedModel(t, 1, 0.5, 1), Optimal, 4},
		{rotatedModel(t, 1, 0.1, 1), PrimalInfeasible, 0},
		{rotatedModel(t, -1, 1, -1), DualInfeasible, 0},
	}
	standard := func(s *session, other *sdlcp.Conic) *sdlcp.Conic {
		exact, err := presolve.Restate(other, s.exact.Restatement)
		if err != nil {
			t.Fatal(err)
		}
		return exact.Standard
	}
	for step, solve := range map[string]func(*session, *sdlcp.Conic) (Result, error){
		"restating": func(s *session, other *sdlcp.Conic) (Result, error) {
			s.exact.Standard = standard(s, other)
			s.exact.Reduced = s.exact.Standard
			return s.solve()
		},
		"the steps that round": func(s *session, other *sdlcp.Conic) (Result, error) {
			s.exact.Reduced = standard(s, other)
			return s.solve()
		},
	} {
		t.Run(step, func(t *testing.T) {
			for _, method := range []Method{Fast, AHO, Split} {
				confuseEachPair(t, problems, Options{Method: method, MaxIterations: 100}, solve)
			}
		})
	}
}

func TestAFaultInSplittingIntoCliquesGivesNoFalseVerdict(t *testing.T) {
	skipIfShort(t)
	// Minimise cost·x with x at least the largest eigenvalue of a path, and slope·x ≤ 10.
	path := func(cost, slope float64) *sdlcp.Conic {
		p := sdptest.Path(cliqueTestOrder)
		p.Cost[0] = cost
		withBound(p, []float64{-slope}, -10)
		return p
	}
	problems := []known{
		{path(1, 1), Optimal, 2 * math.Cos(math.Pi/(cliqueTestOrder+1))},
		{path(-1, 1), Optimal, -10},
		{path(1, 10), PrimalInfeasible, 0},
		{path(-1, -1), DualInfeasible, 0},
	}
	confuseEachPair(t, problems, Options{Method: Fast, FixedPrecision: true, MaxIterations: 40}, func(s *session, other *sdlcp.Conic) (Result, error) {
		s.weighedCliques = true
		s.splitBlocks(s.exact.ChooseCover(math.Inf(1), func() {}))
		s.exact.Reduced = s.exact.Cover.Split(other)
		return s.solve()
	})
}

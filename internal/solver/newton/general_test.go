package newton

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// The system is square and regular, so a direction that meets all its equations is the right one.
func TestAGeneralDirectionSolvesItsEquations(t *testing.T) {
	for name, kind := range map[string]sdptest.Monotone{
		"LCP":      {Blocks: sdptest.Blocks(-20)},
		"explicit": {Blocks: sdptest.Blocks(7)},
		"side":     {Blocks: sdptest.Blocks(4, -3, 1, 3), Free: 3},
		"implicit": {Blocks: sdptest.Blocks(5, -2), Free: 2, Mixed: true},
	} {
		t.Run(name, func(t *testing.T) {
			problem, _ := kind.Planted(rand.New(rand.NewPCG(5, 6)))
			checkGeneral(t, problem)
		})
	}
	t.Run("sparse equations", func(t *testing.T) {
		// The projection X − Y = G, whose rows are assembled from terms of rank two.
		problem := &sdlcp.General{Blocks: sdptest.Blocks(6)}
		for k, entry := range sdlcp.AllEntries[float64](problem.Blocks) {
			x, y := entry, entry
			x.Value, y.Value = 1, -1
			problem.P, problem.Q, problem.B = append(problem.P, sdlcp.Sparse{x}), append(problem.Q, sdlcp.Sparse{y}), append(problem.B, nil)
			problem.RHS = append(problem.RHS, math.Sin(float64(k)))
		}
		checkGeneral(t, problem)
	})
}

func checkGeneral(t *testing.T, problem *sdlcp.General, changes ...func(*GeneralPlan)) *General[float64] {
	t.Helper()
	team := parallel.NewTeam(2)
	defer team.Close()
	rng := rand.New(rand.NewPCG(7, 8))
	g := model.NewGeneral(linalg.NewEngine(linalg.Float64(kernel.Default()), team), problem)
	f := &fixture{problem: &sdlcp.Conic{Blocks: problem.Blocks}, model: g.Model}
	point := func(spread float64) model.Point[float64] {
		p := g.NewPoint()
		g.SetStart(p, 2, 1)
		dense := g.Dense(p, g.NewFull())
		for _, at := range sdlcp.AllEntries[float64](problem.Blocks) {
			offset := dense.Offset(at.Block, at.Row, at.Col)
			dense.X[offset] += spread * rng.NormFloat64()
			dense.Y[offset] += spread * rng.NormFloat64()
		}
		sdlcp.Mirror(g.Engine, g.Layout, dense.X)
		sdlcp.Mirror(g.Engine, g.Layout, dense.Y)
		g.SetPoint(p, dense)
		return p
	}
	at, other := point(0.1), point(2)
	// The slack is too wide for refinement to hide an error.
	equations := Equations[float64]{Product: -0.7, Identity: 0.3, Cross: f.product(other), HasCross: true, Residuals: g.NewResiduals(), Slack: math.Inf(1), Accuracy: 1e-8}
	g.Measure(at, equations.Residuals, nil)
	plan := PlanGeneral(g, func(int64) bool { return true })
	for _, change := range changes {
		change(&plan)
	}
	d, system := Direction[float64]{Point: g.NewPoint()}, NewGeneral(g, plan, g.NewFull())
	d.Operand = g.NewOperand(d.X)
	if !system.Factor(at) {
		t.Fatal("the factorisation failed")
	}
	system.Solve(d, equations)

	base, cross, step := f.whole(at), f.whole(other), f.whole(d.Point)
	sides := floats.AddTo(make([]float64, problem.K()), sdptest.LeftSides(problem, base), sdptest.LeftSides(problem, step))
	if miss := floats.Distance(sides, problem.RHS, 2); !(miss < 1e-10) {
		t.Errorf("a full step misses the equations by %g", miss)
	}
	linearised := sdptest.Sum(sdptest.Term{Weight: 1, Matrix: sdptest.Times(step.X, base.Y)}, sdptest.Term{Weight: 1, Matrix: sdptest.Times(base.X, step.Y)})
	if miss := sdptest.Distance(sdptest.Symmetric(linearised), sdptest.Symmetric(naiveProduct{problem: f.problem}.target(base, cross))); !(miss < 1e-10) {
		t.Errorf("the complementarity equation is missed by %g", miss)
	}
	return system
}

func TestASparseGeneralSystem(t *testing.T) {
	sizes := []int{-30}
	for k := range 40 {
		sizes = append(sizes, 2+k%2)
	}
	if !checkGeneral(t, sdptest.Banded(rand.New(rand.NewPCG(1, 2)), sdptest.Blocks(sizes...), 0)).plan.IsSparse() {
		t.Error("the matrix was dense")
	}
}

func TestALargeBlockNeedsItsMatrixOnlyIfTheKrylovSolveFails(t *testing.T) {
	problem, _ := sdptest.Weighted{Blocks: sdptest.Blocks(40, -3, 4), Spread: 3}.Planted(rand.New(rand.NewPCG(1, 2)))
	if system := checkGeneral(t, problem); system.iteration == nil {
		t.Error("the matrix was exact")
	}
	if system := checkGeneral(t, problem, func(plan *GeneralPlan) { plan.breakEven = 1 }); system.iteration != nil {
		t.Error("one product was enough")
	}
}

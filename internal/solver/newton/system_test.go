package newton

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// fixture is a model, a point at which X and Y do not commute, and equations that use every term.
type fixture struct {
	problem   *sdlcp.Conic
	model     *model.Model[float64]
	at        model.Point[float64]
	equations Equations[float64]
	// other has the two sides of the cross term.
	other model.Point[float64]
}

func (f *fixture) whole(p model.Point[float64]) sdptest.Point {
	return sdptest.PointOf(f.problem, f.model.Dense(p, f.model.NewFull()).Solution(f.model.Engine))
}

// randomPoint returns a point near (I, I), if spread is small.
func randomPoint(rng *rand.Rand, m *model.Model[float64], spread float64) model.Point[float64] {
	p, e := m.NewPoint(), m.Engine
	m.SetStart(p, 1, 1)
	for i := range p.Variables {
		p.Variables[i] = rng.NormFloat64()
	}
	change := m.NewCoordinates()
	m.Combine(change, p.Variables)
	e.Axpy(change, 1, m.Constant)
	e.Axpy(p.X, spread/m.Norm(change, m.NewFull()), change)
	for i := range m.Diagonal {
		share := 1.0
		if cone := m.ConeOf(int32(i)); cone >= 0 {
			share /= math.Sqrt(float64(m.Cones[cone+1] - m.Cones[cone]))
		}
		p.Y[i] += share * spread * (rng.Float64() - 0.5)
		p.Traces[i] = p.Y[i]
	}
	for i := range m.Blocks {
		b := &m.Blocks[i]
		y := b.Matrix(p.Y)
		for k := range b.N * b.N {
			y.Set(k/b.N, k%b.N, y.At(k/b.N, k%b.N)+spread*rng.NormFloat64()/float64(b.N))
		}
		e.Symmetrize(y, 0.5)
		b.Traces(e, b.Coordinates(p.Traces), y)
	}
	return p
}

func newFixture(t *testing.T, problem *sdlcp.Conic, rng *rand.Rand) *fixture {
	t.Helper()
	team := parallel.NewTeam(2)
	t.Cleanup(team.Close)
	m := model.New(linalg.NewEngine(linalg.Float64(kernel.Default()), team), problem, sdlcp.NewLayout(problem.Blocks, problem.F))
	f := &fixture{problem: problem, model: m, at: randomPoint(rng, m, 0.7)}
	f.equations = Equations[float64]{Product: -0.7, Identity: 0.3, HasCross: true, Residuals: m.NewResiduals(), Slack: 1}
	m.Measure(f.at, f.equations.Residuals, m.NewFull())

	// The cross term is the unsymmetric product of another X and Y.
	f.other = randomPoint(rng, m, 5)
	f.equations.Cross = f.product(f.other)
	return f
}

// product returns a point's X·Y, outside the second-order cones.
func (f *fixture) product(p model.Point[float64]) []float64 {
	m := f.model
	product, operand := m.NewFull(), m.NewOperand(p.X)
	m.Engine.MulEach(product[:m.Scalar], p.X, p.Y)
	m.Each(func(e *linalg.Engine[float64], b *model.Block[float64]) {
		operand.Load(e, b)
		operand.Multiply(e, b, b.Matrix(product), 0, b.Matrix(p.Y))
	})
	return product
}

// target returns Product·X·Y + Identity·I − Cross, as the tests' equations have them.
func (p naiveProduct) target(at, cross sdptest.Point) *mat.Dense {
	identity := sdptest.IdentityOf(p.problem)
	return sdptest.Sum(
		sdptest.Term{Weight: -0.7, Matrix: p.times(at.X, at.Y)},
		sdptest.Term{Weight: 0.3, Matrix: sdptest.Times(identity, identity)},
		sdptest.Term{Weight: -1, Matrix: p.times(cross.X, cross.Y)})
}

// check compares a system's direction with the naive one. The slack is too wide for refinement to hide an error.
func (f *fixture) check(t *testing.T, name string, system System[float64], want sdptest.Point, tolerance float64) {
	t.Helper()
	d, equations := Direction[float64]{Point: f.model.NewPoint()}, f.equations
	d.Operand, equations.Cross = f.model.NewOperand(d.X), f.model.NewFull()
	copy(equations.Cross, f.equations.Cross)
	if !system.Factor(f.at) {
		t.Fatalf("%s: the factorisation failed", name)
	}
	// With the other point as term 1 of a series, the remainder of term 2 is its product.
	x, y := linalg.NewMatrix[float64](2, f.model.Diagonal), linalg.NewMatrix[float64](2, f.model.Diagonal)
	copy(x.Row(1), f.other.X)
	copy(y.Row(1), f.other.Y)
	system.Remainder(equations.Cross, 2, x, y)
	system.Solve(d, equations)
	got := f.whole(d.Point)
	if distance := sdptest.Distance(got.X, want.X) + sdptest.Distance(got.Y, want.Y); !(distance <= tolerance*(mat.Norm(want.X, 2)+mat.Norm(want.Y, 2))) {
		t.Errorf("%s: the direction is off by %g", name, distance)
	}
}

func (f *fixture) solveNaively(t *testing.T, left mat.Matrix, scaledAt *sdptest.Point) sdptest.Point {
	t.Helper()
	at, product := f.whole(f.at), naiveProduct{f.problem, scaledAt}
	equations := naiveEquations{target: product.target(at, f.whole(f.other))}
	equations.primal, equations.dual = sdptest.Residuals(f.problem, at)
	want, err := solveNaively(product, at, left, equations)
	if err != nil {
		t.Fatal(err)
	}
	return want
}

func TestDirectionsMatchTheNaiveSystem(t *testing.T) {
	for name, recipe := range sdptest.Recipes() {
		t.Run(name, func(t *testing.T) { checkDirections(t, recipe, nil) })
	}
}

// checkDirections checks HKM's and AHO's, on a grid unless that is nil.
func checkDirections(t *testing.T, recipe sdptest.Recipe, g grid.Grid) {
	t.Helper()
	rng := rand.New(rand.NewPCG(3, 4))
	problem, _ := recipe.Planted(rng)
	f := newFixture(t, problem, rng)
	hkm := NewHKM(f.model, schur.Choose(f.model, problem, g), f.model.NewFull())

	var inverse mat.Dense
	if err := inverse.Inverse(f.whole(f.at).X); err != nil {
		t.Fatal(err)
	}
	f.check(t, "HKM", hkm, f.solveNaively(t, &inverse, new(f.whole(f.at))), 1e-9)

	want := f.solveNaively(t, sdptest.Identity(problem.N()), nil)
	for _, direct := range []bool{true, false} {
		aho := NewAHO(hkm)
		aho.direct = direct
		if direct {
			f.check(t, "AHO by LU", aho, want, 1e-9)
		} else {
			f.check(t, "AHO by Krylov", aho, want, 10*defaultAccuracy)
		}
		if aho.direct != direct {
			t.Errorf("the solve did not stay with direct = %v", direct)
		}
	}
}

func TestALooseSolveStillMeetsTheLinearEquations(t *testing.T) {
	for name, recipe := range sdptest.Recipes() {
		rng := rand.New(rand.NewPCG(3, 4))
		problem, _ := recipe.Planted(rng)
		f := newFixture(t, problem, rng)
		aho := NewAHO(NewHKM(f.model, schur.Choose(f.model, problem, nil), f.model.NewFull()))
		aho.direct, f.equations.Accuracy = false, 1e-2
		f.check(t, name, aho, f.solveNaively(t, sdptest.Identity(problem.N()), nil), 1e-2)

		m, inner := f.model, make([]float64, f.model.M)
		m.Inner(inner, aho.reduction.direction.Traces)
		if off := floats.Distance(inner, f.equations.Residuals.Dual, 2); !(off < 1e-9*floats.Norm(inner, 2)) {
			t.Errorf("%s: Y's equations are off by %g", name, off)
		}
	}
}

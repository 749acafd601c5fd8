package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// fixture is a model, with the whole matrices of its problem.
type fixture struct {
	*model.Model[float64]
	t       *testing.T
	rng     *rand.Rand
	problem *sdlcp.Conic
	// F holds F_0 to F_m.
	F []*mat.Dense
}

func newEngine(t *testing.T) *linalg.Engine[float64] {
	t.Helper()
	team := parallel.NewTeam(2)
	t.Cleanup(team.Close)
	return linalg.NewEngine(linalg.Float64(kernel.Default()), team)
}

// onEveryRecipe runs a test with a dense F_0, and with a sparse one, which lets blocks split and operands stay compressed.
func onEveryRecipe(t *testing.T, test func(f fixture)) {
	recipes := sdptest.Recipes()
	recipes["few and rank one"] = sdptest.Recipe{Blocks: sdptest.Blocks(30, 30), M: 6, Textures: []sdptest.Texture{sdptest.RankOne, sdptest.OneEntry}}
	for name, recipe := range recipes {
		for _, constant := range []string{"dense", "sparse"} {
			t.Run(name+"/"+constant, func(t *testing.T) {
				f := fixture{t: t, rng: rand.New(rand.NewPCG(1, 2))}
				f.problem, _ = recipe.Planted(f.rng)
				if constant == "sparse" {
					f.problem.F[0] = slices.DeleteFunc(f.problem.F[0], func(sdlcp.Entry) bool { return f.rng.IntN(50) > 0 })
				}
				for _, entries := range f.problem.F {
					f.F = append(f.F, sdptest.Dense(f.problem, slices.Values(entries)))
				}
				f.Model = model.New(newEngine(t), f.problem, sdlcp.NewLayout(f.problem.Blocks, f.problem.F))
				test(f)
			})
		}
	}
}

func (f fixture) vector(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = f.rng.NormFloat64()
	}
	return x
}

// visit calls do for each entry of the layout, with its offset, and its row and column in the whole matrix.
func (f fixture) visit(do func(at, i, j int)) {
	first := 0
	for block, shape := range f.problem.Blocks {
		for i := range shape.Size {
			for j := range shape.Size {
				if at := f.Offset(int32(block), int32(i), int32(j)); at >= 0 {
					do(at, first+i, first+j)
				}
			}
		}
		first += shape.Size
	}
}

// whole reads both triangles of a matrix in the full layout.
func (f fixture) whole(all []float64) *mat.Dense {
	a := mat.NewDense(f.problem.N(), f.problem.N(), nil)
	f.visit(func(at, i, j int) { a.Set(i, j, all[at]) })
	return a
}

func (f fixture) full(a *mat.Dense) []float64 {
	all := f.NewFull()
	f.visit(func(at, i, j int) { all[at] = a.At(i, j) })
	return all
}

// random returns a matrix that is not symmetric, and fills the layout.
func (f fixture) random() *mat.Dense { return f.whole(f.vector(f.Size)) }

// combination returns Σ x_i F_i + constant·F_0 + identity·I, as coordinates and as a whole matrix.
func (f fixture) combination(x []float64, constant, identity float64) ([]float64, *mat.Dense) {
	coordinates := f.vector(f.CoordinateSize)
	f.Combine(coordinates, x)
	floats.AddScaled(coordinates, constant, f.Constant)
	floats.AddScaled(coordinates, identity, f.Identity)
	terms := []sdptest.Term{{Weight: constant, Matrix: f.F[0]}, {Weight: identity, Matrix: sdptest.IdentityOf(f.problem)}}
	for i, weight := range x {
		terms = append(terms, sdptest.Term{Weight: weight, Matrix: f.F[i+1]})
	}
	return coordinates, sdptest.Sum(terms...)
}

func (f fixture) traces(g []float64) []float64 {
	traces := f.vector(f.CoordinateSize)
	copy(traces, g[:f.Diagonal])
	for i := range f.Blocks {
		b := &f.Blocks[i]
		b.Traces(f.Engine, b.Coordinates(traces), b.Matrix(g))
	}
	return traces
}

// point returns a random point, whose X is not that of its x.
func (f fixture) point() (model.Point[float64], sdptest.Point) {
	at := sdptest.Point{Variables: f.vector(f.M), Y: sdptest.Symmetric(f.random())}
	p := model.Point[float64]{Variables: slices.Clone(at.Variables), Y: f.full(at.Y)}
	p.X, at.X = f.combination(f.vector(f.M), -0.5, 3)
	p.Traces = f.traces(p.Y)
	return p, at
}

func (f fixture) near(what string, got, want float64) {
	f.t.Helper()
	if !(math.Abs(got-want) <= 1e-10*(1+math.Abs(want))) {
		f.t.Errorf("%s is %.15g, want %.15g", what, got, want)
	}
}

func (f fixture) nearMatrix(what string, got, want mat.Matrix) {
	f.t.Helper()
	if miss := sdptest.Distance(got, want); !(miss <= 1e-11*(1+mat.Norm(want, 2))) {
		f.t.Errorf("%s is off by %g", what, miss)
	}
}

func (f fixture) expand(coordinates []float64) *mat.Dense {
	return f.whole(f.Dense(model.Point[float64]{X: coordinates}, f.vector(f.Size)).X)
}

func TestCoordinatesDescribeTheirMatrix(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		for _, weights := range [][2]float64{{0, 0}, {-1, 0}, {0.3, 2}} {
			coordinates, want := f.combination(f.vector(f.M), weights[0], weights[1])
			got := f.expand(coordinates)
			f.nearMatrix("the combination", got, want)
			if !mat.Equal(got, got.T()) {
				f.t.Error("the combination is not exactly symmetric")
			}
			f.near("the norm", f.Norm(coordinates, f.NewFull()), mat.Norm(want, 2))
			f.near("the trace", f.Trace(coordinates), sdptest.Inner(sdptest.IdentityOf(f.problem), want))
		}
	})
}

func TestTracesGiveInnerProducts(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		G, inner := f.random(), f.vector(f.M)
		traces := f.traces(f.full(G))
		f.Inner(inner, traces)
		for i, got := range inner {
			f.near("F_i•G", got, sdptest.Inner(f.F[i+1], G))
		}
		f.near("F_0•G", floats.Dot(f.Constant, traces), sdptest.Inner(f.F[0], G))
		f.near("I•G", floats.Dot(f.Identity, traces), sdptest.Inner(sdptest.IdentityOf(f.problem), G))
	})
}

func TestSampledTracesAreThoseOfTheProduct(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		var sampler model.Sampler[float64]
		A, B := f.random(), f.random()
		for _, symmetric := range []bool{false, true} {
			if symmetric {
				B = A
			}
			product := sdptest.Times(A, B.T())
			left, right, traces, inner := f.full(A), f.full(B), f.NewCoordinates(), f.vector(f.M)
			copy(traces, f.full(product)[:f.Diagonal])
			for i := range f.Blocks {
				b := &f.Blocks[i]
				sampler.Traces(f.Engine, b, b.Coordinates(traces), b.Matrix(left), b.Matrix(right), symmetric)
			}
			f.Inner(inner, traces)
			for i, got := range inner {
				f.near("F_i•(A·Bᵀ)", got, sdptest.Inner(f.F[i+1], product))
			}
		}
	})
}

func TestMeasureGivesTheResidualsAndErrors(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		p, at := f.point()
		r := f.NewResiduals()
		q := f.Measure(p, r, f.NewFull())
		primal, dual := sdptest.Residuals(f.problem, at)
		f.nearMatrix("the primal residual", f.expand(r.Primal), primal)
		f.nearMatrix("the dual residual", mat.NewVecDense(f.M, r.Dual), mat.NewVecDense(f.M, dual))
		want := sdptest.Errors(f.problem, at)
		// Measure takes the point to be inside the cones.
		want[sdlcp.PrimalCone], want[sdlcp.DualCone] = 0, 0
		for i, err := range q.DIMACS {
			f.near("a DIMACS error", err.Float64(), want[i])
		}
		f.problem.Offset = 7
		q = model.New(f.Engine, f.problem, f.Layout).Measure(p, r, f.NewFull())
		f.near("the primal objective", q.PrimalObjective.Float64(), 7+floats.Dot(f.problem.Cost, at.Variables))
		f.near("the dual objective", q.DualObjective.Float64(), 7+sdptest.Inner(f.F[0], at.Y))
	})
}

func TestSetPointUndoesDense(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		p, at := f.point()
		back, _ := f.point()
		f.SetPoint(back, f.Dense(p, f.NewFull()))
		f.nearMatrix("X", f.expand(back.X), at.X)
		if !slices.Equal(back.Variables, at.Variables) || !mat.Equal(f.whole(back.Y), at.Y) {
			f.t.Error("x or Y changed on the way")
		}
		f.near("X•Y", floats.Dot(back.X, back.Traces), sdptest.Inner(at.X, at.Y))
	})
}

func TestOperandsMultiplyAsTheirMatrices(t *testing.T) {
	onEveryRecipe(t, func(f fixture) {
		coordinates := f.NewCoordinates()
		operand := f.NewOperand(coordinates)
		// Without F_0 and I an operand is sparser, and may change its form from one load to the next.
		for _, weights := range [][2]float64{{-1, 2}, {0, 0}, {0, 1}, {1, 0}} {
			values, X := f.combination(f.vector(f.M), weights[0], weights[1])
			copy(coordinates, values)
			for _, beta := range []float64{0, -2} {
				Y, C := f.random(), f.random()
				want := sdptest.Sum(sdptest.Term{Weight: 1, Matrix: sdptest.Times(X, Y)}, sdptest.Term{Weight: beta, Matrix: C})
				y, c := f.full(Y), f.full(C)
				copy(c, f.full(want)[:f.Diagonal])
				f.Each(func(e *linalg.Engine[float64], b *model.Block[float64]) {
					operand.Load(e, b)
					operand.Multiply(e, b, b.Matrix(c), beta, b.Matrix(y))
				})
				f.nearMatrix("the product", f.whole(c), want)
			}
		}
	})
}

func TestSubtractTakesOffTheLeftSides(t *testing.T) {
	for name, recipe := range map[string]sdptest.Monotone{
		"linear":            {Blocks: sdptest.Blocks(-7)},
		"explicit":          {Blocks: sdptest.Blocks(3, -2, 1, 4), Free: 2},
		"implicit":          {Blocks: sdptest.Blocks(3, -2, 1, 4), Free: 3, Mixed: true},
		"shared by threads": {Blocks: sdptest.Blocks(16, -3), Free: 2, Mixed: true},
	} {
		t.Run(name, func(t *testing.T) {
			f := fixture{t: t, rng: rand.New(rand.NewPCG(3, 4)), problem: &sdlcp.Conic{Blocks: recipe.Blocks}}
			problem, _ := recipe.Planted(f.rng)
			g := model.NewGeneral(newEngine(t), problem)
			f.Model = g.Model
			at, p := sdptest.Point{Variables: f.vector(f.M), X: sdptest.Symmetric(f.random()), Y: sdptest.Symmetric(f.random())}, g.NewPoint()
			g.SetPoint(p, sdlcp.Point[float64]{Layout: g.Layout, Variables: at.Variables, X: f.full(at.X), Y: f.full(at.Y)})
			old, sides, r := f.vector(problem.K()), sdptest.LeftSides(problem, at), g.NewResiduals()
			got := slices.Clone(old)
			g.Subtract(got, p)
			q := g.Measure(p, r, g.NewFull())
			for k, side := range sides {
				f.near("what is left", got[k], old[k]-side)
				f.near("a residual", r.Dual[k], problem.RHS[k]-side)
			}
			scale := 1 + floats.Norm(problem.RHS, math.Inf(1))
			f.near("the equations' error", q.DIMACS[sdlcp.DualEquations].Float64(), floats.Distance(problem.RHS, sides, 2)/scale)
			f.near("the complementarity", q.DIMACS[sdlcp.Complementarity].Float64(), sdptest.Inner(at.X, at.Y)/scale)
		})
	}
}

package verify_test

import (
	"fmt"
	"go/build"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const tolerance = 1e-8

func newTeam(t *testing.T) *parallel.Team {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return team
}

// entriesOf lists the nonzero entries of a whole matrix that its blocks have room for.
func entriesOf(blocks []sdlcp.Block, a *mat.Dense) (f sdlcp.Sparse) {
	frame := &sdlcp.Conic{Blocks: blocks}
	for _, entry := range sdlcp.AllEntries[float64](blocks) {
		entry.Value = sdptest.View(frame, a, int(entry.Block)).At(int(entry.Row), int(entry.Col))
		if entry.Value != 0 {
			f = append(f, entry)
		}
	}
	return f
}

// measure runs the verifier for the problem's kind, and checks that it leaves the point alone.
func measure(t *testing.T, problem sdlcp.Problem, at sdptest.Point) (v verify.Verdict) {
	t.Helper()
	e, blocks := linalg.NewEngine(linalg.Float64(kernel.Default()), newTeam(t)), problem.Structure()
	l := sdlcp.NewLayout(blocks, []sdlcp.Sparse{sdlcp.AllEntries[float64](blocks)})
	p := sdlcp.NewPoint[float64](l, problem.M())
	copy(p.Variables, at.Variables)
	entriesOf(blocks, at.X).AddTo(e, l, p.X, 1)
	entriesOf(blocks, at.Y).AddTo(e, l, p.Y, 1)
	sdlcp.Mirror(e, l, p.X)
	sdlcp.Mirror(e, l, p.Y)
	before, work := slices.Concat(p.Variables, p.X, p.Y), slices.Repeat([]float64{math.NaN()}, l.Size)
	switch given := problem.(type) {
	case *sdlcp.Conic:
		v = verify.Conic(e, given, verify.Dense(p), tolerance, work)
	case *sdlcp.General:
		v = verify.General(e, given, verify.Dense(p), tolerance, work)
	}
	if slices.Compare(before, slices.Concat(p.Variables, p.X, p.Y)) != 0 {
		t.Error("the verifier changed the point")
	}
	return v
}

// randomPoint returns one whose X and Y have the given least eigenvalues.
func randomPoint(rng *rand.Rand, problem sdlcp.Problem, leastOfX, leastOfY float64) sdptest.Point {
	frame := &sdlcp.Conic{Blocks: problem.Structure()}
	matrix := func(least float64) *mat.Dense {
		f := sdlcp.AllEntries[float64](frame.Blocks)
		for k := range f {
			f[k].Value = rng.NormFloat64()
		}
		a := sdptest.Dense(frame, slices.Values(f))
		a.Add(a, sdptest.Sum(sdptest.Term{Weight: least - sdptest.LeastEigenvalue(a), Matrix: sdptest.Identity(frame.N())}))
		return a
	}
	at := sdptest.Point{X: matrix(leastOfX), Y: matrix(leastOfY)}
	for range problem.M() {
		at.Variables = append(at.Variables, rng.NormFloat64())
	}
	return at
}

// leastEigenvalues put X and Y inside and outside their cones.
var leastEigenvalues = [][2]float64{{1, 0.5}, {-0.25, 1}, {0.01, -2}, {-3, -0.001}}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-11*(1+math.Abs(want)) }

func checkErrors(t *testing.T, v verify.Verdict, want [6]float64) {
	t.Helper()
	worst := 0.0
	for i, err := range v.DIMACS {
		if !near(err.Float64(), want[i]) {
			t.Errorf("error %d is %g, want %g", i+1, err.Float64(), want[i])
		}
		worst = max(worst, math.Abs(want[i]))
	}
	if !near(math.Exp(v.LogBound), worst) {
		t.Errorf("the bound is %g, and the largest error %g", math.Exp(v.LogBound), worst)
	}
}

func TestErrorsOfAnSDPEqualTheirDefinitions(t *testing.T) {
	for name, recipe := range sdptest.Recipes() {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			p, _ := recipe.Planted(rng)
			for _, least := range leastEigenvalues {
				at := randomPoint(rng, p, least[0], least[1])
				v := measure(t, p, at)
				checkErrors(t, v, sdptest.Errors(p, at))
				primal := mat.Dot(mat.NewVecDense(p.M(), p.Cost), mat.NewVecDense(p.M(), at.Variables))
				dual := sdptest.Inner(sdptest.Dense(p, slices.Values(p.F[0])), at.Y)
				if !near(v.PrimalObjective.Float64(), primal) || !near(v.DualObjective.Float64(), dual) {
					t.Errorf("the objectives are %v and %v, want %g and %g", v.PrimalObjective, v.DualObjective, primal, dual)
				}
			}
		})
	}
}

func TestErrorsOfAGeneralProblemEqualTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, recipe := range []sdptest.Monotone{
		{Blocks: sdptest.Blocks(4)}, {Blocks: sdptest.Blocks(-5), Free: 1}, {Blocks: sdptest.Blocks(3, -2, 1, 2), Free: 3, Mixed: true},
	} {
		p, _ := recipe.Planted(rng)
		for _, least := range leastEigenvalues {
			at := randomPoint(rng, p, least[0], least[1])
			residual, scale := 0.0, 1.0
			for k, side := range sdptest.LeftSides(p, at) {
				residual = math.Hypot(residual, side-p.RHS[k])
				scale = max(scale, 1+math.Abs(p.RHS[k]))
			}
			v := measure(t, p, at)
			checkErrors(t, v, [6]float64{
				sdlcp.DualEquations: residual / scale, sdlcp.Complementarity: sdptest.Inner(at.X, at.Y) / scale,
				sdlcp.PrimalCone: max(0, -least[0]) / scale, sdlcp.DualCone: max(0, -least[1]) / scale,
			})
			if !v.PrimalObjective.IsNaN() || !v.DualObjective.IsNaN() {
				t.Error("a general problem has objectives")
			}
		}
	}
}

// dentedBlocks are those of dented.
var dentedBlocks = sdptest.Blocks(-3, 3)

// dented returns X and Y with X·Y = 0, which are semidefinite but for one eigenvalue, −depth, at the given error's side.
// In the block, the diagonal does not show a small one.
func dented(side int, inBlock bool, depth float64) sdptest.Point {
	at := sdptest.Point{Variables: []float64{0.5, -1}, X: mat.NewDense(6, 6, nil), Y: mat.NewDense(6, 6, nil)}
	add := func(a *mat.Dense, eigenvalue float64, entries ...float64) {
		v := mat.NewVecDense(6, entries)
		a.RankOne(a, eigenvalue/mat.Dot(v, v), v, v)
	}
	add(at.X, 1, 1, 0, 0, 0, 0, 0)
	add(at.Y, 2, 0, 1, 0, 0, 0, 0)
	add(at.X, 3, 0, 0, 0, 1, 2, 2)
	add(at.Y, 1, 0, 0, 0, 2, 1, -2)
	a := map[int]*mat.Dense{sdlcp.PrimalCone: at.X, sdlcp.DualCone: at.Y}[side]
	if inBlock {
		add(a, -depth, 0, 0, 0, 2, -2, 1)
	} else {
		add(a, -depth, 0, 0, 1, 0, 0, 0)
	}
	return at
}

// problemsThrough returns an SDP and a general problem whose equations the point meets.
func problemsThrough(at sdptest.Point) []sdlcp.Problem {
	rng, m := rand.New(rand.NewPCG(5, 6)), len(at.Variables)
	p := sdptest.Recipe{Blocks: dentedBlocks, M: m, Textures: []sdptest.Texture{sdptest.Full}}.Constraints(rng)
	constant, minusCost := sdptest.Residuals(p, at)
	p.F[0] = entriesOf(p.Blocks, constant)
	for i, c := range minusCost {
		p.Cost[i] = -c
	}
	g, _ := sdptest.Monotone{Blocks: dentedBlocks, Free: m}.Planted(rng)
	g.RHS = sdptest.LeftSides(g, at)
	return []sdlcp.Problem{p, g}
}

func TestMeetingTheEquationsOutsideAConeIsNotEnough(t *testing.T) {
	for _, side := range []int{sdlcp.PrimalCone, sdlcp.DualCone} {
		for _, inBlock := range []bool{false, true} {
			// The scales of these problems are below 10.
			for _, depth := range []float64{0, tolerance / 10, 10 * tolerance, 1e-4, 5} {
				at := dented(side, inBlock, depth)
				for _, problem := range problemsThrough(at) {
					what := fmt.Sprintf("%T, error %d, in the block %v, depth %g", problem, side+1, inBlock, depth)
					v := measure(t, problem, at)
					if within := v.LogBound <= math.Log(tolerance); within != (depth < tolerance) {
						t.Errorf("%s: the bound is %g", what, math.Exp(v.LogBound))
					}
					for i, err := range v.DIMACS {
						if i != side && !(math.Abs(err.Float64()) < tolerance) {
							t.Errorf("%s: error %d is %v too", what, i+1, err)
						}
					}
				}
			}
		}
	}
}

func TestAPointThatIsNotFiniteIsNeverWithinTheTolerance(t *testing.T) {
	for _, problem := range problemsThrough(dented(sdlcp.PrimalCone, true, 0)) {
		for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
			for name, spoil := range map[string]func(sdptest.Point){
				"a variable":   func(at sdptest.Point) { at.Variables[1] = bad },
				"X's lone row": func(at sdptest.Point) { at.X.Set(2, 2, bad) },
				"Y's block":    func(at sdptest.Point) { at.Y.Set(3, 5, bad) },
			} {
				at := dented(sdlcp.PrimalCone, true, 0)
				spoil(at)
				if v := measure(t, problem, at); v.LogBound <= math.Log(tolerance) {
					t.Errorf("%T: a point with %g in %s passes", problem, bad, name)
				}
			}
		}
	}
}

// cancelling returns problems that x = (s + 1, s), X = 0 and Y = 1 solve exactly, whatever s is.
func cancelling() []sdlcp.Problem {
	one, minusOne, difference := sdlcp.Sparse{{Value: 1}}, sdlcp.Sparse{{Value: -1}}, sdlcp.Sparse{{Value: 1}, {Col: 1, Value: -1}}
	return []sdlcp.Problem{
		&sdlcp.Conic{Blocks: sdptest.Blocks(1), Cost: []float64{1, -1}, F: []sdlcp.Sparse{one, one, minusOne}},
		&sdlcp.General{
			Blocks: sdptest.Blocks(1), Free: 2, RHS: []float64{2},
			P: []sdlcp.Sparse{one}, Q: []sdlcp.Sparse{one}, B: []sdlcp.Sparse{difference},
		},
	}
}

func TestDoubtGrowsWithHugeEntries(t *testing.T) {
	for _, problem := range cancelling() {
		for _, size := range []float64{1, 1e4, 1e10, 1e15} {
			at := sdptest.Point{Variables: []float64{size + 1, size}, X: mat.NewDense(1, 1, nil), Y: mat.NewDense(1, 1, []float64{1})}
			v := measure(t, problem, at)
			if !v.DIMACS.Worst().IsZero() {
				t.Fatalf("%T, size %g: the errors of an exact solution are %v", problem, size, v.DIMACS)
			}
			if roundings := math.Exp(v.LogDoubt) / (size * 0x1p-52); !(0.1 < roundings && roundings < 2) {
				t.Errorf("%T, size %g: the doubt is %g roundings of the entries", problem, size, roundings)
			}
			if within := v.LogBound <= math.Log(tolerance); within != (size < 1/tolerance) {
				t.Errorf("%T, size %g: the bound is %g", problem, size, math.Exp(v.LogBound))
			}
		}
	}
}

func TestTheVerifierImportsNoneOfTheSolver(t *testing.T) {
	const internal = "github.com/sdlcpsolve/sdlcpsolve/internal/"
	reached := []string{"check/verify"}
	for i := 0; i < len(reached); i++ {
		pkg, err := build.ImportDir(filepath.Join("..", "..", reached[i]), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range pkg.Imports {
			name, ours := strings.CutPrefix(path, internal)
			if strings.HasPrefix(path+"/", internal+"solver/") {
				t.Errorf("%s imports %s", reached[i], name)
			} else if ours && !slices.Contains(reached, name) {
				reached = append(reached, name)
			}
		}
	}
	if !slices.Contains(reached, "linalg/kernel") {
		t.Errorf("the imports were not followed: found only %v", reached)
	}
}

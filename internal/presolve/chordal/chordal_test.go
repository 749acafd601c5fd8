package chordal

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const testOrder = 130

// fixture is a problem that is split whatever its size.
type fixture struct {
	e            *linalg.Engine[float64]
	rng          *rand.Rand
	whole, split *sdlcp.Conic
	cover        *Cover
	layout       *sdlcp.Layout
}

func newFixture(t *testing.T, seed uint64) fixture {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	f := fixture{e: linalg.NewEngine(linalg.Float64(kernel.Default()), team), rng: rand.New(rand.NewPCG(seed, 5))}
	f.whole = sdptest.NearlyATree(f.rng, testOrder, 7)
	nodes := newForest(supernodal.Analyze(testOrder, supernodal.Edges(testOrder, dataPositions(f.whole, 1)), func() {}))
	nodes.merge(isCheaperMerged)
	f.cover = newCover(f.whole, map[int]*forest{1: nodes})
	f.split = f.cover.Split(f.whole)
	f.layout = sdlcp.NewLayout(f.split.Blocks, f.split.F)
	if f.cover.Count() < 10 {
		t.Fatalf("only %d cliques", f.cover.Count())
	}
	return f
}

// feasible returns a point of the split problem with a random x, the X that it gives, and Y = 0.
func (f fixture) feasible() sdlcp.Point[float64] {
	p := sdlcp.NewPoint[float64](f.layout, f.split.M())
	f.split.F[0].AddTo(f.e, f.layout, p.X, -1)
	for i := range p.Variables {
		p.Variables[i] = f.rng.NormFloat64()
		f.split.F[i+1].AddTo(f.e, f.layout, p.X, p.Variables[i])
	}
	sdlcp.Mirror(f.e, f.layout, p.X)
	return p
}

func (f fixture) joined(p sdlcp.Point[float64]) sdptest.Point {
	return sdptest.PointOf(f.whole, f.cover.Join(p.Solution(f.e), precision.Float64, false))
}

func TestTheSharesOfXAddUpToTheWhole(t *testing.T) {
	for seed := range uint64(4) {
		f := newFixture(t, seed)
		if residual, _ := sdptest.Residuals(f.whole, f.joined(f.feasible())); mat.Norm(residual, 2) > 1e-12 {
			t.Errorf("X misses its equations by %g", mat.Norm(residual, 2))
		}
	}
}

// Near a solution Y has low rank, and may lie just outside its cone.
func TestTheCompletionKeepsThePatternAndTheLeastEigenvalue(t *testing.T) {
	for seed, shift := range []float64{1, 1e-9, 0, -1e-9} {
		f := newFixture(t, uint64(seed))
		p := f.feasible()
		factor := mat.NewDense(testOrder, 2, nil)
		factor.Apply(func(int, int, float64) float64 { return f.rng.NormFloat64() }, factor)
		y := sdptest.Sum(sdptest.Term{Weight: 1, Matrix: sdptest.Times(factor, factor.T())}, sdptest.Term{Weight: shift, Matrix: sdptest.Identity(testOrder)})
		for k := range f.cover.cliques {
			for i, row := range k.rows {
				for j, col := range k.rows {
					if at := f.layout.Offset(k.block, int32(i), int32(j)); at >= 0 {
						p.Y[at] = y.At(int(row), int(col))
					}
				}
			}
		}
		completed := mat.DenseCopyOf(sdptest.View(f.whole, f.joined(p).Y, 1))
		if least := sdptest.LeastEigenvalue(completed); least < min(shift, 0)-1e-12 {
			t.Errorf("shift %g: the least eigenvalue is %g", shift, least)
		}
		for row, col := range dataPositions(f.whole, 1) {
			if got, want := completed.At(int(row), int(col)), y.At(int(row), int(col)); got != want {
				t.Fatalf("entry (%d, %d) is %g, want %g", row, col, got, want)
			}
		}
	}
}

func TestOnlyALargeSparseBlockIsSplit(t *testing.T) {
	complete := sdptest.Lovasz(LeastOrder, func(int, int) bool { return false })
	for name, c := range map[string]struct {
		problem   *sdlcp.Conic
		mostFlops float64
		want      bool
	}{
		"a path": {sdptest.Path(LeastOrder), math.Inf(1), true}, "a short path": {sdptest.Path(LeastOrder - 1), math.Inf(1), false},
		"a path at too high a cost": {sdptest.Path(LeastOrder), 1000, false}, "a dense block": {complete, math.Inf(1), false},
	} {
		if got := Choose(c.problem, nil, c.mostFlops, func() {}) != nil; got != c.want {
			t.Errorf("%s: split is %v", name, got)
		}
	}
}

// Only then does a completion of the real form stand for a Hermitian matrix. Real data alone would give two paths that never meet.
func TestTheCliquesOfARealFormHoldBothRowsOfEachComplexOne(t *testing.T) {
	const n = LeastOrder
	problem := sdptest.Path(2 * n)
	problem.F[0] = slices.DeleteFunc(problem.F[0], func(e sdlcp.Entry) bool { return e.Col == n })
	for k := range Choose(problem, []int{0}, math.Inf(1), func() {}).cliques {
		for _, row := range k.rows {
			if !slices.Contains(k.rows, (row+n)%(2*n)) {
				t.Fatalf("the clique %v has row %d without its twin", k.rows, row)
			}
		}
	}
}

func TestAnOpenYListsItsWholePattern(t *testing.T) {
	for _, c := range []struct {
		order int
		asked bool
	}{{sdlcp.MostCompleted + 1, false}, {LeastOrder, true}} {
		problem := sdptest.Path(c.order)
		cover := Choose(problem, nil, math.Inf(1), func() {})
		if cover.LeavesOpen() == c.asked {
			t.Errorf("order %d: LeavesOpen is %v", c.order, c.asked)
		}
		point := sdlcp.OnlyVariables(make([]number.Number, cover.Split(problem).M()))
		point.Y = slices.Values([]entry{{Value: number.Of(1)}})
		got, want := map[[2]int32]bool{}, map[[2]int32]bool{}
		for e := range cover.Join(point, precision.Float64, c.asked).Y {
			got[[2]int32{e.Row, e.Col}] = true
		}
		for k := range cover.cliques {
			for i, row := range k.rows {
				for _, col := range k.rows[i:] {
					want[[2]int32{row, col}] = true
				}
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("order %d: Y lists %d entries, and the cliques have %d", c.order, len(got), len(want))
		}
	}
}

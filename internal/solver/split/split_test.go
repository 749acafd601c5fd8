package split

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

func newMethod(t *testing.T, p *sdlcp.Conic) *Method[float64] {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	plan := NewPlan(model.New(e, p, sdlcp.NewLayout(p.Blocks, p.F)), p)
	plan.Analyse(math.Inf(1))
	return plan.New()
}

func everyCone(t *testing.T, rng *rand.Rand) *Method[float64] {
	t.Helper()
	blocks := slices.Concat(sdptest.Blocks(-4, 3, 15, 20), sdptest.SecondOrder(2, 5, 3))
	p, _ := sdptest.Recipe{Blocks: blocks, M: 6, Textures: []sdptest.Texture{sdptest.Full}}.Planted(rng)
	return newMethod(t, p)
}

func randomVector(rng *rand.Rand, length int) []float64 {
	v := make([]float64, length)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// leastEigenvalue is the least over all the cones.
func leastEigenvalue(m *Method[float64], packed []float64) float64 {
	s, full := m.plan.space, m.plan.model.NewFull()
	m.projector.unpackAll(m.e, s, full, packed)
	least := slices.Min(full[:s.Scalar])
	for k := range s.Cones.Count() {
		v := full[s.Scalar:][s.Cones[k]:s.Cones[k+1]]
		least = min(least, v[0]-floats.Norm(v[1:], 2))
	}
	for _, c := range s.Components {
		block := mat.NewDense(c.N, c.Stride, full[c.At:][:c.N*c.Stride]).Slice(0, c.N, 0, c.N)
		least = min(least, sdptest.LeastEigenvalue(mat.DenseCopyOf(block)))
	}
	return least
}

// By Moreau's theorem, X is the projection of V exactly when X and X − V lie in the cone and are orthogonal.
func TestProjectionDecomposesIntoOrthogonalMembers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	m := everyCone(t, rng)
	for _, shift := range []float64{-20, -1, 0, 1, 20} {
		v, x := randomVector(rng, len(m.scratch)), make([]float64, len(m.scratch))
		addIdentity(m.plan.model, m.plan.space, v, shift)
		m.projector.project(x, v, true)
		y := floats.SubTo(v, x, v)
		if least := min(leastEigenvalue(m, x), leastEigenvalue(m, y)); least < -1e-12 || math.Abs(floats.Dot(x, y)) > 1e-11 {
			t.Errorf("shift %g: the least eigenvalue is %g, and X•Y is %g", shift, least, floats.Dot(x, y))
		}
	}
}

func TestTheDerivativeIsRightToSecondOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	m := everyCone(t, rng)
	const distance = 1e-6
	for _, shift := range []float64{-20, -1, 1, 20} {
		v := randomVector(rng, len(m.scratch))
		linear, exact := make([]float64, len(v)), make([]float64, len(v))
		addIdentity(m.plan.model, m.plan.space, v, shift)
		m.projector.project(exact, v, true)
		floats.AddScaled(v, distance, randomVector(rng, len(v)))
		m.projector.project(linear, v, false)
		m.projector.project(exact, v, true)
		if miss := floats.Distance(linear, exact, 2); miss > 1000*distance*distance {
			t.Errorf("shift %g: the derivative misses by %g", shift, miss)
		}
	}
}

func TestMostStepsNeedNoEigendecompositionAndNoneAllocates(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	m := newMethod(t, sdptest.Lovasz(60, func(int, int) bool { return rng.Float64() < 0.5 }))
	m.Sweep(math.Inf(-1), math.Inf(1))
	if allocations := testing.AllocsPerRun(10, m.step); allocations > 0 {
		t.Errorf("a step allocates %g times", allocations)
	}
	exact, steps := 0, 0
	for ; !m.meets(math.Log(1e-8)) && steps < 1000; steps++ {
		m.step()
		if m.current.exact {
			exact++
		}
	}
	if steps == 1000 || 5*exact > steps {
		t.Errorf("%d steps, of which %d were exact", steps, exact)
	}
}

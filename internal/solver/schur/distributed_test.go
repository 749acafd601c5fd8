//go:build mpi

package schur

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid/scalapack"
)

var world *scalapack.World

// Under mpirun the first process runs the tests, and the others assist it.
func TestMain(m *testing.M) {
	world = scalapack.Join()
	os.Exit(world.Work(m.Run, func() { Assist(world, Blanks{blank, blank}) }))
}

func blank(m *model.Model[float64]) Scaling[float64] {
	cones := coneMaps{scalar: m.Scalar, cones: m.Cones}
	for k := range m.Cones.Count() {
		size := m.Cones[k+1] - m.Cones[k]
		cones.matrices = append(cones.matrices, make([]float64, size*size))
	}
	return Scaling[float64]{Hessian: cone.NewHessian[float64](m.Layout), Unsymmetric: []cone.Unsymmetric[float64]{cones}, Blocks: congruence{m.NewFull()}}
}

func onWorld(problem *sdlcp.Conic, m *model.Model[float64]) Plan[float64] {
	return distributedPlan{densePlan[float64]{m}, problem, world}
}

func TestDistributedMatrixIsInverted(t *testing.T) {
	const block = grid.BlockSize
	rng := rand.New(rand.NewPCG(1, 2))
	problems := everyStructure(rng)
	for _, m := range []int{1, block - 1, block, block + 1, 2 * block, 3*block + 1, 6*block + 1} {
		problems[fmt.Sprint("chain of ", m)] = chain(int32(m))
		// The rows of the diagonal block are full terms.
		recipe := sdptest.Recipe{Blocks: sdptest.Blocks(50, -20), M: m, Textures: []sdptest.Texture{sdptest.Full}}
		problems[fmt.Sprint("full, of ", m)] = recipe.Constraints(rng)
		if m > 1 {
			problems[fmt.Sprint("bordered chain of ", m)] = withEqualities(withDenseRows(chain(int32(m))))
		}
	}
	for name, problem := range problems {
		t.Run(name, func(t *testing.T) {
			m := newModel(t, problem)
			checkInversion(t, problem, m, onWorld(problem, m))
		})
	}
}

// lone returns the matrix Σ d_k·a_k·a_kᵀ of two variables, for a = (1, 1) and (1, −1).
func lone(t *testing.T) *Symmetric[float64] {
	t.Helper()
	second := sdlcp.Entry{Row: 1, Col: 1, Value: 1}
	problem := &sdlcp.Conic{Blocks: sdptest.Blocks(-2), Cost: make([]float64, 2), F: []sdlcp.Sparse{nil, {{Value: 1}, second}, {{Value: 1}, second}}}
	problem.F[2][1].Value = -1
	m := newModel(t, problem)
	return NewSymmetric(m, onWorld(problem, m))
}

func loneScaling(d float64) Scaling[float64] {
	return Scaling[float64]{Hessian: cone.Hessian[float64]{Diagonal: []float64{1, d}, Vectors: make([]float64, 2)}, Blocks: congruence{make([]float64, 2)}}
}

func TestDistributedCholeskyLiftsWhatRoundingMadeIndefinite(t *testing.T) {
	s := lone(t)
	if !s.Factor(loneScaling(-1e-11)) {
		t.Fatal("the factorisation failed")
	}
	x := []float64{2, 2}
	s.Left(x)
	s.Right(x)
	if !floats.EqualApprox(x, []float64{1, 1}, 1e-4) {
		t.Errorf("x = %v, want 1, 1", x)
	}
}

func TestDistributedFactorisationsRefuseWhatIsBeyondRounding(t *testing.T) {
	s := lone(t)
	for _, d := range []float64{-0.1, math.NaN(), math.Inf(1)} {
		if s.Factor(loneScaling(d)) {
			t.Errorf("d = %g was factored", d)
		}
	}
	if NewUnsymmetric(s).Factor(loneScaling(math.NaN())) {
		t.Error("LU accepted a matrix that is not one of numbers")
	}
}

package sparselu

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// random returns a matrix with a large entry in each row and column, mostly off the diagonal, and a few more.
func random(rng *rand.Rand, n int) (linalg.Sparse[float64], *mat.Dense) {
	sparse, dense := linalg.NewSparse[float64](n, 0), mat.NewDense(n, n, nil)
	for i, large := range rng.Perm(n) {
		for range 2 {
			dense.Set(i, rng.IntN(n), rng.Float64())
		}
		dense.Set(i, large, 3)
		for j, value := range dense.RawRowView(i) {
			if value != 0 {
				sparse.Append(int32(j), value)
			}
		}
		sparse.EndRow()
	}
	return sparse, dense
}

func TestFactorsSolveAndKeepToTheirPlan(t *testing.T) {
	team := parallel.NewTeam(1)
	defer team.Close()
	e, rng := linalg.NewEngine(linalg.Float64(kernel.Default()), team), rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 7, 60, 300} {
		a, dense := random(rng, n)
		plan := NewPlan(linalg.Sparse[struct{}]{Start: a.Start, Index: a.Index, Value: make([]struct{}, a.Nonzeros())}, func() {})
		f := New(e, plan)
		// A failure leaves nothing behind.
		if f.Factor(linalg.Sparse[float64]{Start: a.Start, Index: a.Index, Value: make([]float64, a.Nonzeros())}) || !f.Factor(a) {
			t.Fatalf("order %d: zero is regular, or the matrix is not", n)
		}
		want, x := make([]float64, n), make([]float64, n)
		for i := range want {
			want[i] = rng.NormFloat64()
		}
		mat.NewVecDense(n, x).MulVec(dense, mat.NewVecDense(n, want))
		f.Solve(x)
		if entries := f.lower.Nonzeros() + f.upper.Nonzeros(); !floats.EqualApprox(x, want, 1e-11) || int64(entries) > plan.Entries {
			t.Errorf("order %d: an error of %g, with %d entries for %d planned", n, floats.Distance(x, want, 2), entries, plan.Entries)
		}
	}
}

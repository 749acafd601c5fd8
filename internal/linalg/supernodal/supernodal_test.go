package supernodal

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func cliquesOf(lists [][]int) Cliques {
	cliques := linalg.NewSparse[struct{}](len(lists), 0)
	for _, list := range lists {
		for _, i := range list {
			cliques.Append(int32(i), struct{}{})
		}
		cliques.EndRow()
	}
	return cliques
}

func grid(side int) (lists [][]int) {
	for i := range side * side {
		lists = append(lists, []int{i, (i + side) % (side * side)}, []int{i, i/side*side + (i+1)%side})
	}
	return lists
}

// arrow has cliques of the given size that share only their last members.
func arrow(count, size, shared int) (lists [][]int) {
	for c := range count {
		var list []int
		for k := range size {
			list = append(list, shared+c*size+k)
		}
		for k := range shared {
			list = append(list, k)
		}
		lists = append(lists, list)
	}
	return lists
}

func scattered(rng *rand.Rand, n, count, size int) (lists [][]int) {
	for range count {
		lists = append(lists, rng.Perm(n)[:rng.IntN(size+1)])
	}
	return lists
}

func TestOrderingAvoidsFill(t *testing.T) {
	if s := Analyze(3+2000*4, cliquesOf(arrow(2000, 4, 3)), func() {}); s.HeadEntries > 2000*(6+12) || len(s.Order)-s.Head > 20 {
		t.Errorf("an arrow filled in: %d entries and a tail of %d", s.HeadEntries, len(s.Order)-s.Head)
	}
	// In its natural order, this torus takes 2·50 entries a row.
	if s := Analyze(2500, cliquesOf(grid(50)), func() {}); s.HeadEntries+(2500-s.Head)*(2500-s.Head)/2 > 45*2500 {
		t.Errorf("a grid has %d entries and a tail of %d", s.HeadEntries, 2500-s.Head)
	}
}

func TestFactorAgainstDense(t *testing.T) {
	team := parallel.NewTeam(2)
	defer team.Close()
	e, rng := linalg.NewEngine(linalg.Float64(kernel.Default()), team), rand.New(rand.NewPCG(5, 6))
	for name, c := range map[string]struct {
		n     int
		lists [][]int
	}{
		"single": {1, nil}, "diagonal": {9, nil}, "dense": {40, arrow(1, 40, 0)}, "grid": {225, grid(15)},
		"thin arrow": {602, arrow(300, 2, 2)}, "thick arrow": {500, arrow(8, 50, 100)},
		"graph": {300, scattered(rng, 300, 1500, 2)}, "cliques": {400, scattered(rng, 400, 90, 12)},
	} {
		t.Run(name, func(t *testing.T) { checkFactor(t, e, rng, c.n, c.lists) })
	}
}

func checkFactor(t *testing.T, e *linalg.Engine[float64], rng *rand.Rand, n int, lists [][]int) {
	r, a := NewRows(e, AnalyzeRows(e, n, cliquesOf(lists))), mat.NewSymDense(n, nil)
	for _, list := range lists {
		for _, i := range list {
			for _, j := range list {
				a.SetSym(i, j, rng.NormFloat64())
			}
		}
	}
	load := func(diagonal float64) {
		clear(r.Values)
		for i := range n {
			a.SetSym(i, i, diagonal)
			for j := range i + 1 {
				if a.At(i, j) != 0 {
					r.Values[r.Locate(int32(i), int32(j))] = a.At(i, j)
				}
			}
		}
	}
	load(-1e-9)
	if r.Cholesky(e) {
		t.Fatal("an indefinite matrix was accepted")
	}
	load(4 * math.Sqrt(float64(n)))
	if !r.Cholesky(e) {
		t.Fatal("a definite matrix was refused")
	}

	x, half, got := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	var want mat.VecDense
	want.MulVec(a, mat.NewVecDense(n, x))
	r.MulVec(e, half, x)
	r.MulVecT(e, got, half)
	if !floats.EqualApprox(got, want.RawVector().Data, 1e-11) {
		t.Error("UᵀU·x is not A·x")
	}
	for row, i := range r.Order {
		got[row], half[row] = want.AtVec(int(i)), x[i]
	}
	r.Forward(e, got)
	r.Backward(e, got)
	if !floats.EqualApprox(got, half, 1e-11) {
		t.Error("the triangular solves do not undo A")
	}

	inverse, work := linalg.NewMatrix[float64](n, n), linalg.NewMatrix[float64](n, n)
	r.Invert(e, inverse, work)
	for i := range n {
		mat.Row(work.Row(i), i, a)
	}
	product := linalg.NewMatrix[float64](n, n)
	e.Multiply(product, 0, 1, inverse, work, linalg.Plain)
	r.Solve(e, product, 1, 2, work)
	for i := range n {
		product.Row(i)[i] -= 3
		if !(e.Norm(product.Row(i)) < 1e-12) {
			t.Fatalf("row %d of A⁻¹·A + 2·A⁻¹·A is off by %g", i, e.Norm(product.Row(i)))
		}
	}
}

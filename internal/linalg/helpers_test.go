package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// sizes straddle the vector lengths, tiles, panels and blocks.
var sizes = []int{1, 2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 23, 31, 32, 33, 47, 48, 49, 63, 64, 65, 97, 128, 193, 263}

// sizesFor adds an order of several panels, whose check is slow, for the largest team only.
func sizesFor(e *Engine[float64]) []int {
	if e.Threads() > 2 {
		return append([]int{600}, sizes...)
	}
	return sizes
}

func newTestEngine(tb testing.TB, set kernel.Set, threads int) *Engine[float64] {
	tb.Helper()
	team := parallel.NewTeam(threads)
	tb.Cleanup(team.Close)
	return NewEngine(Float64(set), team)
}

// onEveryEngine runs a test on each instruction set, and the fastest with several team sizes.
// The short form, which is for emulators, keeps only the fastest on one thread.
func onEveryEngine(t *testing.T, test func(t *testing.T, e *Engine[float64], rng *rand.Rand)) {
	sets := kernel.Available()
	run := func(set kernel.Set, threads int) {
		t.Run(fmt.Sprint(set, "x", threads), func(t *testing.T) {
			test(t, newTestEngine(t, set, threads), rand.New(rand.NewPCG(1, uint64(threads))))
		})
	}
	run(sets[len(sets)-1], 1)
	if testing.Short() {
		return
	}
	for _, set := range sets {
		run(set, 2)
	}
	run(sets[len(sets)-1], 5)
}

// random returns a view whose surroundings are NaN, so that reading past an edge shows.
func random(rng *rand.Rand, rows, cols int) Matrix[float64] {
	stride := cols + rng.IntN(3)
	m := Matrix[float64]{make([]float64, rows*stride+1), rows, cols, stride}
	for i := range m.Data {
		m.Data[i] = math.NaN()
	}
	for i := range rows {
		copy(m.Row(i), randomVector(rng, cols))
	}
	return m
}

func randomVector(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

func randomDefinite(rng *rand.Rand, n int) Matrix[float64] {
	a := random(rng, n, n)
	for i := range n {
		a.Set(i, i, 3*math.Sqrt(float64(n))+rng.Float64())
		for j := range i {
			a.Set(i, j, a.At(j, i))
		}
	}
	return a
}

func toGonum(m Matrix[float64]) *mat.Dense {
	d := mat.NewDense(m.Rows, m.Cols, nil)
	for i := range m.Rows {
		d.SetRow(i, m.Row(i))
	}
	return d
}

func column(x []float64) *mat.Dense { return mat.NewDense(len(x), 1, append([]float64(nil), x...)) }

func times(factors ...mat.Matrix) *mat.Dense {
	var product mat.Dense
	product.Product(factors...)
	return &product
}

func requireClose(t *testing.T, what string, got, want mat.Matrix, tolerance float64) {
	t.Helper()
	rows, cols := want.Dims()
	for i := range rows {
		for j := range cols {
			if !(math.Abs(got.At(i, j)-want.At(i, j)) <= tolerance) {
				t.Fatalf("%s, %d×%d: entry (%d,%d) is %g, want %g", what, rows, cols, i, j, got.At(i, j), want.At(i, j))
			}
		}
	}
}

func identity(n int) mat.Matrix {
	d := mat.NewDiagDense(n, nil)
	for i := range n {
		d.SetDiag(i, 1)
	}
	return d
}

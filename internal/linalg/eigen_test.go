package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

// withSpectrum returns a random symmetric matrix whose i-th eigenvalue is value(i).
func withSpectrum(rng *rand.Rand, n int, value func(i int) float64) *mat.Dense {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(toGonum(random(rng, n, n)))
	qr.QTo(&q)
	d := mat.NewDiagDense(n, nil)
	for i := range n {
		d.SetDiag(i, value(i))
	}
	return times(&q, mat.DenseCopyOf(d), q.T())
}

func fromFormula(n int, entry func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(n, n, nil)
	a.Apply(func(i, j int, _ float64) float64 { return entry(min(i, j), max(i, j)) }, a)
	return a
}

func hardEigenproblems(rng *rand.Rand, n int) map[string]*mat.Dense {
	tridiagonal := func(diagonal, off func(i int) float64) *mat.Dense {
		return fromFormula(n, func(i, j int) float64 { return [3]float64{diagonal(i), off(i), 0}[min(2, j-i)] })
	}
	constant := func(v float64) func(int) float64 { return func(int) float64 { return v } }
	return map[string]*mat.Dense{
		"random":    withSpectrum(rng, n, func(int) float64 { return 1e200 * rng.NormFloat64() }),
		"graded":    withSpectrum(rng, n, func(i int) float64 { return math.Pow(10, -20*float64(i)/float64(n)) }),
		"clustered": withSpectrum(rng, n, func(i int) float64 { return float64(i%3) + 1e-13*rng.Float64() }),
		"zero":      tridiagonal(constant(0), constant(0)),
		"identity":  tridiagonal(constant(1e-200), constant(0)),
		"ones":      fromFormula(n, func(int, int) float64 { return 1 }),
		"laplacian": tridiagonal(constant(2), constant(-1)),
		"glued wilkinson": tridiagonal(
			func(i int) float64 { return math.Abs(float64(i%21 - 10)) },
			func(i int) float64 { return math.Pow(1e-9, float64(i%21/20)) }),
	}
}

func TestEigen(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		for _, n := range []int{1, 2, 3, 5, 17, 20, 21, 41, 64, 97} {
			for name, a := range hardEigenproblems(rng, n) {
				checkEigen(t, e, rng, name, a)
			}
		}
	})
	rng := rand.New(rand.NewPCG(1, 2))
	checkEigen(t, newTestEngine(t, kernel.Default(), 2), rng, "large", toGonum(randomDefinite(rng, 480)))
}

func checkEigen(t *testing.T, e *Engine[float64], rng *rand.Rand, name string, a *mat.Dense) {
	t.Helper()
	n, _ := a.Dims()
	vectors, values := random(rng, n, n), make([]float64, n)
	for i := range n {
		copy(vectors.Row(i)[i:], a.RawRowView(i)[i:])
	}
	if !e.Eigen(e, vectors, values) || !slices.IsSorted(values) {
		t.Fatalf("%s, order %d: failed, or values %v are not sorted", name, n, values)
	}
	v, norm := toGonum(vectors), max(-values[0], values[n-1])
	requireClose(t, name+": V·Vᵀ", times(v, v.T()), identity(n), 2e-14)
	requireClose(t, name+": V·A·Vᵀ", times(v, a, v.T()), mat.NewDiagDense(n, values), 2e-14*norm)
}

func TestEigenRefusesNaN(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		for _, bad := range []float64{math.NaN(), math.Inf(1)} {
			a := randomDefinite(rng, 50)
			a.Set(3, 7, bad)
			if e.Eigen(e, a, make([]float64, 50)) {
				t.Errorf("an entry of %g was accepted", bad)
			}
		}
	})
}

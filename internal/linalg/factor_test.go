package linalg

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestCholesky(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		for _, n := range sizesFor(e) {
			u := randomDefinite(rng, n)
			a := toGonum(u)
			if !e.Cholesky(u) {
				t.Fatalf("order %d: a definite matrix was refused", n)
			}
			x, inverse := randomVector(rng, n), random(rng, n, n)
			b := column(x)
			e.SolveCholesky(u, x)
			requireClose(t, "A·x", times(a, column(x)), b, 1e-11)
			e.InvertCholesky(inverse, u, random(rng, n, n))
			requireClose(t, "A·A⁻¹", times(a, toGonum(inverse)), identity(n), 1e-12)
			u.ClearLower()
			requireClose(t, "UᵀU", times(toGonum(u).T(), toGonum(u)), a, 1e-12)

			for _, bad := range []float64{-1e-3, math.NaN()} {
				indefinite, i := randomDefinite(rng, n), rng.IntN(n)
				indefinite.Set(i, i, bad)
				if e.Cholesky(indefinite) {
					t.Fatalf("order %d: a diagonal entry of %g was accepted", n, bad)
				}
			}
		}
	})
}

func TestGuardedCholeskySolvesAConsistentSingularSystem(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		const n, rank = 70, 50
		g, u, floor := toGonum(random(rng, rank, n)), random(rng, n, n), make([]float64, n)
		a := times(g.T(), g)
		for i := range n {
			copy(u.Row(i), a.RawRowView(i))
			floor[i] = 1e-11 * a.At(i, i)
		}
		b := times(a, column(randomVector(rng, n)))
		x := mat.Col(nil, 0, b)
		if !e.GuardedCholesky(u, floor) {
			t.Fatal("the guard failed")
		}
		e.SolveCholesky(u, x)
		requireClose(t, "A·x", times(a, column(x)), b, 1e-7)
	})
}

func TestLU(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		for _, n := range sizesFor(e) {
			lu, pivots, x := random(rng, n, n), make([]int32, n), randomVector(rng, n)
			a, b := toGonum(lu), column(x)
			if !e.LU(lu, pivots) {
				t.Fatalf("order %d: a random matrix was called singular", n)
			}
			e.SolveLU(lu, pivots, x)
			requireClose(t, "A·x", times(a, column(x)), b, 1e-12*e.Norm(x))

			singular := random(rng, n, n)
			singular.ColRange(n/2, n/2+1).Clear()
			if e.LU(singular, pivots) {
				t.Fatalf("order %d: a zero column was accepted", n)
			}
		}
	})
}

func TestSolveTriangular(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e *Engine[float64], rng *rand.Rand) {
		for _, n := range sizes {
			for _, triangle := range []Triangle{Upper, UpperTransposed, UnitLower} {
				stored, full, unit := random(rng, n, n), mat.NewDense(n, n, nil), identity(n)
				for i := range n {
					e.Scale(stored.Row(i), 1/float64(n), stored.Row(i))
					stored.Set(i, i, 2+rng.Float64())
				}
				full.Apply(func(i, j int, _ float64) float64 {
					switch {
					case triangle == Upper && i <= j, triangle == UnitLower && i > j:
						return stored.At(i, j)
					case triangle == UpperTransposed && i >= j:
						return stored.At(j, i)
					}
					return unit.At(i, j)
				}, full)
				x := random(rng, n, 1+rng.IntN(300))
				b := toGonum(x)
				e.SolveTriangular(stored, triangle, x)
				requireClose(t, "T·X", times(full, toGonum(x)), b, 1e-12)
			}
		}
	})
}

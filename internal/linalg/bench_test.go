package linalg

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

// BenchmarkKernels times each routine with the copy that restores its input.
func BenchmarkKernels(b *testing.B) {
	for _, n := range []int{3, 10, 100, 500, 2000} {
		e, rng := newTestEngine(b, kernel.Default(), runtime.GOMAXPROCS(0)), rand.New(rand.NewPCG(1, 2))
		general, definite, work := NewMatrix[float64](n, n), NewMatrix[float64](n, n), NewMatrix[float64](n, n)
		general.CopyFrom(random(rng, n, n))
		definite.CopyFrom(randomDefinite(rng, n))
		pivots, values := make([]int32, n), make([]float64, n)
		for _, routine := range []struct {
			name string
			run  func()
		}{
			{"product", func() { e.Multiply(work, 0, 1, general, definite, Plain) }},
			{"cholesky", func() { work.CopyFrom(definite); e.Cholesky(work) }},
			{"lu", func() { work.CopyFrom(general); e.LU(work, pivots) }},
			{"triangular", func() { work.CopyFrom(general); e.SolveTriangular(definite, UpperTransposed, work) }},
			{"eigenvectors", func() { work.CopyFrom(definite); e.Eigen(e, work, values) }},
		} {
			b.Run(fmt.Sprint(routine.name, "/", n), func(b *testing.B) {
				routine.run()
				for b.Loop() {
					routine.run()
				}
			})
		}
	}
}

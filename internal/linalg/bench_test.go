package linalg_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// BenchmarkKernels times each routine with the copy that restores its input.
func BenchmarkKernels(b *testing.B) {
	benchmark(b, linalg.Float64(kernel.Default()), 3, 10, 100, 500, 820, 2000)
	benchmark(b, doubledouble.New(kernel.Default()), 3, 10, 100, 500)
	benchmark(b, bigfloat.New(200), 3, 10, 100, 500)
	benchmark(b, bigfloat.New(4000), 3, 10)
}

func benchmark[T any](b *testing.B, arithmetic linalg.Arithmetic[T], orders ...int) {
	team := parallel.NewTeam(runtime.GOMAXPROCS(0))
	defer team.Close()
	e := oracle[T]{Engine: linalg.NewEngine(arithmetic, team), rng: rand.New(rand.NewPCG(1, 2))}
	for _, n := range orders {
		b.Run(fmt.Sprint(e.Name(), "/", n), func(b *testing.B) {
			general, definite, work := linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](n, n)
			general.CopyFrom(e.matrix(n, n))
			definite.CopyFrom(e.definite(n))
			pivots, values := make([]int32, n), make([]T, n)
			for _, routine := range []struct {
				name string
				run  func()
			}{
				{"dots", func() { e.MulVec(values, 0, 1, general, definite.Row(0)) }},
				{"product", func() { e.Multiply(work, 0, 1, general, definite, linalg.Plain) }},
				{"cholesky", func() { work.CopyFrom(definite); e.Cholesky(work) }},
				{"lu", func() { work.CopyFrom(general); e.LU(work, pivots) }},
				{"triangular", func() { work.CopyFrom(general); e.SolveTriangular(definite, linalg.UpperTransposed, work) }},
				{"eigenvectors", func() { work.CopyFrom(definite); e.Eigen(e.Engine, work, values) }},
			} {
				b.Run(routine.name, func(b *testing.B) {
					routine.run()
					for b.Loop() {
						routine.run()
					}
				})
			}
		})
	}
}

package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// lanczosSteps bounds the size of the Krylov space.
	lanczosSteps = 64
	// lanczosWarmup steps bring out an outlying eigenvalue from a random start.
	lanczosWarmup = 10
	// lanczosStride is the number of steps over which progress is judged.
	lanczosStride = 3
	// An off-diagonal entry below lanczosBreakdown of the diagonal one is rounding: the Krylov space is invariant.
	lanczosBreakdown = 1e-14
	// Bisection is finer than the tolerance by the factor bisectionShare, so that its error does not pass for progress.
	bisectionShare = 8
	// scrambleFactor and scrambleStep make a linear congruential generator of full period in 64 bits.
	scrambleFactor, scrambleStep = 6364136223846793005, 1442695040888963407
)

// Operator is a symmetric matrix that is known by its products.
type Operator[T any] interface {
	// Apply sets dst to the matrix times x.
	Apply(e *Engine[T], dst, x []T)
}

// Lanczos estimates least eigenvalues. One serves one goroutine.
type Lanczos[T any] struct {
	basis, coefficients []T
	diagonal, squares   [lanczosSteps]float64
}

// Least estimates, from above, the least eigenvalue of a/unit, for an operator
// of order n. It stops when the estimate moves by less than tolerance, or is below enough.
func (l *Lanczos[T]) Least(e *Engine[T], n int, a Operator[T], unit T, tolerance, enough float64) float64 {
	steps := min(n, lanczosSteps)
	basis, coefficients := GrowMatrix(&l.basis, steps+1, n), memory.Grow(&l.coefficients, steps)
	// A fixed scrambled start keeps results reproducible.
	next, seed := basis.Row(0), uint64(n)
	for i := range next {
		seed = seed*scrambleFactor + scrambleStep
		next[i] = e.From(float64(int64(seed)) * 0x1p-63)
	}
	norm, estimate := e.Norm(next), math.Inf(1)
	for k := 1; ; k++ {
		e.Scale(next, e.Div(e.One, norm), next)
		next = basis.Row(k)
		a.Apply(e, next, basis.Row(k-1))
		for pass := range 2 {
			e.RowDots(coefficients, 0, 1, basis.RowRange(0, k), next)
			e.RowSum(next, e.One, e.MinusOne, basis.RowRange(0, k), coefficients, 1)
			if pass == 0 {
				l.diagonal[k-1] = e.Float(e.Div(coefficients[k-1], unit))
			}
		}
		norm = e.Norm(next)
		off := e.Float(e.Div(norm, unit))
		l.squares[k-1] = off * off
		exhausted := k == steps || !(off > lanczosBreakdown*math.Abs(l.diagonal[k-1]))
		if !exhausted && (k < lanczosWarmup-lanczosStride || k%lanczosStride != lanczosWarmup%lanczosStride) {
			continue
		}
		previous := estimate
		estimate = leastOfTridiagonal(l.diagonal[:k], l.squares[:k], tolerance/bisectionShare)
		if exhausted || estimate < enough || previous-estimate < tolerance {
			return estimate
		}
	}
}

// leastOfTridiagonal finds the least eigenvalue by bisection, from the diagonal
// and the squares of the off-diagonal. It is −∞ if they are not numbers.
func leastOfTridiagonal(diagonal, squares []float64, tolerance float64) float64 {
	low, high, above := math.Inf(1), math.Inf(1), 0.0
	for i, d := range diagonal {
		below := math.Sqrt(squares[i])
		low, high, above = min(low, d-above-below), min(high, d), below
	}
	if math.IsNaN(high - low) {
		return math.Inf(-1)
	}
	for high-low > tolerance+4*epsilon*(math.Abs(low)+math.Abs(high)) {
		middle := (low + high) / 2
		pivot := diagonal[0] - middle
		for i := 1; i < len(diagonal) && pivot > 0; i++ {
			pivot = diagonal[i] - middle - squares[i-1]/pivot
		}
		if pivot > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

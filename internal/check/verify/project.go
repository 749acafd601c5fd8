package verify

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

const (
	// projections is how often the centre is projected. The later ones remove the rounding of the first.
	projections = 3
	// Each trial of a lower bound on the Gram matrix's spectrum is levelStep of the last.
	levelStep = 1e-3
)

// projected moves a ball's centre onto the equations, and gives it a radius that encloses an exact solution.
// It reports false if it cannot prove the equations independent.
//
// For equations A·v = 0 with a residual r, the least correction has the norm ‖r‖/√λ_min(A·Aᵀ) at most.
func projected[T any](e *linalg.Engine[T], b ball[T], equations []linear) (ball[T], bool) {
	a, longest := linalg.NewSparse[T](len(equations), 0), 0
	for _, f := range equations {
		size := b.size(f)
		for _, t := range f {
			a.Append(int32(t.unknown), b.coefficient(e, t, size))
		}
		a.EndRow()
		longest = max(longest, len(f))
	}
	columns := a.Transposed(len(b.centre))
	gram, trace := gramOf(e, a, columns)
	level, ok := leastEigenvalue(e, gram, e.Mul(roundingOf(e, longest), trace))
	if !ok || !e.Cholesky(gram) {
		return b, false
	}
	b.centre = slices.Clone(b.centre)
	residual := make([]T, len(equations))
	for range projections {
		e.SparseRowDots(residual, 0, a, b.centre)
		e.SolveCholesky(gram, residual)
		e.Scale(residual, e.MinusOne, residual)
		e.SparseRowDots(b.centre, 1, columns, residual)
	}
	for i, f := range equations {
		value, bound := b.evaluate(e, f, b.size(f))
		residual[i] = e.Add(e.Abs(value), bound)
	}
	b.radius = e.Div(e.Norm(residual), e.Sqrt(level))
	return b, true
}

// gramOf returns A·Aᵀ and its trace.
func gramOf[T any](e *linalg.Engine[T], a, columns linalg.Sparse[T]) (gram linalg.Matrix[T], trace T) {
	gram = linalg.NewMatrix[T](a.Rows(), a.Rows())
	for i := 0; i < a.Rows() && !e.Halted(); i++ {
		index, value := a.Row(i)
		for t, col := range index {
			rows, entries := columns.Row(int(col))
			e.ScatterAxpy(gram.Row(i), rows, value[t], entries)
		}
		trace = e.Add(trace, gram.At(i, i))
	}
	return gram, trace
}

// leastEigenvalue returns a positive lower bound that holds for every matrix within the given distance of a.
func leastEigenvalue[T any](e *linalg.Engine[T], a linalg.Matrix[T], distance T) (level T, ok bool) {
	step := e.From(levelStep)
	for level = step; e.Less(distance, level) && !e.Halted(); level, step = e.Mul(level, step), e.Mul(step, step) {
		if exceeds(e, a, e.Add(level, distance)) {
			return level, true
		}
	}
	return distance, exceeds(e, a, e.Add(distance, distance))
}

package premise

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// A map of order denseOrder or less, or with more than sparseShare of its entries, is checked as a dense one.
	denseOrder, sparseShare = 200, 0.05
	// inverseIterations each double, at least, the weight of the most negative direction against any that is not negative.
	inverseIterations = 100
)

// checkSparse is checkDense on a sparse Cholesky factor.
func (c *checker) checkSparse(l explicitMap) error {
	e, n := c.e, l.order()
	pairs, matrix, sizes := linalg.NewSparse[struct{}](l.nonzeros, 2*l.nonzeros), linalg.NewSparse[float64](n, l.nonzeros), memory.Make[float64](n)
	rowOf := make([]int32, 0, n)
	for _, k := range l.equations {
		rowOf = append(rowOf, l.visit(k, func(i, j int32, value float64) {
			matrix.Append(j, value)
			sizes[i] += math.Abs(value)
			sizes[j] += math.Abs(value)
			if i != j {
				pairs.Append(i, struct{}{})
				pairs.Append(j, struct{}{})
				pairs.EndRow()
			}
		}))
		matrix.EndRow()
	}
	structure := supernodal.Analyze(n, pairs, e.Poll)
	if err := c.admit(structure.Size()); err != nil {
		return err
	}
	f := supernodal.NewFactor(e, structure)
	// isDefinite factors L + Lᵀ, with each diagonal entry raised by a share of its row's size.
	isDefinite := func(share float64) bool {
		clear(f.Values)
		for k, i := range rowOf {
			cols, values := matrix.Row(k)
			for t, j := range cols {
				f.Values[f.Locate(i, j)] += values[t]
			}
			diagonal := f.Locate(i, i)
			f.Values[diagonal] = 2*f.Values[diagonal] + share*sizes[i] + leastPivot
		}
		return f.Cholesky(e, nil)
	}
	if isDefinite(allowance) {
		return nil
	}
	// A share above 1 makes the diagonal dominant. The first that works is at most twice what is needed.
	for share := 2 * allowance; !isDefinite(share); share *= 2 {
		if share > 2 {
			return nil
		}
	}
	x, products, y := leastDirection(e, f, sizes), make([]float64, n), make([]float64, n)
	e.SparseRowDots(products, 1, matrix, x)
	for k, i := range rowOf {
		y[i] = products[k]
	}
	if !(e.Dot(x, y) < 0) {
		return nil
	}
	return l.refuse(x, y)
}

// leastDirection returns the eigenvector of a factored matrix's least eigenvalue, relative to a diagonal of weights.
func leastDirection(e *linalg.Engine[float64], f *supernodal.Factor[float64], weights []float64) []float64 {
	x, byRow := make([]float64, len(weights)), make([]float64, len(weights))
	for i := range x {
		// Any start will do that has no pattern.
		x[i] = math.Sin(float64(i+1) * float64(i+1))
	}
	for range inverseIterations {
		for row, i := range f.Order {
			byRow[row] = weights[i] * x[i]
		}
		f.Forward(e, byRow)
		f.Backward(e, byRow)
		e.Scale(byRow, 1/e.Norm(byRow), byRow)
		for row, i := range f.Order {
			x[i] = byRow[row]
		}
	}
	return x
}

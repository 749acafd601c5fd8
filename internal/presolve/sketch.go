package presolve

import (
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const (
	// A sketch has sketchWidth columns for each row, and is made only if it is no larger than the rows are.
	sketchWidth = 2
	// sketchMargin is the least eigenvalue of its Gram matrix that shows independence, far beyond any rounding.
	sketchMargin = 1e-10
)

// areClearlyIndependent spares the elimination a few long rows, on which it is slow. It adds their columns
// up into a small dense matrix, whose rows can be independent only if they are. It is false where it cannot tell.
func areClearlyIndependent[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], positions linalg.Sparse[struct{}], core []int) bool {
	n, width, entries := len(core), sketchWidth*len(core), 0
	for _, i := range core {
		entries += len(p.F[i+1])
	}
	if n*width > entries {
		return false
	}
	sketch, gram := linalg.NewMatrix[T](n, width), linalg.NewMatrix[T](n, n)
	for k, i := range core {
		e.Poll()
		row, norm := sketch.Row(k), p.F[i+1].Norm(e)
		if !(norm > 0) {
			return false
		}
		columns, _ := positions.Row(i)
		for t, col := range columns {
			at, _ := bits.Mul64(uint64(col)*hashMultiplier, uint64(width))
			row[at] = e.Add(row[at], p.F[i+1][t].Value)
		}
		e.Scale(row, e.From(1/norm), row)
	}
	e.Multiply(gram, 0, 1, sketch, sketch, linalg.TransposeB)
	for k := range n {
		gram.Set(k, k, e.Sub(gram.At(k, k), e.From(sketchMargin)))
	}
	return e.Cholesky(gram)
}

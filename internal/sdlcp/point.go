package sdlcp

import (
	"iter"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// Point is a triple (x, X, Y), with both triangles of the matrices in a Layout.
type Point[T any] struct {
	*Layout
	Variables, X, Y []T
	// Factored tells that X and Y have both passed a Cholesky factorisation.
	Factored bool
}

// Solution presents the point for writing out.
func (p Point[T]) Solution(e *linalg.Engine[T]) Solution {
	s := Solution{Variables: make([]number.Number, len(p.Variables)), X: p.entries(e, p.X), Y: p.entries(e, p.Y)}
	for i, x := range p.Variables {
		s.Variables[i] = e.Export(x)
	}
	return s
}

// entries lists the nonzero entries of a matrix.
func (p Point[T]) entries(e *linalg.Engine[T], all []T) iter.Seq[EntryOf[number.Number]] {
	return func(yield func(EntryOf[number.Number]) bool) {
		for block, shape := range p.blocks {
			for row := range int32(shape.Size) {
				cols, values := []int32{row}, all[p.Offset(int32(block), row, row):]
				if where := p.Place(int32(block), row); where.Component != InDiagonal {
					cols = p.Components[where.Component].Rows[where.Index:]
				}
				for k, col := range cols {
					entry := EntryOf[number.Number]{Block: int32(block), Row: row, Col: col, Value: e.Export(values[k])}
					if !entry.Value.IsZero() && !yield(entry) {
						return
					}
				}
			}
		}
	}
}

// AddTo adds weight·f to the upper triangle of a matrix in the layout, which must hold f.
func (f SparseOf[T]) AddTo(e *linalg.Engine[T], l *Layout, all []T, weight T) {
	for _, entry := range f {
		at := l.Offset(entry.Block, entry.Row, entry.Col)
		all[at] = e.Add(all[at], e.Mul(weight, entry.Value))
	}
}

// Mirror copies the upper triangle of a matrix in the layout to the lower.
func Mirror[T any](e *linalg.Engine[T], l *Layout, all []T) {
	for i := range l.Components {
		e.Mirror(MatrixOf(&l.Components[i], all))
	}
}

// Norm returns the Euclidean norm of the entries, to float64's accuracy.
func (f SparseOf[T]) Norm(e *linalg.Engine[T]) float64 {
	sum := 0.0
	for k := range f {
		sum += square(e.Float(f[k].Value))
	}
	return math.Sqrt(sum)
}

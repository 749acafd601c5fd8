package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// Point is a triple (x, X, Y), with both triangles of the matrices in a Layout.
type Point[T any] struct {
	*Layout
	Variables, X, Y []T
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

// Inner returns f•Y, and the sum of the magnitudes of its terms.
func (f SparseOf[T]) Inner(e *linalg.Engine[T], l *Layout, y []T) (inner, size T) {
	for _, entry := range f {
		term := e.Mul(entry.Value, y[l.Offset(entry.Block, entry.Row, entry.Col)])
		if entry.Row != entry.Col {
			term = e.Add(term, term)
		}
		inner, size = e.Add(inner, term), e.Add(size, e.Abs(term))
	}
	return inner, size
}

func square(x float64) float64 { return x * x }

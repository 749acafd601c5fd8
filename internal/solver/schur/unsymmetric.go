package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
)

// Unsymmetric is the Schur matrix of any scaling, stored in full and factored by LU.
type Unsymmetric[T any] struct {
	symmetric *Symmetric[T]
	e         *linalg.Engine[T]
	matrix    linalg.Matrix[T]
	pivots    []int32
	rowScale  []T
}

// NewUnsymmetric returns the matrix for the model of a symmetric one. If that is
// dense the two take turns with its storage, so factoring either voids the other.
func NewUnsymmetric[T any](s *Symmetric[T]) *Unsymmetric[T] {
	m, n := s.assembler.model, len(s.floor)
	u := &Unsymmetric[T]{symmetric: s, e: m.Engine, pivots: memory.Make[int32](n), rowScale: memory.Make[T](n)}
	if dense, ok := s.store.(*dense[T]); ok {
		u.matrix = dense.matrix
	} else {
		u.matrix = linalg.NewMatrix[T](n, n)
	}
	return u
}

// LUFlops estimates the cost of factoring one of the given order.
func LUFlops(order int) float64 { return 2 * denseFlops(order) }

func (u *Unsymmetric[T]) open(_ *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	rows := u.matrix.RowRange(begin, end)
	rows.Clear()
	return rows
}

func (*Unsymmetric[T]) store(int, linalg.Matrix[T]) {}

func (u *Unsymmetric[T]) edit(row int) linalg.Matrix[T] { return u.matrix.RowRange(row, row+1) }
func (u *Unsymmetric[T]) diagonal(row int) *T           { return &u.matrix.From(row, row)[0] }

// Factor assembles and factors the matrix, and reports whether that succeeded.
// It scales the rows, so that pivoting does not depend on the units of the constraints.
func (u *Unsymmetric[T]) Factor(scaling Scaling[T]) bool {
	e := u.e
	u.symmetric.assembler.assemble(u, scaling, bothTriangles)
	e.TransposeSquare(u.matrix)
	u.symmetric.border.attach(u, bothTriangles, u.rowScale)
	for i, noise := range u.rowScale {
		u.rowScale[i] = e.Sqrt(e.Div(e.Epsilon(), noise))
		e.Scale(u.matrix.Row(i), u.rowScale[i], u.matrix.Row(i))
	}
	return e.LU(u.matrix, u.pivots)
}

// Solve replaces x with M⁻¹·x.
func (u *Unsymmetric[T]) Solve(x []T) {
	u.symmetric.border.augment(x)
	u.symmetric.rows.apply(x)
	u.e.MulEach(x, x, u.rowScale)
	u.e.SolveLU(u.matrix, u.pivots, x)
	u.symmetric.rows.undo(x)
}

package cone

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Lyapunov undoes the semidefinite cone's product with a positive definite S: it solves S·D + D·S = A + Aᵀ.
//
// With S = Q·Λ·Qᵀ and Â = Qᵀ·A·Q, the solution is D = Q·((Â + Âᵀ) ∘ [1/(λ_i + λ_j)])·Qᵀ.
type Lyapunov[T any] struct{ Q, QTransposed, Weights linalg.Matrix[T] }

// Lyapunovs is the storage of a Lyapunov for each block of a layout.
type Lyapunovs[T any] struct{ q, qTransposed, weights []T }

// NewLyapunovs allocates it.
func NewLyapunovs[T any](l *sdlcp.Layout) Lyapunovs[T] {
	return Lyapunovs[T]{memory.Make[T](l.Size), memory.Make[T](l.Size), memory.Make[T](l.Size)}
}

// Arrays returns all of it.
func (l Lyapunovs[T]) Arrays() [][]T { return [][]T{l.q, l.qTransposed, l.weights} }

// Of returns one block's.
func (l Lyapunovs[T]) Of(c *sdlcp.Component) Lyapunov[T] {
	return Lyapunov[T]{sdlcp.MatrixOf(c, l.q), sdlcp.MatrixOf(c, l.qTransposed), sdlcp.MatrixOf(c, l.weights)}
}

// Factor takes S from QTransposed, sets values to its eigenvalues, and reports whether they are positive.
func (l Lyapunov[T]) Factor(e *linalg.Engine[T], values []T) bool {
	if !e.Eigen(e, l.QTransposed, values) || !e.Less(e.Zero, values[0]) {
		return false
	}
	e.TransposeInto(l.Q, l.QTransposed)
	for i, value := range values {
		e.Reciprocals(l.Weights.Row(i), value, values)
	}
	return true
}

// Rotate replaces A with Â. It overwrites work.
func (l Lyapunov[T]) Rotate(e *linalg.Engine[T], a, work linalg.Matrix[T]) {
	e.Multiply(work, 0, 1, a, l.Q, linalg.Plain)
	e.Multiply(a, 0, 1, l.QTransposed, work, linalg.Plain)
}

// HalfSolve sets dst to D·Q, given Â + Âᵀ, which it overwrites.
func (l Lyapunov[T]) HalfSolve(e *linalg.Engine[T], dst, sum linalg.Matrix[T]) {
	e.MulEach(sum.Data, sum.Data, l.Weights.Data)
	e.Multiply(dst, 0, 1, l.Q, sum, linalg.Plain)
}

// Solve sets dst to alpha·D + beta·dst, given Â, which it overwrites and which may be dst. It overwrites work.
func (l Lyapunov[T]) Solve(e *linalg.Engine[T], dst linalg.Matrix[T], beta, alpha float64, rotated, work linalg.Matrix[T]) {
	e.Symmetrize(rotated, 1)
	l.solveSum(e, dst, beta, alpha, rotated, work)
}

// SolveUnrotated is Solve, given A.
func (l Lyapunov[T]) SolveUnrotated(e *linalg.Engine[T], dst linalg.Matrix[T], beta, alpha float64, a, work linalg.Matrix[T]) {
	e.Symmetrize(a, 1)
	e.Multiply(work, 0, 1, a, l.Q, linalg.Plain)
	e.Multiply(a, 0, 1, l.QTransposed, work, linalg.UpperOnly)
	e.Mirror(a)
	l.solveSum(e, dst, beta, alpha, a, work)
}

func (l Lyapunov[T]) solveSum(e *linalg.Engine[T], dst linalg.Matrix[T], beta, alpha float64, sum, work linalg.Matrix[T]) {
	l.HalfSolve(e, work, sum)
	e.Multiply(dst, beta, alpha, work, l.QTransposed, linalg.UpperOnly)
	e.Mirror(dst)
}

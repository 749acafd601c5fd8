package schur

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

// luBackEnd stores a whole Schur matrix, and then its factors.
type luBackEnd[T any] interface {
	factor(scaling Scaling[T]) bool
	solve(x []T)
}

// Unsymmetric is the Schur matrix of any scaling, stored in full and factored by LU.
type Unsymmetric[T any] struct {
	symmetric *Symmetric[T]
	store     luBackEnd[T]
}

// NewUnsymmetric returns the matrix for the model of a symmetric one. Unless that is
// sparse the two take turns with its storage, so factoring either voids the other.
func NewUnsymmetric[T any](s *Symmetric[T]) *Unsymmetric[T] {
	return &Unsymmetric[T]{s, s.store.unsymmetric()}
}

// LUFlops estimates the cost of factoring one of the given order.
func LUFlops(order int) float64 { return 2 * denseFlops(order) }

// Factor assembles and factors the matrix, and reports whether that succeeded.
func (u *Unsymmetric[T]) Factor(scaling Scaling[T]) bool { return u.store.factor(scaling) }

// Solve replaces x with M⁻¹·x.
func (u *Unsymmetric[T]) Solve(x []T) {
	u.symmetric.parts.border.augment(x)
	u.symmetric.rows.apply(x)
	u.store.solve(x)
	u.symmetric.rows.undo(x)
}

// equilibrate turns the rounding errors of the pivots into scales for their
// equations, so that pivoting does not depend on the units of the constraints.
func equilibrate[T any](e *linalg.Engine[T], floor []T) {
	for i, noise := range floor {
		floor[i] = e.Sqrt(e.Div(e.Epsilon(), noise))
	}
}

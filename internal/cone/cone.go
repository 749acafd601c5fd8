// Package cone is the geometry of the cones that X and Y lie in. It knows nothing of a problem's equations.
package cone

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Cone is all the cones of one kind in a layout. Its methods take whole slices
// in that layout, read and write only its own part, and may overwrite that part of work.
type Cone[T any] interface {
	// Contains reports whether a + shift·I lies in the interior, with room for the rounding in the test.
	Contains(e *linalg.Engine[T], a, work []T, shift T) bool
	// Violation returns max(0, −λ_min(a)), or, when that is below what matters, an upper bound on it that is too.
	Violation(e *linalg.Engine[T], a, work []T, matters T) T
}

// Product is the cone of a whole layout.
type Product[T any] []Cone[T]

// Of returns a layout's cone.
func Of[T any](l *sdlcp.Layout) Product[T] {
	var p Product[T]
	if l.Scalar > 0 {
		p = append(p, Nonnegative[T]{l.Scalar})
	}
	if l.Cones.Count() > 0 {
		p = append(p, SecondOrder[T]{l.Scalar, l.Cones})
	}
	if len(l.Components) > 0 {
		p = append(p, Semidefinite[T]{l.Components})
	}
	return p
}

// Contains implements Cone.
func (p Product[T]) Contains(e *linalg.Engine[T], a, work []T, shift T) bool {
	for _, c := range p {
		if !c.Contains(e, a, work, shift) {
			return false
		}
	}
	return true
}

// Violation implements Cone.
func (p Product[T]) Violation(e *linalg.Engine[T], a, work []T, matters T) (worst T) {
	for _, c := range p {
		worst = e.Max(worst, c.Violation(e, a, work, matters))
	}
	return worst
}

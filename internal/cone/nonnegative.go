package cone

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

// Nonnegative is the orthant of the rows that stand alone, which come first in a layout.
type Nonnegative[T any] struct{ Size int }

// Contains implements Cone.
func (c Nonnegative[T]) Contains(e *linalg.Engine[T], a, _ []T, shift T) bool {
	return e.Less(e.Neg(shift), e.Least(a[:c.Size]))
}

// Violation implements Cone.
func (c Nonnegative[T]) Violation(e *linalg.Engine[T], a, _ []T, _ T) T {
	return e.Max(e.Zero, e.Neg(e.Least(a[:c.Size])))
}

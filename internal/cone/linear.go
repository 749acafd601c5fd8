package cone

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// linear is rows that are each free, zero, or of one sign.
type linear[T any] struct {
	begin, end int
	kind       sdlcp.Cone
}

func (c linear[T]) own(all []T) []T { return all[c.begin:c.end] }

// Violation implements Cone.
func (c linear[T]) Violation(e *linalg.Engine[T], side Side, a, work []T, _ T) (worst T) {
	kind := c.kind
	if side == Dual {
		kind = kind.Dual()
	}
	if kind == sdlcp.Nonnegative || kind == sdlcp.Zero {
		worst = worse(e, worst, e.Neg(e.Least(c.own(a))))
	}
	if kind == sdlcp.Nonpositive || kind == sdlcp.Zero {
		e.Scale(c.own(work), e.MinusOne, c.own(a))
		worst = worse(e, worst, e.Neg(e.Least(c.own(work))))
	}
	return worst
}

package sdlcp

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// Solution is a point (x, X, Y) of an SDP, with all the digits that it holds.
// The matrices are streamed, nonzero entries only, so that a large solution is never held twice.
type Solution struct {
	Variables []number.Number
	X, Y      iter.Seq[EntryOf[number.Number]]
}

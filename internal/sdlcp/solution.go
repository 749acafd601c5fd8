package sdlcp

import "iter"

// Solution is a point (x, X, Y) of an SDP. The matrices are streamed, nonzero
// entries only, so that a large solution is never held twice.
type Solution struct {
	Variables []float64
	X, Y      iter.Seq[Entry]
}

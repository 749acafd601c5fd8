package sdlcp

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Numbers yields x, and the nonzero entries of X and Y.
func (s Solution) Numbers(yield func(number.Number) bool) {
	for _, x := range s.Variables {
		if !yield(x) {
			return
		}
	}
	for _, entries := range []iter.Seq[EntryOf[number.Number]]{s.X, s.Y} {
		for entry := range entries {
			if !yield(entry.Value) {
				return
			}
		}
	}
}

// Precision returns the most bits that a number of the solution has.
func (s Solution) Precision() precision.Bits {
	bits := precision.Float64
	for x := range s.Numbers {
		if wide := number.Wide(x); wide != nil {
			bits = max(bits, precision.Bits(wide.Prec()))
		}
	}
	return bits
}

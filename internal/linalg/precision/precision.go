// Package precision chooses among the number types.
package precision

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Bits is the length of a significand.
type Bits int

const (
	// Float64 is the precision of that type.
	Float64 Bits = 53
	// DoubleDouble is that of a sum of two. Any higher one is arbitrary precision.
	DoubleDouble Bits = 104
	// Rescue is as high as the precision rises for an ill-posed problem, whatever the tolerance.
	Rescue Bits = 1024
	// Guard is what residuals carry beyond the tolerance that they are to confirm.
	Guard Bits = 32
)

// float64Reach is the least tolerance that float64 is expected to meet.
const float64Reach = 1e-13

// Of returns the number of bits in a tolerance.
func Of(tolerance number.Number) Bits { return Bits(-tolerance.Log() / math.Ln2) }

// BeyondFloat64 reports whether a tolerance itself calls for more than float64.
func BeyondFloat64(tolerance number.Number) bool { return tolerance.Float64() < float64Reach }

// Digits returns the number of decimal digits.
func (b Bits) Digits() int { return int(math.Round(float64(b) * math.Ln2 / math.Ln10)) }

// Bytes returns the size of a number. One of arbitrary precision is an object on the heap, where garbage takes as much again.
func (b Bits) Bytes() int64 {
	const header = 48
	switch {
	case b <= Float64:
		return 8
	case b <= DoubleDouble:
		return 16
	default:
		return 2 * int64(header+b/8)
	}
}

// Slowdown returns about how many times as long as float64's a product takes.
func (b Bits) Slowdown() float64 {
	return float64(Generic[int]{
		linalg.Arithmetic[float64].Slowdown, linalg.Arithmetic[doubledouble.Float].Slowdown, linalg.Arithmetic[bigfloat.Float].Slowdown,
	}.Call(b))
}

// Generic holds one generic function, instantiated for each number type.
type Generic[R any] struct {
	Float64      func(linalg.Arithmetic[float64]) R
	DoubleDouble func(linalg.Arithmetic[doubledouble.Float]) R
	Big          func(linalg.Arithmetic[bigfloat.Float]) R
}

// Call runs the function in the cheapest arithmetic that has the bits.
func (f Generic[R]) Call(bits Bits) R {
	const word = 64
	switch {
	case bits <= Float64:
		return f.Float64(linalg.Float64(kernel.Default()))
	case bits <= DoubleDouble:
		return f.DoubleDouble(doubledouble.New(kernel.Default()))
	default:
		return f.Big(bigfloat.New(int(bits+word-1) / word * word))
	}
}

package precision_test

import (
	"math"
	"math/big"
	"testing"
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// choice is what Call chose.
type choice struct {
	kind     string
	bits     int
	slowdown int
	// resolves tells that 1 + 2^(1−bits) differs from 1, for the bits that were asked for.
	resolves bool
}

func probe[T any](kind string, bits precision.Bits) func(linalg.Arithmetic[T]) choice {
	return func(a linalg.Arithmetic[T]) choice {
		step := a.Import(number.OfBig(new(big.Float).SetMantExp(big.NewFloat(1), 1-int(bits))))
		return choice{kind, a.Bits(), a.Slowdown(), a.Less(a.From(1), a.Add(a.From(1), step))}
	}
}

func TestCallTakesTheCheapestArithmeticThatHasTheBits(t *testing.T) {
	previous := 1.0
	for _, c := range []struct {
		bits precision.Bits
		kind string
	}{
		{1, "float64"}, {53, "float64"}, {54, "double-double"}, {104, "double-double"},
		{105, "big"}, {128, "big"}, {129, "big"}, {1024, "big"}, {5000, "big"},
	} {
		got := precision.Generic[choice]{
			Float64:      probe[float64]("float64", c.bits),
			DoubleDouble: probe[doubledouble.Float]("double-double", c.bits),
			Big:          probe[bigfloat.Float]("big", c.bits),
		}.Call(c.bits)
		if spare := got.bits - int(c.bits); got.kind != c.kind || !got.resolves || spare < 0 || spare >= 64 {
			t.Errorf("%d bits get %+v, want %s", c.bits, got, c.kind)
		}
		slowdown := c.bits.Slowdown()
		if slowdown != float64(got.slowdown) || slowdown < previous || (slowdown == 1) != (c.kind == "float64") {
			t.Errorf("%d bits have the slowdown %g, after %g; their arithmetic has %d", c.bits, slowdown, previous, got.slowdown)
		}
		previous = slowdown
	}
}

func TestBitsAndDigitsOfATolerance(t *testing.T) {
	for _, digits := range []int{1, 8, 13, 14, 30, 308, 400, 20000} {
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)
		tolerance := number.OfBig(new(big.Float).SetPrec(53).SetRat(new(big.Rat).SetFrac(big.NewInt(1), power)))
		bits := precision.Of(tolerance)
		if int(bits) != power.BitLen()-1 || bits.Digits() != digits {
			t.Errorf("1e-%d has %d bits and %d digits, want %d bits", digits, bits, bits.Digits(), power.BitLen()-1)
		}
		if got := precision.BeyondFloat64(tolerance); got != (digits > 13) {
			t.Errorf("1e-%d: BeyondFloat64 is %v", digits, got)
		}
	}
}

func TestBytesCoverANumber(t *testing.T) {
	if got := precision.Float64.Bytes(); got != int64(unsafe.Sizeof(math.Pi)) {
		t.Errorf("a float64 takes %d bytes", got)
	}
	for _, bits := range []precision.Bits{precision.Float64 + 1, precision.DoubleDouble} {
		if got := bits.Bytes(); got != int64(unsafe.Sizeof(doubledouble.Float{})) {
			t.Errorf("%d bits take %d bytes", bits, got)
		}
	}
	for _, bits := range []precision.Bits{precision.DoubleDouble + 1, precision.Rescue, 100_000} {
		// Garbage takes as much again.
		live := int64(unsafe.Sizeof(bigfloat.Float{})) + int64(bits)/8
		if got := bits.Bytes(); got < 2*live || got > 3*live {
			t.Errorf("%d bits take %d bytes, of which %d are live", bits, got, live)
		}
	}
}

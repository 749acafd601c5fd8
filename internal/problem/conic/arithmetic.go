package conic

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// times returns by·x, for a power of two or its negative.
func times(x number.Number, by factor) number.Number {
	switch {
	case by == 1 || x.IsZero():
		return x
	case number.Wide(x) == nil:
		return number.Of(float64(by) * x.Float64())
	default:
		return number.OfBig(new(big.Float).SetPrec(number.Wide(x).Prec()).Mul(number.Wide(x), big.NewFloat(float64(by))))
	}
}

// plus returns a + b, in the greater of their precisions.
func plus(a, b number.Number) number.Number {
	if a.IsZero() {
		return b
	}
	if number.Wide(a) != nil || number.Wide(b) != nil {
		if x, y := number.Finite(a), number.Finite(b); x != nil && y != nil {
			return number.OfBig(new(big.Float).Add(x, y))
		}
	}
	return number.Of(a.Float64() + b.Float64())
}

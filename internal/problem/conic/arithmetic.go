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
	case x.Wide() == nil:
		return number.Of(float64(by) * x.Float())
	default:
		return number.OfBig(new(big.Float).SetPrec(x.Wide().Prec()).Mul(x.Wide(), big.NewFloat(float64(by))))
	}
}

// plus returns a + b, in the greater of their precisions.
func plus(a, b number.Number) number.Number {
	if a.IsZero() {
		return b
	}
	if a.Wide() != nil || b.Wide() != nil {
		if x, y := a.Finite(), b.Finite(); x != nil && y != nil {
			return number.OfBig(new(big.Float).Add(x, y))
		}
	}
	return number.Of(a.Float() + b.Float())
}

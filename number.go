package sdlcpsolve

import (
	"fmt"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Number is a real number of any precision and range, or NaN where there is no value.
// The zero value is 0. Compare the results of Float64 or Big, not Numbers themselves.
type Number number.Number

// Float returns x as a Number.
func Float(x float64) Number { return Number(number.Of(x)) }

// ParseNumber reads a decimal, such as "1e-600", in enough precision for all its digits.
// A fraction p/q is rounded to more digits than it has characters.
func ParseNumber(text string) (Number, error) {
	n, err := number.Parse(text)
	if err != nil {
		return Number(n), fmt.Errorf("%w: %.32q: %w", ErrInput, text, err)
	}
	return Number(n), nil
}

// Float64 returns the nearest float64.
func (n Number) Float64() float64 { return number.Number(n).Float64() }

// Big returns a copy of the exact value, or nil for NaN.
func (n Number) Big() *big.Float {
	inner := number.Number(n)
	switch {
	case number.Wide(inner) != nil:
		return new(big.Float).Copy(number.Wide(inner))
	case inner.IsNaN():
		return nil
	default:
		return big.NewFloat(inner.Float64())
	}
}

// String returns the shortest decimal that reads back as n at n's precision.
func (n Number) String() string { return number.Number(n).String() }

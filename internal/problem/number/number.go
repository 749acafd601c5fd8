// Package number carries results between precisions without losing digits or range.
package number

import (
	"math"
	"math/big"
)

// Number is an immutable real number: a float64, or a binary fraction of any
// precision and exponent. The zero value is 0.
type Number struct {
	float float64
	wide  *big.Float
}

// Of returns a float64 as a Number.
func Of(x float64) Number { return Number{float: x} }

// NaN returns the Number that stands for no value.
func NaN() Number { return Of(math.NaN()) }

// OfBig returns a finite x, with its precision. The caller must not change x afterwards.
func OfBig(x *big.Float) Number {
	float, _ := x.Float64()
	return Number{float, x}
}

// plainExponent bounds the x for which e^x is safely a normal float64, which it is from −708 to 709.
const plainExponent = 700

// Exp returns e^x to float64's accuracy, at any magnitude.
func Exp(x float64) Number {
	if !(math.Abs(x) > plainExponent) || math.IsInf(x, 0) {
		return Of(math.Exp(x))
	}
	power := math.Floor(x / math.Ln2)
	return OfBig(new(big.Float).SetMantExp(big.NewFloat(math.Exp(math.FMA(-power, math.Ln2, x))), int(power)))
}

// Float64 returns the nearest float64.
func (n Number) Float64() float64 { return n.float }

// Big returns a copy of the exact value, or nil for NaN.
func (n Number) Big() *big.Float {
	switch {
	case n.wide != nil:
		return new(big.Float).Copy(n.wide)
	case n.IsNaN():
		return nil
	default:
		return big.NewFloat(n.float)
	}
}

// Wide returns n's value if it is not a plain float64, and otherwise nil. The caller must not change it.
// It is no method, because Number is public and must stay immutable.
func Wide(n Number) *big.Float { return n.wide }

// Finite returns n's value on the same terms, or nil for NaN and the infinities.
func Finite(n Number) *big.Float {
	if n.wide == nil && math.Abs(n.float) <= math.MaxFloat64 {
		return big.NewFloat(n.float)
	}
	return n.wide
}

// IsNaN reports whether the number stands for no value.
func (n Number) IsNaN() bool { return math.IsNaN(n.float) }

// IsZero reports whether the number is exactly zero.
func (n Number) IsZero() bool { return n.float == 0 && (n.wide == nil || n.wide.Sign() == 0) }

// Log returns the natural logarithm of the magnitude.
func (n Number) Log() float64 {
	if n.wide == nil {
		return math.Log(math.Abs(n.float))
	}
	var mantissa big.Float
	power := n.wide.MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(math.Abs(fraction)) + float64(power)*math.Ln2
}

// Abs returns the magnitude.
func (n Number) Abs() Number {
	if n.wide == nil {
		return Of(math.Abs(n.float))
	}
	return OfBig(new(big.Float).Abs(n.wide))
}

// Sub returns n − m to float64's accuracy, however small it is.
func (n Number) Sub(m Number) Number {
	a, b := Finite(n), Finite(m)
	if a == nil || b == nil {
		return Of(n.float - m.float)
	}
	return OfBig(big.NewFloat(0).Sub(a, b))
}

// Neg returns −n.
func (n Number) Neg() Number {
	if n.wide == nil {
		return Of(-n.float)
	}
	return OfBig(new(big.Float).Neg(n.wide))
}

// Sum returns a + b, in the greater of their precisions.
func Sum(a, b Number) Number {
	if a.IsZero() {
		return b
	}
	if Wide(a) != nil || Wide(b) != nil {
		if x, y := Finite(a), Finite(b); x != nil && y != nil {
			return OfBig(new(big.Float).Add(x, y))
		}
	}
	return Of(a.Float64() + b.Float64())
}

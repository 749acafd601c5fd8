package bigfloat

import (
	"fmt"
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// The time of a multiply-add, in float64 ones, is a fixed part and a part for each product of two words.
const termCost, wordProductCost = 300, 12

type arithmetic struct {
	*linalg.Derived[Float]
	precision int
	sum       accumulator

	numerator, operand, quotient, remainder big.Int
	radicand, root                          big.Float
}

// New returns the Arithmetic of Float that rounds to so many bits, at least 64.
func New(bits int) linalg.Arithmetic[Float] {
	a := &arithmetic{precision: bits, sum: newAccumulator(bits)}
	a.Derived = linalg.Derive[Float](a)
	return a
}

func (a *arithmetic) Name() string                    { return fmt.Sprint(a.precision, "-bit") }
func (a *arithmetic) Clone() linalg.Arithmetic[Float] { return New(a.precision) }
func (a *arithmetic) Bits() int                       { return a.precision }
func (a *arithmetic) Epsilon() Float                  { return a.ldexp(1, 1-a.precision) }
func (a *arithmetic) From(x float64) Float            { return a.ldexp(x, 0) }
func (*arithmetic) Float(x Float) float64             { return math.Ldexp(x.frexp()) }

func (a *arithmetic) Slowdown() int {
	words := a.precision/wordBits + 1
	return termCost + wordProductCost*words*words
}

// ldexp returns x·2^power.
func (a *arithmetic) ldexp(x float64, power int) Float {
	const significand = 53
	switch {
	case x == 0:
		return Float{}
	case math.IsNaN(0 * x):
		return nan
	case x == 1 && power == 0:
		return one
	case x == -1 && power == 0:
		return one.neg()
	}
	fraction, exponent := math.Frexp(x)
	return a.fromInt(a.quotient.SetInt64(int64(fraction*(1<<significand))), power+exponent-significand).detached()
}

// fromInt returns whole·2^power, rounded, in the storage of whole.
func (a *arithmetic) fromInt(whole *big.Int, power int) Float {
	shift := power & (wordBits - 1)
	whole.Lsh(whole, uint(shift))
	return rounded(whole.Bits(), (power-shift)/wordBits, whole.Sign() < 0, a.precision)
}

// fromBig rounds a finite x.
func (a *arithmetic) fromBig(x *big.Float) Float {
	if x.Sign() == 0 {
		return Float{}
	}
	power := x.MantExp(nil) - int(x.MinPrec())
	a.radicand.SetMantExp(x, -power).Int(&a.quotient)
	return a.fromInt(&a.quotient, power).detached()
}

// toBig sets z to x, which is not a NaN, at the arithmetic's precision.
func (a *arithmetic) toBig(z *big.Float, x Float) *big.Float {
	if z.SetPrec(uint(a.precision)).SetInt(a.operand.SetBits(x.words)); x.negative {
		z.Neg(z)
	}
	return z.SetMantExp(z, int(x.exponent)*wordBits)
}

func (a *arithmetic) Import(x number.Number) Float {
	if x.Wide() == nil {
		return a.From(x.Float())
	}
	return a.fromBig(x.Wide())
}

func (a *arithmetic) Export(x Float) number.Number {
	if x.nan {
		return number.NaN()
	}
	return number.OfBig(a.toBig(new(big.Float), x))
}

func (a *arithmetic) Exp(x float64) Float {
	// ln2Low is what the float64 nearest ln 2 leaves of it.
	const ln2Low = 2.3190468138462996e-17
	power := math.Round(x / math.Ln2)
	if !(math.Abs(power) <= maxExponent*wordBits) {
		return a.From(math.Exp(x))
	}
	return a.ldexp(math.Exp(math.FMA(-power, math.Ln2, x)-power*ln2Low), int(power))
}

func (a *arithmetic) Log(x Float) float64 {
	fraction, power := x.frexp()
	if fraction > 0 && (power == 0 || power == 1) {
		return math.Log1p(a.Float(a.Sub(x, one)))
	}
	return math.Log(fraction) + float64(power)*math.Ln2
}

func (a *arithmetic) Add(x, y Float) Float {
	switch {
	case x.isZero():
		return y
	case y.isZero():
		return x
	}
	a.sum.add(&x, &one)
	a.sum.add(&y, &one)
	return a.sum.take().detached()
}

func (a *arithmetic) Sub(x, y Float) Float { return a.Add(x, y.neg()) }

func (a *arithmetic) Mul(x, y Float) Float {
	a.sum.add(&x, &y)
	return a.sum.take().detached()
}

func (a *arithmetic) Div(x, y Float) Float {
	if x.nan || len(y.words) == 0 {
		return nan
	}
	// The whole quotient has a word more than the precision needs.
	shift := max(0, a.precision/wordBits+2+len(y.words)-len(x.words))
	a.numerator.Lsh(a.operand.SetBits(x.words), uint(shift*wordBits))
	a.quotient.QuoRem(&a.numerator, a.operand.SetBits(y.words), &a.remainder)
	return rounded(a.quotient.Bits(), int(x.exponent-y.exponent)-shift, x.negative != y.negative, a.precision).detached()
}

func (a *arithmetic) Sqrt(x Float) Float {
	if x.nan || x.negative {
		return nan
	}
	return a.fromBig(a.root.SetPrec(uint(a.precision)).Sqrt(a.toBig(&a.radicand, x)))
}

func (*arithmetic) Less(x, y Float) bool {
	switch {
	case x.nan || y.nan:
		return false
	case x.negative != y.negative:
		return x.negative
	case x.negative:
		return compareMagnitudes(x, y) > 0
	}
	return compareMagnitudes(x, y) < 0
}

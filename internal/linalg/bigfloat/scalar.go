package bigfloat

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// The time of a multiply-add, in float64 ones, is a fixed part and a part for each product of two words.
const termCost, wordProductCost = 450, 36

type arithmetic struct {
	*linalg.Derived[Float]
	precision int
	sum       accumulator
	sliced    slicedProduct

	// operand is a view of a Float's words, and is never written to.
	operand                                       big.Int
	numerator, quotient, remainder, leading, root big.Int
}

// New returns the Arithmetic of Float that rounds to a precision in bits, at least 64.
func New(precision int) linalg.Arithmetic[Float] {
	a := &arithmetic{precision: precision, sum: newAccumulator(precision)}
	a.sliced.float64s = linalg.Float64(kernel.Default())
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

func (a *arithmetic) Import(x number.Number) Float {
	wide := number.Wide(x)
	if wide == nil {
		return a.From(x.Float64())
	}
	power := wide.MantExp(nil) - int(wide.MinPrec())
	new(big.Float).SetMantExp(wide, -power).Int(&a.quotient)
	return a.fromInt(&a.quotient, power).detached()
}

// Export uses no scratch space, so that a result can be read from several goroutines.
func (a *arithmetic) Export(x Float) number.Number {
	if x.nan {
		return number.NaN()
	}
	var words big.Int
	wide := new(big.Float).SetPrec(uint(a.precision)).SetInt(words.SetBits(x.words))
	if x.negative {
		wide.Neg(wide)
	}
	return number.OfBig(wide.SetMantExp(wide, int(x.exponent)*wordBits))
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

// Sqrt takes Newton steps on whole numbers, each on twice as many leading bits as the last.
func (a *arithmetic) Sqrt(x Float) Float {
	// A float64 root has floatBits right, and spareBits keep the last step's error of 1 out of the rounding.
	const floatBits, spareBits = 48, 16
	if len(x.words) == 0 {
		return x
	}
	if x.negative {
		return nan
	}
	// x is square·4^power, and the root of square has length + 1 bits.
	length := max(a.precision+spareBits, len(x.words)*wordBits/2)
	power := (x.bitTop()-1)>>1 - length
	square := a.numerator.Lsh(a.operand.SetBits(x.words), uint(int(x.exponent)*wordBits-2*power))
	steps := bits.Len(uint(length / floatBits))
	fraction, top := x.frexp()
	root := a.root.SetInt64(int64(math.Round(math.Sqrt(math.Ldexp(fraction, top-2*(power+length-length>>steps))))))
	for ; steps > 0; steps-- {
		known, next := length>>steps, length>>(steps-1)
		a.quotient.QuoRem(a.leading.Rsh(square, uint(2*length-known-next+1)), root, &a.remainder)
		root.Add(root.Lsh(root, uint(next-known-1)), &a.quotient)
	}
	return a.fromInt(root, power).detached()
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

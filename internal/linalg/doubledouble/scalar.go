// Package doubledouble is linear algebra on sums of two float64s, which hold
// about 31 digits. The range is float64's, with fewer digits below 1e-292.
// Operations on vectors and matrices turn an infinity into a NaN.
package doubledouble

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Float is the number Hi + Lo, where Hi is that sum rounded to a float64.
type Float = kernel.Pair

const (
	// bits is the precision that operations keep, and storedBits what two significands hold.
	bits, storedBits = 104, 106
	// slowdown counts the twelve operations of a multiply-add, some of which overlap.
	slowdown = 10
)

type arithmetic struct {
	*linalg.Derived[Float]
	set    kernel.Set
	packed []Float
}

// New returns the Arithmetic of Float on the given kernels.
func New(set kernel.Set) linalg.Arithmetic[Float] {
	a := &arithmetic{set: set}
	a.Derived = linalg.Derive[Float](a)
	return a
}

func (a *arithmetic) Name() string                    { return a.set.String() + " double-double" }
func (a *arithmetic) Clone() linalg.Arithmetic[Float] { return New(a.set) }
func (*arithmetic) Slowdown() int                     { return slowdown }
func (*arithmetic) Bits() int                         { return bits }
func (*arithmetic) Epsilon() Float                    { return Float{Hi: 1.0 / (1 << bits)} }
func (*arithmetic) From(x float64) Float              { return Float{Hi: x} }
func (*arithmetic) Float(x Float) float64             { return x.Hi }
func (*arithmetic) Exp(x float64) Float               { return Float{Hi: math.Exp(x)} }

func (*arithmetic) Log(x Float) float64 {
	if x.Lo == 0 {
		return math.Log(x.Hi)
	}
	return math.Log(x.Hi) + x.Lo/x.Hi
}

func (*arithmetic) Import(x number.Number) Float {
	hi := x.Float64()
	if number.Wide(x) == nil || math.IsInf(hi, 0) {
		return Float{Hi: hi}
	}
	lo, _ := new(big.Float).Sub(number.Wide(x), big.NewFloat(hi)).Float64()
	return kernel.TwoSum(hi, lo)
}

func (*arithmetic) Export(x Float) number.Number {
	if math.IsNaN(0 * (x.Hi + x.Lo)) {
		return number.Of(x.Hi + x.Lo)
	}
	return number.OfBig(new(big.Float).SetPrec(storedBits).Add(big.NewFloat(x.Hi), big.NewFloat(x.Lo)))
}

// settled normalises hi + lo. A correction to an infinite hi is a NaN, and is dropped.
func settled(hi, lo float64) Float {
	if sum := kernel.TwoSum(hi, lo); !math.IsNaN(sum.Lo) {
		return sum
	}
	return Float{Hi: hi}
}

// Add keeps its relative accuracy under cancellation, and is commutative.
func (*arithmetic) Add(x, y Float) Float {
	high, low := kernel.TwoSum(x.Hi, y.Hi), kernel.TwoSum(x.Lo, y.Lo)
	sum := settled(high.Hi, high.Lo+low.Hi)
	return settled(sum.Hi, sum.Lo+low.Lo)
}

func (a *arithmetic) Sub(x, y Float) Float { return a.Add(x, Float{Hi: -y.Hi, Lo: -y.Lo}) }

func (*arithmetic) Mul(x, y Float) Float {
	product := x.Times(y)
	return settled(product.Hi, product.Lo)
}

// Div corrects the float64 quotient q by (x − q·y)/y, whose leading part is exact.
func (*arithmetic) Div(x, y Float) Float {
	q := x.Hi / y.Hi
	return settled(q, math.FMA(-q, y.Lo, math.FMA(-q, y.Hi, x.Hi)+x.Lo)/y.Hi)
}

// Sqrt takes one Newton step from the float64 root.
func (*arithmetic) Sqrt(x Float) Float {
	root := math.Sqrt(x.Hi)
	return settled(root, (math.FMA(-root, root, x.Hi)+x.Lo)/(2*root))
}

func (*arithmetic) Less(x, y Float) bool { return x.Hi < y.Hi || x.Hi == y.Hi && x.Lo < y.Lo }

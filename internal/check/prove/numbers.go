package prove

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

var one, wholeOne = proof.Integer(1), big.NewInt(1)

func parsed(decimal string) proof.Number {
	value, err := proof.Parse(decimal)
	if err != nil {
		panic("prove: a decimal is malformed: " + decimal)
	}
	return value
}

// AllDigits asks for the shortest decimal that reads back as the number.
const AllDigits = 0

// decimal returns a finite number to so many significant digits.
func decimal(n number.Number, digits int) proof.Number {
	if digits == AllDigits {
		var buffer [32]byte
		return parsed(string(n.AppendScientific(buffer[:0])))
	}
	return parsed(n.Rounded(digits))
}

// times spares the product with one, which a kept row has for its factor.
func times(a, b proof.Number) proof.Number {
	if b == one {
		return a
	}
	return a.Mul(b)
}

// plusProduct returns a + b·c.
func plusProduct(a, b, c proof.Number) proof.Number {
	if a.Sign() == 0 {
		return times(b, c)
	}
	var sum proof.Sum
	sum.Reset(a)
	sum.AddProduct(b, c)
	return sum.Number()
}

func whole(n *big.Int) proof.Number { return proof.Fraction(n, wholeOne) }

func asIs(n proof.Number) proof.Number { return n }

func abs(n proof.Number) proof.Number {
	if n.Sign() < 0 {
		return n.Neg()
	}
	return n
}

// exponent returns log2 |n| to within one, for an n that is not zero.
func exponent(n proof.Number) int {
	p, q := n.Parts()
	return p.BitLen() - q.BitLen()
}

// exponentOf returns about log2 |x|, or 0 for 0.
func exponentOf(x number.Number) int {
	if x.IsZero() {
		return 0
	}
	return int(math.Round(x.Log() / math.Ln2))
}

// powerOfTen returns one that is at least 2^exponent.
func powerOfTen(exponent int) proof.Number {
	return proof.Decimal(1, int(math.Floor(float64(exponent)*math.Ln2/math.Ln10))+1)
}

// approximate returns n·2^shift to within 4ε of itself, unless that is beyond float64's range.
func approximate(n proof.Number, shift int) float64 {
	// leading returns |x|/2^dropped, from at least 64 of its bits.
	leading := func(x *big.Int) (value float64, dropped int) {
		words := x.Bits()
		last := max(0, len(words)-1-64/bits.UintSize)
		for k := len(words) - 1; k >= last; k-- {
			value = value*(1<<bits.UintSize) + float64(words[k])
		}
		return value, last * bits.UintSize
	}
	p, q := n.Parts()
	above, up := leading(p)
	below, down := leading(q)
	return math.Ldexp(float64(p.Sign())*above/below, shift+up-down)
}

// floating is approximate in any precision.
func floating(n proof.Number, shift int, to precision.Bits) number.Number {
	if to == precision.Float64 || n.Sign() == 0 {
		return number.Of(approximate(n, shift))
	}
	p, q := n.Parts()
	x := new(big.Float).SetPrec(uint(to)).Quo(new(big.Float).SetInt(p), new(big.Float).SetInt(q))
	return number.OfBig(x.SetMantExp(x, shift))
}

// Simplest returns the first convergent of x's continued fraction that lies within the tolerance of it.
func Simplest(x, tolerance *big.Rat) *big.Rat {
	rest, divisor := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p, q, earlierP, earlierQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var whole, product big.Int
	var miss big.Rat
	for {
		whole.DivMod(rest, divisor, rest)
		rest, divisor = divisor, rest
		earlierP.Add(earlierP, product.Mul(&whole, p))
		earlierQ.Add(earlierQ, product.Mul(&whole, q))
		p, q, earlierP, earlierQ = earlierP, earlierQ, p, q
		convergent := new(big.Rat).SetFrac(p, q)
		if miss.Abs(miss.Sub(x, convergent)).Cmp(tolerance) <= 0 {
			return convergent
		}
	}
}

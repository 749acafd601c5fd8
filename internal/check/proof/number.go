package proof

import (
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Number is the fraction digits·10^power/divisor. Nothing changes one, and the zero value is 0.
//
// Nearly all the numbers in a proof are decimals, which add without the greatest common divisors that make big.Rat slow.
type Number struct {
	// digits is nil for 0, and divisor for 1. A divisor is positive.
	digits, divisor *big.Int
	power           int
}

// mostPower bounds the exponent of a number in a file.
const mostPower = 1_000_000

var errNumber = errors.New("neither a decimal nor a fraction p/q")

// Integer returns n.
func Integer(n int64) Number { return Decimal(n, 0) }

// Decimal returns digits·10^power.
func Decimal(digits int64, power int) Number {
	if digits == 0 {
		return Number{}
	}
	return Number{digits: big.NewInt(digits), power: power}
}

// Fraction returns p/q, for a positive q. It keeps both, which the caller must not change.
func Fraction(p, q *big.Int) Number {
	if p.Sign() == 0 {
		return Number{}
	}
	return Number{digits: p, divisor: q}
}

// FromRat returns r, as a decimal if it is one.
func FromRat(r *big.Rat) Number {
	places, isDecimal := r.FloatPrec()
	if !isDecimal || r.Sign() == 0 {
		return Fraction(new(big.Int).Set(r.Num()), new(big.Int).Set(r.Denom()))
	}
	digits := new(big.Int).Mul(r.Num(), tenTo(places))
	return Number{digits: digits.Quo(digits, r.Denom()), power: -places}
}

// Parse reads a decimal, such as -1.5e-3, or a fraction of whole numbers.
func Parse(text string) (Number, error) {
	if above, below, isFraction := strings.Cut(text, "/"); isFraction {
		p, okP := new(big.Int).SetString(above, 10)
		q, okQ := new(big.Int).SetString(below, 10)
		if !okP || !okQ || q.Sign() <= 0 {
			return Number{}, errNumber
		}
		return Fraction(p, q), nil
	}
	power := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		var err error
		power, err = strconv.Atoi(text[at+1:])
		if err != nil || power < -mostPower || power > mostPower {
			return Number{}, errNumber
		}
		text = text[:at]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	if strings.ContainsAny(fraction, "+-") {
		return Number{}, errNumber
	}
	text, power = whole+fraction, power-len(fraction)
	if short, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Decimal(short, power), nil
	}
	digits, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return Number{}, errNumber
	}
	return Number{digits: digits, power: power}, nil
}

// Append appends what Parse reads.
func (n Number) Append(text []byte) []byte {
	switch {
	case n.digits == nil:
		return append(text, '0')
	case n.divisor != nil:
		p, q := n.Parts()
		return q.Append(append(p.Append(text, 10), '/'), 10)
	}
	start := len(text)
	if n.digits.IsInt64() {
		text = strconv.AppendInt(text, n.digits.Int64(), 10)
	} else {
		text = n.digits.Append(text, 10)
	}
	power := n.power
	for ; power < 0 && text[len(text)-1] == '0'; power++ {
		text = text[:len(text)-1]
	}
	if n.Sign() < 0 {
		start++
	}
	switch point := len(text) + power; {
	case power == 0:
		return text
	case power < 0 && point > start:
		return slices.Insert(text, point, '.')
	case power < 0 && point == start:
		return slices.Insert(text, point, '0', '.')
	default:
		return strconv.AppendInt(append(text, 'e'), int64(power), 10)
	}
}

// Sign returns −1, 0 or 1.
func (n Number) Sign() int {
	if n.digits == nil {
		return 0
	}
	return n.digits.Sign()
}

// Neg returns −n.
func (n Number) Neg() Number {
	if n.digits != nil {
		n.digits = new(big.Int).Neg(n.digits)
	}
	return n
}

// Mul returns n·m.
func (n Number) Mul(m Number) Number {
	if n.digits == nil || m.digits == nil {
		return Number{}
	}
	return Number{new(big.Int).Mul(n.digits, m.digits), product(n.divisor, m.divisor), n.power + m.power}
}

// Parts returns a numerator and a positive denominator, which may share factors. The caller must not change them.
func (n Number) Parts() (p, q *big.Int) {
	if n.digits == nil {
		return new(big.Int), tenTo(0)
	}
	if n.power > 0 {
		return product(n.digits, tenTo(n.power)), product(n.divisor, tenTo(0))
	}
	return n.digits, product(n.divisor, tenTo(-n.power))
}

// Rat returns a copy, in lowest terms.
func (n Number) Rat() *big.Rat { return new(big.Rat).SetFrac(n.Parts()) }

// product takes nil for 1, and may return an argument.
func product(a, b *big.Int) *big.Int {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	default:
		return new(big.Int).Mul(a, b)
	}
}

var smallPowers = sync.OnceValue(func() []big.Int {
	// These cover the range of float64's decimals.
	const count = 400
	powers := make([]big.Int, count)
	powers[0].SetInt64(1)
	for i := range powers[1:] {
		powers[i+1].Mul(&powers[i], big.NewInt(10))
	}
	return powers
})

// tenTo returns a power of ten, which the caller must not change.
func tenTo(power int) *big.Int {
	if powers := smallPowers(); power < len(powers) {
		return &powers[power]
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
}

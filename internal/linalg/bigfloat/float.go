// Package bigfloat is linear algebra in any precision, with exponents to about ±10⁸ digits.
//
// A number is a whole count of machine words times a power of the word base, so
// sums need no shifts. A sum of products is gathered in fixed point, and rounded once.
package bigfloat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

const (
	wordBits = bits.UintSize
	// maxExponent, in words, keeps any product within the range of a big.Float.
	// Beyond it a result is a NaN, and below its negative zero.
	maxExponent = 1 << 29 / wordBits
)

// Float is an immutable number, or a NaN. The zero value is 0.
type Float struct {
	// The magnitude is Σ words[i]·B^(exponent+i), for B = 2^wordBits. Neither end of words is zero.
	words         []big.Word
	exponent      int32
	negative, nan bool
}

var (
	nan = Float{nan: true}
	one = Float{words: []big.Word{1}}
)

func (x Float) isZero() bool { return len(x.words) == 0 && !x.nan }

// isUnit reports whether x is ±1.
func (x Float) isUnit() bool { return len(x.words) == 1 && x.words[0] == 1 && x.exponent == 0 }

// top is the least power of B above the magnitude.
func (x Float) top() int { return int(x.exponent) + len(x.words) }

// bitTop is the least power of 2 above the magnitude, which must not be zero.
func (x Float) bitTop() int {
	return x.top()*wordBits - bits.LeadingZeros(uint(x.words[len(x.words)-1]))
}

func (x Float) neg() Float {
	x.negative = !x.negative && len(x.words) > 0
	return x
}

// field returns the 64 bits of the magnitude from the one worth 2^low up.
func (x Float) field(low int) (field uint64) {
	low -= int(x.exponent) * wordBits
	for i := max(0, low/wordBits); i < len(x.words) && i*wordBits < low+64; i++ {
		if shift := i*wordBits - low; shift >= 0 {
			field |= uint64(x.words[i]) << shift
		} else {
			field |= uint64(x.words[i]) >> -shift
		}
	}
	return field
}

// frexp returns x, rounded to 53 bits, as fraction·2^power with ½ ≤ |fraction| ≤ 1, or as 0 or NaN.
func (x Float) frexp() (fraction float64, power int) {
	if x.nan {
		return math.NaN(), 0
	}
	if len(x.words) == 0 {
		return 0, 0
	}
	power = x.bitTop()
	leading := x.field(power - 64)
	// A sticky last bit stands for all those below, and breaks a false tie.
	if int(x.exponent)*wordBits+bits.TrailingZeros(uint(x.words[0])) < power-64 {
		leading |= 1
	}
	fraction = float64(leading) * 0x1p-64
	if x.negative {
		fraction = -fraction
	}
	return fraction, power
}

func compareMagnitudes(x, y Float) int {
	if len(x.words) == 0 || len(y.words) == 0 {
		return cmp.Compare(len(x.words), len(y.words))
	}
	order := cmp.Compare(x.top(), y.top())
	for i, j := len(x.words)-1, len(y.words)-1; order == 0 && i >= 0 && j >= 0; i, j = i-1, j-1 {
		order = cmp.Compare(x.words[i], y.words[j])
	}
	return cmp.Or(order, cmp.Compare(len(x.words), len(y.words)))
}

// rounded returns ±words·B^exponent to a precision in bits, with ties away from
// zero. The result lies in words, which it changes and may extend by one.
func rounded(words []big.Word, exponent int, negative bool, precision int) Float {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	if len(words) == 0 {
		return Float{}
	}
	if excess := len(words)*wordBits - bits.LeadingZeros(uint(words[len(words)-1])) - precision; excess > 0 {
		half := uint(words[(excess-1)/wordBits]) >> ((excess - 1) % wordBits) & 1
		words, exponent = words[excess/wordBits:], exponent+excess/wordBits
		words[0] &^= 1<<(excess%wordBits) - 1
		for i, carry := 0, half<<(excess%wordBits); carry != 0; i++ {
			if i == len(words) {
				words = append(words, 0)
			}
			var sum uint
			sum, carry = bits.Add(uint(words[i]), carry, 0)
			words[i] = big.Word(sum)
		}
	}
	for words[0] == 0 {
		words, exponent = words[1:], exponent+1
	}
	switch {
	case exponent+len(words) > maxExponent:
		return nan
	case exponent+len(words) < -maxExponent:
		return Float{}
	}
	return Float{words: words, exponent: int32(exponent), negative: negative}
}

// detached returns x in storage of its own.
func (x Float) detached() Float {
	if len(x.words) > 0 {
		source := x.words
		words := make([]big.Word, len(source))
		copy(words, source)
		x.words = words
	}
	return x
}

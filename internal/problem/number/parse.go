package number

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// FloatDigits is how many significant digits survive a trip through a normal float64.
	FloatDigits = 15
	// ExactPower is the exponent of the largest power of ten that a float64 holds exactly.
	ExactPower = 22
	// SmallestNormal is the least magnitude at which a float64 has all its digits.
	SmallestNormal = 0x1p-1022
	// MaxExponent bounds the decimal exponent of a text, as exact arithmetic on it takes that many digits.
	MaxExponent = 100_000
	// guardBits keeps the rounding of a conversion far below the last digit.
	guardBits = 64
)

// Bits returns a precision that holds so many decimal digits, with some to spare.
func Bits(digits int) uint { return uint(math.Ceil(float64(digits)/log10Of2)) + guardBits }

// Digits counts the significant digits of a decimal. Zeros at either end do not count.
func Digits[T string | []byte](text T) int {
	var first, end, points int
	for first < len(text) && text[first] <= '0' { // signs and the point come before the digits in ASCII
		first++
	}
	end = first
	for ; end < len(text) && text[end] <= '9'; end++ {
		if text[end] == '.' {
			points++
		}
	}
	for ; end > first && text[end-1] <= '0'; end-- {
		if text[end-1] == '.' {
			points--
		}
	}
	return end - first - points
}

// Parse reads a finite decimal, in enough precision that String gives all its digits back.
// A fraction p/q is rounded to as many digits as it has characters, with some to spare.
func Parse(text string) (Number, error) {
	if IsFraction(text) {
		exact, err := ParseFraction(text)
		if err != nil {
			return NaN(), err
		}
		return OfBig(new(big.Float).SetPrec(Bits(len(text))).SetRat(exact)), nil
	}
	float, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.Trim(text, "0123456789+-.eE") != "" {
		return NaN(), errors.New("not a decimal number or a fraction p/q")
	}
	digits := Digits(text)
	if digits == 0 || digits <= FloatDigits && err == nil && math.Abs(float) >= SmallestNormal {
		return Of(float), nil
	}
	// Only exponents beyond an int32 are left to fail, or to turn into zero or infinity.
	wide, _, err := big.ParseFloat(text, 10, Bits(digits), big.ToNearestEven)
	if err != nil || wide.IsInf() || wide.Sign() == 0 || math.Abs(float64(wide.MantExp(nil)))*log10Of2 > MaxExponent+1 {
		return NaN(), fmt.Errorf("the exponent is beyond ±%d", MaxExponent)
	}
	return OfBig(wide), nil
}

// Split writes a decimal as digits·10^exponent, with no zero at the end of the digits.
// It fails on more than 18 of them, and on anything but one decimal.
func Split(text []byte) (digits int64, exponent int, ok bool) {
	const mostDigits = 18
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		written, err := strconv.ParseInt(string(text[at+1:]), 10, 32)
		if err != nil {
			return 0, 0, false
		}
		text, exponent = text[:at], int(written)
	}
	if Digits(text) > mostDigits {
		return 0, 0, false
	}
	sign, zeros, fraction := int64(1), 0, false
	for i, c := range text {
		switch {
		case c == '-' && i == 0:
			sign = -1
			continue
		case c == '+' && i == 0:
			continue
		case c == '.':
			fraction = true
			continue
		case c == '0':
			zeros++
		case c < '0' || c > '9':
			return 0, 0, false
		default:
			for ; zeros > 0; zeros-- {
				digits *= 10
			}
			digits = 10*digits + int64(c-'0')
		}
		if fraction {
			exponent--
		}
	}
	return sign * digits, exponent + zeros, true
}

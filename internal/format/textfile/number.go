package textfile

import (
	"math"
	"strconv"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// A whole number up to exactMantissa and a power of ten up to number.ExactPower are
// both exact in a float64, so their product or quotient is correctly rounded.
const (
	exactMantissa = 1 << 53
	// shortMantissa is the least whole number with more digits than a float64 is sure to keep.
	shortMantissa = 1e15
	// uint64Digits is how many digits cannot overflow a uint64.
	uint64Digits = 19
	// hugeExponent is beyond any float64, and keeps a long exponent from wrapping round.
	hugeExponent = 1 << 20
)

// Int32Digits is how many digits cannot overflow an int32.
const Int32Digits = 9

// LowerCase is the bit that turns an ASCII capital into its small letter.
const LowerCase = 0x20

// IsDigit knows ASCII only.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// ScanDecimal reads the longest decimal number that text starts with, and
// returns its length, 0 if there is none. It knows Fortran's D exponent and
// none of Go's extras: hexadecimal, underscores, Inf and NaN. Too large a
// number is returned as an infinity. A short one is sure to need no stored text.
func ScanDecimal(text []byte) (value float64, length int, short bool) {
	negative, start := scanSign(text, 0)
	mantissa, i := ScanDigits(text, start, 0)
	digits, power := i-start, 0
	if i < len(text) && text[i] == '.' {
		point := i + 1
		mantissa, i = ScanDigits(text, point, mantissa)
		digits, power = digits+i-point, point-i
	}
	if digits == 0 {
		return 0, 0, false
	}
	mark := i
	if i < len(text) && (text[i]|LowerCase == 'e' || text[i]|LowerCase == 'd') {
		var exponent int
		exponent, i = scanExponent(text, mark)
		power += exponent
	}
	// C's %.18e pads short numbers with zeros.
	for mantissa >= shortMantissa && mantissa%1000 == 0 {
		mantissa, power = mantissa/1000, power+3
	}
	switch {
	case digits > uint64Digits || mantissa > exactMantissa || power < -number.ExactPower || power > number.ExactPower:
		return roundDecimal(text[:i], mark), i, false
	case power < 0:
		value = float64(int64(mantissa)) / math.Pow10(-power)
	default:
		value = float64(int64(mantissa)) * math.Pow10(power)
	}
	if negative {
		value = -value
	}
	return value, i, mantissa < shortMantissa
}

func scanSign(text []byte, i int) (negative bool, end int) {
	if i < len(text) && (text[i] == '-' || text[i] == '+') {
		return text[i] == '-', i + 1
	}
	return false, i
}

// ScanDigits appends the digits at text[i:] to n, which may wrap round.
// The unsigned comparison spares a bounds check.
func ScanDigits(text []byte, i int, n uint64) (value uint64, end int) {
	for ; uint(i) < uint(len(text)) && IsDigit(text[i]); i++ {
		n = 10*n + uint64(text[i]-'0')
	}
	return n, i
}

// scanExponent reads what follows the letter at text[mark], and stays at mark if that is no exponent.
func scanExponent(text []byte, mark int) (exponent, end int) {
	negative, start := scanSign(text, mark+1)
	end = start
	for ; end < len(text) && IsDigit(text[end]); end++ {
		exponent = min(10*exponent+int(text[end]-'0'), hugeExponent)
	}
	switch {
	case end == start:
		return 0, mark
	case negative:
		return -exponent, end
	}
	return exponent, end
}

// roundDecimal converts a well-formed number whose exponent, if it has one, starts at mark.
func roundDecimal(text []byte, mark int) float64 {
	if mark < len(text) && text[mark]|LowerCase == 'd' {
		text = append(make([]byte, 0, 32), text...)
		text[mark] = 'e'
	}
	// The only possible error is overflow, which the value shows.
	value, _ := strconv.ParseFloat(string(text), 64)
	return value
}

// ParseDecimal reads a field that holds one number and nothing else.
func ParseDecimal(field []byte) (value float64, ok bool) {
	value, length, _ := ScanDecimal(field)
	return value, length > 0 && length == len(field)
}

// ParseWhole also takes 3.0 and 3e0, as written by programs that keep indices in a float array.
func ParseWhole(field []byte) (value float64, ok bool) {
	value, ok = ParseDecimal(field)
	// Rounding must not be what makes it whole, unless it is out of every range anyway.
	digits := number.Digits(field)
	exact := digits == 0 || value != 0 && digits <= number.FloatDigits || math.Abs(value) >= shortMantissa
	return value, ok && exact && value == math.Trunc(value)
}

// NumberLength returns the length of the decimal or fraction that a text starts with, or 0.
func NumberLength(text []byte) int {
	_, length, _ := ScanDecimal(text)
	return max(length, number.FractionLength(text))
}

// IsNumber reports whether a field holds one decimal or fraction, and nothing else.
func IsNumber(field []byte) bool { return len(field) > 0 && NumberLength(field) == len(field) }

// Whole reads a field of the current line as a whole number from low to high.
func (s *Scanner) Whole(field []byte, what string, low, high int) (int, error) {
	value, ok := ParseWhole(field)
	switch {
	case !ok:
		return 0, s.Errorf("%s must be a whole number, not %s", what, Quote(field))
	case value < float64(low) || value > float64(high):
		return 0, s.Errorf("%s must be from %d to %d, not %s", what, low, high, Quote(field))
	}
	return int(value), nil
}

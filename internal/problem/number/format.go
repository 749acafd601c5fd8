package number

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
	"strings"
)

const log10Of2 = math.Ln2 / math.Ln10

// String returns the shortest decimal that reads back as n at n's precision, laid out as %g does.
func (n Number) String() string {
	if n.wide == nil || n.IsZero() {
		return strconv.FormatFloat(n.float, 'g', -1, 64)
	}
	// These are the exponents that strconv writes without an e.
	const leastPlain, mostPlain = -4, 5
	digits, exponent := shortest(n.wide)
	text := appendSign(nil, n.wide)
	switch whole := exponent + 1; {
	case exponent < leastPlain || exponent > mostPlain:
		return string(appendScientific(text, digits, exponent))
	case whole <= 0:
		return string(text) + "0." + strings.Repeat("0", -whole) + string(digits)
	case whole >= len(digits):
		return string(text) + string(digits) + strings.Repeat("0", whole-len(digits))
	default:
		return string(text) + string(digits[:whole]) + "." + string(digits[whole:])
	}
}

// AppendScientific appends the digits of String, laid out as %e does.
func (n Number) AppendScientific(text []byte) []byte {
	if n.wide == nil || n.IsZero() {
		return strconv.AppendFloat(text, n.float, 'e', -1, 64)
	}
	digits, exponent := shortest(n.wide)
	return appendScientific(appendSign(text, n.wide), digits, exponent)
}

// Rounded returns n to a number of significant digits, laid out as %e does.
func (n Number) Rounded(digits int) string {
	if n.wide == nil || n.IsZero() {
		return strconv.FormatFloat(n.float, 'e', digits-1, 64)
	}
	// big.Float's own conversion is quadratic in the exponent.
	shift := int(float64(n.wide.MantExp(nil)) * log10Of2)
	mantissa, rest, _ := strings.Cut(scaled(n.wide, -shift, Bits(digits)).Text('e', digits-1), "e")
	exponent, _ := strconv.Atoi(rest)
	return string(appendExponent(append(appendSign(nil, n.wide), mantissa...), shift+exponent))
}

// shortest returns the fewest digits d.ddd·10^exponent that lie clearly within
// half a unit in the last place of |x|. big.Float's own search is several times
// slower, and does not know that the unit halves just below a power of two.
func shortest(x *big.Float) (digits []byte, exponent int) {
	const (
		// x is scaled to a whole number in which half a unit is from 10^spare to 10^(spare+1).
		spare = 6
		// An interval that narrow holds at most one multiple of coarsest.
		coarsest = 1e8
		// doubt covers the rounding in the scaling.
		doubt = 2
	)
	logHalf := float64(x.MantExp(nil)-int(x.Prec())-1) * log10Of2
	power := spare - int(math.Floor(logHalf))
	above := int64(math.Pow(10, logHalf+float64(power))) - doubt
	below := above
	if x.MinPrec() == 1 {
		below = above/2 - doubt
	}
	whole, _ := scaled(x, power, x.Prec()+guardBits).Int(nil)
	var small big.Int
	tail := small.Rem(whole, big.NewInt(coarsest)).Int64()
	for unit := int64(coarsest); ; unit /= 10 {
		down, up := tail%unit, unit-tail%unit
		if down <= below && down <= up {
			whole.Sub(whole, small.SetInt64(down))
			break
		}
		if up <= above {
			whole.Add(whole, small.SetInt64(up))
			break
		}
	}
	digits = whole.Append(nil, 10)
	return bytes.TrimRight(digits, "0"), len(digits) - 1 - power
}

// scaled returns |x|·10^power.
func scaled(x *big.Float, power int, bits uint) *big.Float {
	var factor big.Float
	factor.SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(power, -power))), nil))
	z := new(big.Float).SetPrec(bits)
	if power < 0 {
		return z.Abs(z.Quo(x, &factor))
	}
	return z.Abs(z.Mul(x, &factor))
}

func appendSign(text []byte, x *big.Float) []byte {
	if x.Signbit() {
		return append(text, '-')
	}
	return text
}

func appendScientific(text, digits []byte, exponent int) []byte {
	text = append(text, digits[0])
	if len(digits) > 1 {
		text = append(append(text, '.'), digits[1:]...)
	}
	return appendExponent(text, exponent)
}

func appendExponent(text []byte, exponent int) []byte {
	sign := byte('+')
	if exponent < 0 {
		sign, exponent = '-', -exponent
	}
	text = append(text, 'e', sign)
	if exponent < 10 {
		text = append(text, '0')
	}
	return strconv.AppendInt(text, int64(exponent), 10)
}

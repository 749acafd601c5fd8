package report

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// outward writes x to at most so many significant digits, rounded towards one of the infinities. It gives nothing for nil.
func outward(x *big.Rat, digits int, mode big.RoundingMode) string {
	switch {
	case x == nil:
		return ""
	case x.Sign() == 0:
		return "0"
	}
	// The last digit stands for 10^power. This first guess is never too large, so the loop only has to raise it.
	power := int(math.Floor(float64(x.Num().BitLen()-x.Denom().BitLen()-1)*math.Log10(2))) - digits
	for ; ; power++ {
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(power, -power))), nil)
		above, below := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
		if power < 0 {
			above.Mul(above, scale)
		} else {
			below.Mul(below, scale)
		}
		whole, rest := above.DivMod(above, below, scale)
		if mode == big.ToPositiveInf && rest.Sign() != 0 {
			whole.Add(whole, big.NewInt(1))
		}
		text, negative := strings.CutPrefix(whole.String(), "-")
		if len(text) > digits {
			continue
		}
		if negative {
			return "-" + laidOut(text, power)
		}
		return laidOut(text, power)
	}
}

// laidOut writes digits·10^power, with an exponent only if it is very large or small.
func laidOut(digits string, power int) string {
	const fewestWhole, mostWhole = -3, 15
	whole := len(digits) + power
	digits = strings.TrimRight(digits, "0")
	switch {
	case whole < fewestWhole || whole > mostWhole:
		return strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(whole-1)
	case whole <= 0:
		return "0." + strings.Repeat("0", -whole) + digits
	case whole >= len(digits):
		return digits + strings.Repeat("0", whole-len(digits))
	default:
		return digits[:whole] + "." + digits[whole:]
	}
}

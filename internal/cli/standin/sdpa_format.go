package standin

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// noPrint stands in a parameter file for a format, and in the output for what is left out.
const noPrint = "NOPRINT"

// printFormat is a printf conversion for one real number. The zero value stands for none given.
type printFormat struct {
	// text is as the parameter file has it, and flags is its % with the flags and the width.
	text, flags string
	// precision is allDigits for as many as tell the number from its neighbours.
	precision int
	verb      byte
}

const (
	allDigits = -1
	// usualPrecision is C's default.
	usualPrecision = 6
)

// scientific returns %+WIDTH.PRECISIONe.
func scientific(width string, precision int) printFormat {
	return printFormat{fmt.Sprintf("%%+%s.%de", width, precision), "%+" + width, precision, 'e'}
}

func readFormat(text string, target *printFormat) error {
	word := strings.Fields(text)[0]
	*target = printFormat{text: word}
	if target.isHidden() {
		return nil
	}
	parts := regexp.MustCompile(`^(%[-+#0]*\d{0,5})(\.\d{0,5})?([lLFRQ]?)([aAeEfgG])$`).FindStringSubmatch(word)
	if parts == nil {
		return errors.New("neither a format such as %+8.3e nor " + noPrint)
	}
	precision, modifier := parts[2], parts[3]
	target.flags, target.verb = parts[1], parts[4][0]
	switch {
	// A bare dot is 0 to C, but with GMP's F or MPFR's R it asks for every digit.
	case precision == "." && (modifier == "F" || modifier == "R"), precision == "" && target.isHexadecimal():
		target.precision = allDigits
	case precision == "":
		target.precision = usualPrecision
	default:
		target.precision, _ = strconv.Atoi("0" + precision[1:])
	}
	return nil
}

func (f printFormat) isHidden() bool      { return f.text == noPrint }
func (f printFormat) isHexadecimal() bool { return f.verb == 'a' || f.verb == 'A' }

func (f printFormat) of(n number.Number) string {
	switch {
	case f.isHidden():
		return noPrint
	case number.Wide(n) == nil && !(math.Abs(n.Float64()) <= math.MaxFloat64):
		return fmt.Sprintf(f.flags+"g", n.Float64())
	}
	precision := f.precision
	if precision == allDigits {
		precision = f.fullPrecision(n)
	}
	switch {
	case f.isHexadecimal():
		return f.hexadecimal(n.Big(), precision)
	case number.Wide(n) == nil:
		return fmt.Sprintf(f.flags+".*"+string(f.verb), precision, n.Float64())
	default:
		return fmt.Sprintf(f.flags+".*"+string(f.verb), precision, number.Wide(n))
	}
}

// fullPrecision returns the least that loses nothing of n.
func (f printFormat) fullPrecision(n number.Number) int {
	const bitsPerDigit = 4
	if f.isHexadecimal() {
		// The first bit stands before the point.
		return (max(1, int(n.Big().MinPrec())) - 1 + bitsPerDigit - 1) / bitsPerDigit
	}
	mantissa, power, _ := strings.Cut(string(n.AppendScientific(nil)), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	exponent, _ := strconv.Atoi(power)
	switch f.verb {
	case 'f':
		return max(0, len(decimals)-exponent)
	case 'g', 'G':
		return len(decimals) + 1
	default:
		return len(decimals)
	}
}

// hexadecimal follows C, whose exponent has no leading zero. It leaves out any padding.
func (f printFormat) hexadecimal(x *big.Float, precision int) string {
	mantissa, power, _ := strings.Cut(x.Text('x', precision), "p")
	exponent, _ := strconv.Atoi(power)
	text := fmt.Sprintf("%sp%+d", mantissa, exponent)
	if strings.Contains(f.flags, "+") && !x.Signbit() {
		text = "+" + text
	}
	if f.verb == 'A' {
		return strings.ToUpper(text)
	}
	return text
}

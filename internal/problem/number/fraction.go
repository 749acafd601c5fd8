package number

import (
	"bytes"
	"errors"
	"math/big"
	"strings"
)

// FractionLength returns the length of the fraction p/q that a text starts with, or 0.
// Both p and q are whole numbers in decimal digits, and only p may have a sign.
func FractionLength[T string | []byte](text T) int {
	skipDigits := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	start := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		start = 1
	}
	bar := skipDigits(start)
	end := skipDigits(bar + 1)
	if bar == start || end == bar+1 || text[bar] != '/' {
		return 0
	}
	return end
}

// IsFraction reports whether a whole text has the form p/q.
func IsFraction[T string | []byte](text T) bool {
	return len(text) > 0 && FractionLength(text) == len(text)
}

// ParseFraction reads a text that IsFraction. It does not use big.Rat's own parser, which takes 010 for eight.
func ParseFraction(text string) (*big.Rat, error) {
	above, below, _ := strings.Cut(text, "/")
	var p, q big.Int
	p.SetString(above, 10)
	q.SetString(below, 10)
	if q.Sign() == 0 {
		return nil, errors.New("the denominator is zero")
	}
	return new(big.Rat).SetFrac(&p, &q), nil
}

// ExactText spells r as a decimal if its expansion ends, and otherwise as p/q.
func ExactText(r *big.Rat) string {
	// Beyond so many zeros at either end, a decimal is written with an exponent.
	const mostZeros = 20
	places, ends := r.FloatPrec()
	if !ends {
		return r.String()
	}
	plain := r.FloatString(places)
	magnitude, _ := strings.CutPrefix(plain, "-")
	padded := bytes.TrimLeft([]byte(strings.Replace(magnitude, ".", "", 1)), "0")
	digits := bytes.TrimRight(padded, "0")
	if len(magnitude) <= len(digits)+mostZeros {
		return plain
	}
	sign := plain[:len(plain)-len(magnitude)]
	return string(appendScientific([]byte(sign), digits, len(padded)-1-places))
}

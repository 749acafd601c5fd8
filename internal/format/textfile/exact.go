package textfile

import (
	"bytes"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Datum is a number as it was written: its float64, and its text where that says more.
type Datum struct {
	Float   float64
	Decimal sdlcp.Decimal
}

// IsZero is false for a number that only rounds to zero.
func (d Datum) IsZero() bool { return d == Datum{} }

// Datum reads a field of the current line as a finite decimal or fraction.
func (s *Scanner) Datum(field []byte) (Datum, error) {
	value, ok := ParseDecimal(field)
	switch {
	case !ok:
		return s.fraction(field)
	case math.IsInf(value, 0):
		return Datum{}, s.tooLarge(field)
	}
	return s.Keep(field, value)
}

func (s *Scanner) fraction(field []byte) (d Datum, err error) {
	switch {
	case !number.IsFraction(field):
		return d, s.Errorf("%s is not a decimal number or a fraction p/q", Quote(field))
	case len(field) > sdlcp.MaxNumberBytes:
		return d, s.tooLong(field)
	}
	exact, err := number.ParseFraction(string(field))
	if err != nil {
		return d, s.Errorf("in %s, %v", Quote(field), err)
	}
	d.Float, d.Decimal = s.Decimals.AddExact(exact)
	if math.IsInf(d.Float, 0) {
		return Datum{}, s.tooLarge(field)
	}
	s.Longest = max(s.Longest, len(field))
	return s.counted(d)
}

func (s *Scanner) tooLarge(field []byte) error {
	return s.Errorf("%s is too large for double precision", Quote(field))
}

func (s *Scanner) tooLong(field []byte) error {
	return s.Errorf("%s is longer than the limit of %d characters", Quote(field), sdlcp.MaxNumberBytes)
}

// Keep stores the text of a well-formed decimal, unless its float64 determines it.
func (s *Scanner) Keep(text []byte, value float64) (Datum, error) {
	digits := number.Digits(text)
	if digits == 0 || digits <= number.FloatDigits && math.Abs(value) >= number.SmallestNormal {
		return Datum{Float: value}, nil
	}
	if len(text) > sdlcp.MaxNumberBytes {
		return Datum{}, s.tooLong(text)
	}
	mark := len(text) - 1
	for mark >= 0 && text[mark] <= '9' {
		mark--
	}
	if mark >= 0 {
		if exponent, _ := scanExponent(text, mark); max(exponent, -exponent) > number.MaxExponent {
			return Datum{}, s.Errorf("the exponent of %s is beyond the limit of ±%d", Quote(text), number.MaxExponent)
		}
		if text[mark]|LowerCase == 'd' {
			text = bytes.Clone(text)
			text[mark] = 'e'
		}
	}
	s.Longest = max(s.Longest, digits)
	return s.counted(Datum{value, s.Decimals.Add(text)})
}

// counted refuses a number that was stored beyond the limit.
func (s *Scanner) counted(d Datum) (Datum, error) {
	if d.Decimal > sdlcp.MaxLongNumbers {
		return Datum{}, s.Errorf("more than %d numbers have over %d digits", sdlcp.MaxLongNumbers, number.FloatDigits)
	}
	return d, nil
}

func (s *Scanner) textOf(d Datum) string { return s.Decimals.Text(d.Decimal, d.Float) }

// Show writes a number for a message.
func (s *Scanner) Show(d Datum) string {
	const longest = 60
	text := strings.ReplaceAll(s.textOf(d), " ", " + ")
	if len(text) > longest {
		return text[:longest/2] + "..." + text[len(text)-longest/2:]
	}
	return text
}

// Equal compares exactly.
func (s *Scanner) Equal(a, b Datum) bool {
	if a.Float != b.Float || a.Decimal == b.Decimal {
		return a.Float == b.Float
	}
	first, second := s.textOf(a), s.textOf(b)
	return first == second || sdlcp.ExactSum(first).Cmp(sdlcp.ExactSum(second)) == 0
}

// sum adds exactly, and rounds once. The float64 of too large a sum is an infinity.
func (s *Scanner) sum(data []Datum) (Datum, error) {
	terms := make([]string, len(data))
	for i, d := range data {
		terms[i] = s.textOf(d)
	}
	text := strings.Join(terms, " ")
	total := sdlcp.ExactSum(text)
	value, _ := total.Float64()
	if plain := (Datum{Float: value}); math.IsInf(value, 0) || total.Cmp(sdlcp.ExactSum(s.textOf(plain))) == 0 {
		return plain, nil
	}
	return s.counted(Datum{value, s.Decimals.Add([]byte(text))})
}

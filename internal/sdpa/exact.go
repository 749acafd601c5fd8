package sdpa

import (
	"bytes"
	"math"
	"math/big"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// datum is a number as it was written: its float64, and its text where that says more.
type datum struct {
	rounded float64
	decimal sdlcp.Decimal
}

func datumOf(e sdlcp.Entry) datum { return datum{e.Value, e.Decimal} }

// isZero is false for a number that only rounds to zero.
func isZero(e sdlcp.Entry) bool { return e.Value == 0 && e.Decimal == 0 }

// datum reads a field of the current line as a finite value.
func (p *parser) datum(field []byte) (datum, error) {
	value, err := p.number(field)
	if err != nil {
		return datum{}, err
	}
	return p.keep(field, value)
}

// keep stores the text of a well-formed number, unless its float64 determines it.
func (p *parser) keep(text []byte, value float64) (datum, error) {
	digits := number.Digits(text)
	if digits == 0 || digits <= number.FloatDigits && math.Abs(value) >= number.SmallestNormal {
		return datum{rounded: value}, nil
	}
	if len(text) > sdlcp.MaxNumberBytes {
		return datum{}, p.errorf("%s is longer than the limit of %d characters", quote(text), sdlcp.MaxNumberBytes)
	}
	mark := len(text) - 1
	for mark >= 0 && text[mark] <= '9' {
		mark--
	}
	if mark >= 0 {
		if exponent, _ := scanExponent(text, mark); max(exponent, -exponent) > number.MaxExponent {
			return datum{}, p.errorf("the exponent of %s is beyond the limit of ±%d", quote(text), number.MaxExponent)
		}
		if text[mark]|lowerCase == 'd' {
			text = bytes.Clone(text)
			text[mark] = 'e'
		}
	}
	p.longest = max(p.longest, digits)
	return p.store(text, value)
}

func (p *parser) store(text []byte, value float64) (datum, error) {
	p.stored++
	if p.stored > sdlcp.MaxLongNumbers {
		return datum{}, p.errorf("more than %d numbers have over %d digits", sdlcp.MaxLongNumbers, number.FloatDigits)
	}
	return datum{value, p.problem.Decimals.Add(text)}, nil
}

func (p *parser) textOf(d datum) string { return p.problem.Decimals.Text(d.decimal, d.rounded) }

// show writes a number for a message.
func (p *parser) show(d datum) string {
	const longest = 60
	text := strings.ReplaceAll(p.textOf(d), " ", " + ")
	if len(text) > longest {
		return text[:longest/2] + "..." + text[len(text)-longest/2:]
	}
	return text
}

// equal compares exactly.
func (p *parser) equal(a, b datum) bool {
	if a.rounded != b.rounded || a.decimal == b.decimal {
		return a.rounded == b.rounded
	}
	first, second := p.textOf(a), p.textOf(b)
	return first == second || exactSum(first).Cmp(exactSum(second)) == 0
}

// sum adds exactly, and rounds once. The float64 of too large a sum is an infinity.
func (p *parser) sum(mentions []mention) (datum, error) {
	terms := make([]string, len(mentions))
	for i, m := range mentions {
		terms[i] = p.textOf(datumOf(m.Entry))
	}
	text := strings.Join(terms, " ")
	total := exactSum(text)
	value, _ := total.Float64()
	if plain := (datum{rounded: value}); math.IsInf(value, 0) || total.Cmp(exactSum(p.textOf(plain))) == 0 {
		return plain, nil
	}
	return p.store([]byte(text), value)
}

// exactSum adds up well-formed decimals between spaces.
func exactSum(text string) *big.Rat {
	var sum, term big.Rat
	for field := range strings.FieldsSeq(text) {
		term.SetString(field)
		sum.Add(&sum, &term)
	}
	return &sum
}

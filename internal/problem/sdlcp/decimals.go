package sdlcp

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Decimal names the exact value of a number in a problem. Zero means that the
// shortest decimal that rounds to its float64 is exact, as it is for any of up
// to 15 digits within the normal range. Any other names a text among the problem's Decimals.
type Decimal int32

// DecimalAt returns the name of a vector's member. The names may be nil, if float64 determines every member.
func DecimalAt(names []Decimal, i int) Decimal {
	if i < len(names) {
		return names[i]
	}
	return 0
}

// Decimals holds the texts of the numbers that float64 does not determine.
type Decimals struct {
	text []byte
	ends []int
}

// Add stores a text: a decimal in Go's syntax or a fraction in lowest terms, or several, separated by spaces, that add up.
func (d *Decimals) Add(text []byte) Decimal {
	d.text = append(memory.Reserve(d.text, len(text)), text...)
	d.ends = append(memory.Reserve(d.ends, 1), len(d.text))
	return Decimal(len(d.ends))
}

// AddExact returns the float64 nearest to a number, and its name. Too large a number gives an infinity.
func (d *Decimals) AddExact(exact *big.Rat) (float64, Decimal) {
	rounded, _ := exact.Float64()
	if math.IsInf(rounded, 0) || exact.Cmp(d.Exact(0, rounded)) == 0 {
		return rounded, 0
	}
	return rounded, d.Add([]byte(number.ExactText(exact)))
}

// HasFraction reports whether any text is a fraction, which other programs do not read.
func (d *Decimals) HasFraction() bool { return slices.Contains(d.text, '/') }

// shared returns a copy that may be added to.
func (d *Decimals) shared() Decimals { return Decimals{slices.Clip(d.text), slices.Clip(d.ends)} }

// negated names the negative of a number.
func (d *Decimals) negated(name Decimal) Decimal {
	if name == 0 {
		return 0
	}
	return d.Add([]byte(NegatedText(d.Text(name, 0))))
}

// NegatedText changes the sign of a number, or of each in a sum.
func NegatedText(sum string) string {
	terms := strings.Fields(sum)
	for i, term := range terms {
		magnitude, negative := strings.CutPrefix(strings.TrimPrefix(term, "+"), "-")
		terms[i] = magnitude
		if !negative {
			terms[i] = "-" + magnitude
		}
	}
	return strings.Join(terms, " ")
}

// Text returns the exact value of a number that is about the given float64.
func (d *Decimals) Text(name Decimal, rounded float64) string {
	var buffer [32]byte
	return string(d.appendText(buffer[:0], name, rounded))
}

func (d *Decimals) appendText(text []byte, name Decimal, rounded float64) []byte {
	if name == 0 {
		return strconv.AppendFloat(text, rounded, 'g', -1, 64)
	}
	begin := 0
	if name > 1 {
		begin = d.ends[name-2]
	}
	return append(text, d.text[begin:d.ends[name-1]]...)
}

// Value returns the exact value, rounded to the given number of bits.
func (d *Decimals) Value(name Decimal, rounded float64, bits uint) *big.Float {
	text := d.Text(name, rounded)
	value, _, err := big.ParseFloat(text, 10, bits, big.ToNearestEven)
	if err != nil {
		// Only a sum or a fraction needs big.Rat, which takes ten times as long.
		return new(big.Float).SetPrec(bits).SetRat(ExactSum(text))
	}
	return value
}

// Exact returns the exact value as a fraction.
func (d *Decimals) Exact(name Decimal, rounded float64) *big.Rat {
	return ExactSum(d.Text(name, rounded))
}

// ExactSum adds up well-formed decimals and fractions between spaces.
func ExactSum(terms string) *big.Rat {
	var sum, term big.Rat
	for text := range strings.FieldsSeq(terms) {
		if _, ok := term.SetString(text); !ok {
			panic("sdlcp: a stored decimal is malformed: " + text)
		}
		sum.Add(&sum, &term)
	}
	return &sum
}

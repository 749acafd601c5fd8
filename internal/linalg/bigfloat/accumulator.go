package bigfloat

import (
	"math/big"
	"math/bits"
)

const (
	// guardBits keeps what a long sum drops below its window far under its last place.
	guardBits = 24
	// longWords is the length of factors from which math/big's assembly beats the plain loop.
	longWords = 7
)

// column is a sum of products of two words, with its carries put off.
type column struct{ low, middle, high uint }

// accumulator sums products in a fixed-point window that follows the largest of them.
type accumulator struct {
	precision int
	// Column k of each sign is worth B^(base+k).
	positive, negative []column
	base               int
	started, nan       bool

	words         []big.Word
	x, y, product big.Int
}

func newAccumulator(precision int) accumulator {
	// The leading column may hold as little as 1, and the first that is dropped nearly B².
	width := (precision+guardBits+wordBits-1)/wordBits + 2
	return accumulator{
		precision: precision, positive: make([]column, width), negative: make([]column, width),
		words: make([]big.Word, width+2, width+3),
	}
}

// add adds x·y.
func (s *accumulator) add(x, y *Float) {
	short, long := x.words, y.words
	if len(short) > len(long) {
		short, long = long, short
	}
	if len(short) == 0 {
		s.nan = s.nan || x.nan || y.nan
		return
	}
	exponent := int(x.exponent) + int(y.exponent)
	if base := exponent + len(short) + len(long) - 1 - len(s.positive); !s.started || base > s.base {
		s.raise(base)
	}
	columns, at := s.positive, exponent-s.base
	if x.negative != y.negative {
		columns = s.negative
	}
	if len(short) >= longWords {
		s.addLong(columns, at, short, long)
		return
	}
	for i, factor := range short {
		if at+i >= 0 {
			addRow(columns[at+i:], uint(factor), long)
		} else if -at-i < len(long) {
			addRow(columns, uint(factor), long[-at-i:])
		}
	}
}

func addRow(columns []column, factor uint, words []big.Word) {
	columns = columns[:len(words)]
	for j, word := range words {
		c := &columns[j]
		high, low := bits.Mul(factor, uint(word))
		low, carry := bits.Add(c.low, low, 0)
		high, carry = bits.Add(c.middle, high, carry)
		c.high, _ = bits.Add(c.high, 0, carry)
		c.low, c.middle = low, high
	}
}

// addLong adds x·y from column at on.
func (s *accumulator) addLong(columns []column, at int, x, y []big.Word) {
	if at+len(x)+len(y) <= 0 {
		return
	}
	words := s.product.Mul(s.x.SetBits(x), s.y.SetBits(y)).Bits()
	if last := len(words) - 1; at+last == len(columns) {
		c, carry := &columns[at+last-1], uint(0)
		c.middle, carry = bits.Add(c.middle, uint(words[last]), 0)
		c.high, words = c.high+carry, words[:last]
	}
	addRow(columns[max(0, at):], 1, words[min(len(words), max(0, -at)):])
}

// raise moves the window up to a new base.
func (s *accumulator) raise(base int) {
	if s.started {
		shift := min(base-s.base, len(s.positive))
		clear(s.positive[copy(s.positive, s.positive[shift:]):])
		clear(s.negative[copy(s.negative, s.negative[shift:]):])
	}
	s.base, s.started = base, true
}

// take returns the rounded sum, which is valid until the next take, and starts a new one.
func (s *accumulator) take() Float {
	started, invalid := s.started, s.nan
	s.started, s.nan = false, false
	var sum Float
	if started {
		negative := s.resolve()
		sum = rounded(s.words, s.base, negative, s.precision)
	}
	if invalid {
		return nan
	}
	return sum
}

// resolve empties the columns into words, the magnitude of their sum, and reports whether that is negative.
func (s *accumulator) resolve() bool {
	// The running carry is a signed number of two words.
	var low, middle uint
	words, negative := s.words, s.negative[:len(s.positive)]
	for k, plus := range s.positive {
		minus := negative[k]
		s.positive[k], negative[k] = column{}, column{}
		high := uint(int(middle) >> (wordBits - 1))
		var carry uint
		low, carry = bits.Add(low, plus.low, 0)
		middle, carry = bits.Add(middle, plus.middle, carry)
		high, _ = bits.Add(high, plus.high, carry)
		low, carry = bits.Sub(low, minus.low, 0)
		middle, carry = bits.Sub(middle, minus.middle, carry)
		high, _ = bits.Sub(high, minus.high, carry)
		words[k], low, middle = big.Word(low), middle, high
	}
	words[len(words)-2], words[len(words)-1] = big.Word(low), big.Word(middle)
	if int(middle) >= 0 {
		return false
	}
	var borrow uint
	for k, word := range words {
		low, borrow = bits.Sub(0, uint(word), borrow)
		words[k] = big.Word(low)
	}
	return true
}

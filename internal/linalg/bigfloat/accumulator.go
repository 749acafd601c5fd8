package bigfloat

import (
	"math/big"
	"math/bits"
)

const (
	// guardBits keeps what a long sum drops below its window far under its last place.
	guardBits = 24
	// longWords is the length of factors from which math/big's assembly beats the plain loop.
	longWords = 8
	// margin columns below the window, which are never read, save the loop from clipping its rows.
	margin = longWords
)

// column is a sum of products of two words, with its carries put off.
type column struct{ low, middle, high uint }

// accumulator sums products in a fixed-point window that follows the largest of them.
type accumulator struct {
	precision int
	// Positive terms go to columns[0] and negative ones to columns[1]. Column margin + k is worth B^(base+k).
	columns      [2][]column
	width, base  int
	started, nan bool

	words         []big.Word
	x, y, product big.Int
}

func newAccumulator(precision int) accumulator {
	// The leading column may hold as little as 1, and the first that is dropped nearly B².
	width := (precision+guardBits+wordBits-1)/wordBits + 2
	return accumulator{
		precision: precision, width: width, columns: [2][]column{make([]column, margin+width), make([]column, margin+width)},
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
	if base := exponent + len(short) + len(long) - 1 - s.width; !s.started || base > s.base {
		s.raise(base)
	}
	// Signs are unpredictable, and an index costs no branch.
	sign := 0
	if x.negative != y.negative {
		sign = 1
	}
	columns, at := s.columns[sign&1], exponent-s.base
	if len(short) >= longWords {
		s.addLong(columns[margin:], at, short, long)
		return
	}
	if unseen := -at - len(short) + 1; unseen > 0 {
		if unseen >= len(long) {
			return
		}
		long, at = long[unseen:], at+unseen
	}
	addWords(columns[margin+at:], short, long)
}

// addWords adds x[i]·y[j] to column i + j, two rows at a time. Inlined, it would run out of registers.
//
//go:noinline
func addWords(columns []column, x, y []big.Word) {
	for ; len(x) >= 2; x, columns = x[2:], columns[2:] {
		first, second, previous := uint(x[0]), uint(x[1]), uint(0)
		row := columns[:len(y)]
		for j, word := range y {
			row[j] = row[j].plus(first, uint(word)).plus(second, previous)
			previous = uint(word)
		}
		columns[len(y)] = columns[len(y)].plus(second, previous)
	}
	if len(x) == 1 {
		factor, row := uint(x[0]), columns[:len(y)]
		for j, word := range y {
			row[j] = row[j].plus(factor, uint(word))
		}
	}
}

// plus returns c + x·y.
func (c column) plus(x, y uint) column {
	high, low := bits.Mul(x, y)
	low, carry := bits.Add(c.low, low, 0)
	middle, carry := bits.Add(c.middle, high, carry)
	high, _ = bits.Add(c.high, 0, carry)
	return column{low, middle, high}
}

// addLong adds x·y from column at on.
func (s *accumulator) addLong(columns []column, at int, x, y []big.Word) {
	if at+len(x)+len(y) <= 0 {
		return
	}
	words := s.product.Mul(s.x.SetBits(x), s.y.SetBits(y)).Bits()
	if last := len(words) - 1; at+last == len(columns) {
		// The leading word has no column of its own.
		c := &columns[at+last-1]
		middle, carry := bits.Add(c.middle, uint(words[last]), 0)
		c.middle, c.high, words = middle, c.high+carry, words[:last]
	}
	addWords(columns[max(0, at):], one.words, words[min(len(words), max(0, -at)):])
}

// raise moves the window up to a new base.
func (s *accumulator) raise(base int) {
	if s.started {
		shift := min(base-s.base, s.width)
		for _, columns := range s.columns {
			columns = columns[margin:]
			clear(columns[copy(columns, columns[shift:]):])
		}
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
	words, positive, negative := s.words, s.columns[0][margin:], s.columns[1][margin:]
	for k, plus := range positive {
		minus := negative[k]
		positive[k], negative[k] = column{}, column{}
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

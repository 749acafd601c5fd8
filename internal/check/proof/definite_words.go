package proof

import (
	"context"
	"encoding/binary"
	"math/big"
	"math/bits"
)

// wordBits is the b at which the factor fits int64, and its sums of products 128 bits.
const wordBits = 62

// The diagonal is lowered by the margin for a proof. A factorisation with it raised proves nothing.
const lowered, raised = 1, -1

// factorsInWords is factors for b = wordBits, and many times as fast. The sign is lowered or raised.
func (s *scaledMatrix) factorsInWords(ctx context.Context, sign int64) bool {
	factor, margin := make([][]int64, len(s.kept)), s.margin(wordBits)
	margin.Mul(margin, big.NewInt(sign))
	var whole big.Int
	for i, first := range s.firsts {
		row := make([]int64, i+1-first)
		pivot, _ := doubleWordOf(whole.Sub(s.entry(&whole, i, i, wordBits), margin))
		for j := first; j < i; j++ {
			other, otherFirst := factor[j], s.firsts[j]
			from := max(first, otherFirst)
			rest, fits := doubleWordOf(s.entry(&whole, i, j, wordBits))
			// No row is longer than its diagonal entry's root, so the sums cannot overflow.
			entry, isSmall := rest.lessDot(row[from-first:j-first], other[from-otherFirst:j-otherFirst]).over(other[j-otherFirst])
			row[j-first] = entry
			pivot = pivot.lessDot(row[j-first:][:1], row[j-first:][:1])
			if !fits || !isSmall || !pivot.isPositive() {
				return false
			}
		}
		if !pivot.isPositive() || ctx.Err() != nil {
			return false
		}
		row[i-first] = whole.Sqrt(pivot.big()).Int64()
		factor[i] = row
	}
	return true
}

// doubleWord is a whole number of 128 bits, in two's complement.
type doubleWord struct{ high, low uint64 }

// doubleWordOf reports whether x is small enough to be an entry of a definite scaled matrix.
func doubleWordOf(x *big.Int) (d doubleWord, fits bool) {
	if x.BitLen() > 2*wordBits+1 {
		return d, false
	}
	var magnitude [16]byte
	x.FillBytes(magnitude[:])
	d = doubleWord{binary.BigEndian.Uint64(magnitude[:8]), binary.BigEndian.Uint64(magnitude[8:])}
	if x.Sign() < 0 {
		d = d.negated()
	}
	return d, true
}

func (d doubleWord) isNegative() bool { return int64(d.high) < 0 }
func (d doubleWord) isPositive() bool { return !d.isNegative() && d != doubleWord{} }

func (d doubleWord) negated() doubleWord {
	low, borrow := bits.Sub64(0, d.low, 0)
	return doubleWord{-d.high - borrow, low}
}

// big takes a positive d.
func (d doubleWord) big() *big.Int {
	x := new(big.Int).SetUint64(d.high)
	return x.Or(x.Lsh(x, 64), new(big.Int).SetUint64(d.low))
}

// lessDot returns d − a·b.
func (d doubleWord) lessDot(a, b []int64) doubleWord {
	b = b[:len(a)]
	for k, x := range a {
		y := b[k]
		high, low := bits.Mul64(uint64(x), uint64(y))
		// The product of the unsigned words is too large by 2^64 times each factor whose partner is negative.
		high -= uint64(x>>63&y + y>>63&x)
		var borrow uint64
		d.low, borrow = bits.Sub64(d.low, low, 0)
		d.high, _ = bits.Sub64(d.high, high, borrow)
	}
	return d
}

// over returns d/divisor, cut towards zero, and whether that is at most 2^wordBits. The divisor is positive.
func (d doubleWord) over(divisor int64) (quotient int64, isSmall bool) {
	sign := int64(1)
	if d.isNegative() {
		d, sign = d.negated(), -1
	}
	if d.high >= uint64(divisor) {
		return 0, false
	}
	magnitude, _ := bits.Div64(d.high, d.low, uint64(divisor))
	return sign * int64(magnitude), magnitude <= 1<<wordBits
}

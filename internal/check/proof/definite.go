package proof

import (
	"context"
	"math/big"
	"slices"
)

// A matrix is proven positive definite by a Cholesky factorisation in whole numbers.
//
// Its rows are scaled by powers of two, until each diagonal entry is below 4^b, and its entries are cut to whole numbers.
// The factor L, whose entries are at most 2^b, is found with the diagonal lowered by a margin. Each division leaves a remainder
// below 2^b, so the scaled matrix less L·Lᵀ has entries of at most 2^b + 1 off its diagonal, and at least the margin on it.
// With a margin of n·(2^b + 1) that rest is diagonally dominant, and so positive definite.

// MostBits bounds a witness's Bits.
const MostBits = 1 << 18

// isDefinite proves a matrix positive definite on some rows, with at most the given b. It tries cheaper ones first.
func isDefinite(ctx context.Context, a Matrix, kept []int32, mostBits int) bool {
	s, ok := scaled(a, kept)
	switch {
	case !ok:
		return false
	case s.factorsInWords(ctx, lowered):
		return true
	case mostBits <= wordBits || !s.factorsInWords(ctx, raised):
		// It fails even with the diagonal raised, so more bits would be wasted.
		return false
	}
	for bits := min(mostBits, 2*wordBits); !s.factors(ctx, bits); bits = min(mostBits, 2*bits) {
		if bits == mostBits {
			return false
		}
	}
	return true
}

// scaledMatrix is a matrix on its kept rows, with row and column i divided by 2^halves[i]. Its diagonal is then below 1.
type scaledMatrix struct {
	a      Matrix
	kept   []int32
	halves []int
	// firsts has the column of each row before which it is zero. So is that row of the factor.
	firsts       []int
	above, below big.Int
}

// scaled reports false if the diagonal is not positive.
func scaled(a Matrix, kept []int32) (*scaledMatrix, bool) {
	s := &scaledMatrix{a: a, kept: kept, halves: make([]int, len(kept)), firsts: make([]int, len(kept))}
	for i, row := range kept {
		p, q := a.At(row, row).Parts()
		if p.Sign() <= 0 {
			return nil, false
		}
		// p/q is below 2^(the difference of their lengths + 1).
		s.halves[i] = (p.BitLen() - q.BitLen() + 2) >> 1
		s.firsts[i], _ = slices.BinarySearch(kept, a.first(row))
	}
	return s, true
}

// entry sets dst to entry (i, j) times 4^bits, cut to a whole number.
func (s *scaledMatrix) entry(dst *big.Int, i, j, bits int) *big.Int {
	value := s.a.At(s.kept[i], s.kept[j])
	if value.Sign() == 0 {
		return dst.SetInt64(0)
	}
	p, q := value.Parts()
	shift := 2*bits - s.halves[i] - s.halves[j]
	dst.QuoRem(s.above.Lsh(p, uint(max(0, shift))), s.below.Lsh(q, uint(max(0, -shift))), &s.above)
	return dst
}

func (s *scaledMatrix) margin(bits int) *big.Int {
	margin := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	return margin.Mul(margin.Add(margin, big.NewInt(1)), big.NewInt(int64(len(s.kept))))
}

// factors reports whether the factorisation goes through.
func (s *scaledMatrix) factors(ctx context.Context, bits int) bool {
	factor, margin := make([][]big.Int, len(s.kept)), s.margin(bits)
	var rest, pivot, term big.Int
	for i, first := range s.firsts {
		row := make([]big.Int, i+1-first)
		pivot.Sub(s.entry(&pivot, i, i, bits), margin)
		for j := first; j < i; j++ {
			other, otherFirst := factor[j], s.firsts[j]
			s.entry(&rest, i, j, bits)
			for k := max(first, otherFirst); k < j; k++ {
				rest.Sub(&rest, term.Mul(&row[k-first], &other[k-otherFirst]))
			}
			entry := row[j-first].Quo(&rest, &other[j-otherFirst])
			pivot.Sub(&pivot, term.Mul(entry, entry))
		}
		if pivot.Sign() <= 0 || ctx.Err() != nil {
			return false
		}
		row[i-first].Sqrt(&pivot)
		factor[i] = row
	}
	return true
}

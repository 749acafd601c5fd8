package verify

import (
	"cmp"
	"math/big"
	"slices"
)

// term is a multiple of an unknown. Nothing changes its value, which others may share.
type term struct {
	unknown int
	value   *big.Rat
}

// linear is a linear form with exact coefficients, by increasing unknown.
type linear []term

var one = big.NewRat(1, 1)

// collected sorts terms and adds up those of one unknown, in place.
func collected(terms []term) linear {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.unknown, b.unknown) })
	sums := terms[:0]
	for k := 0; k < len(terms); {
		sum := terms[k]
		for k++; k < len(terms) && terms[k].unknown == sum.unknown; k++ {
			sum.value = new(big.Rat).Add(sum.value, terms[k].value)
		}
		if sum.value.Sign() != 0 {
			sums = append(sums, sum)
		}
	}
	return sums
}

// less returns f − Σ w·other(k), over the terms w·(unknown k) of the weights. Its terms are not yet collected.
func (f linear) less(weights linear, other func(k int) linear) []term {
	terms := slices.Clone(f)
	for _, w := range weights {
		factor := new(big.Rat).Neg(w.value)
		for _, t := range other(w.unknown) {
			terms = append(terms, term{t.unknown, times(factor, t.value)})
		}
	}
	return terms
}

// times may return one of its arguments.
func times(a, b *big.Rat) *big.Rat {
	switch {
	case a == one:
		return b
	case b == one:
		return a
	default:
		return new(big.Rat).Mul(a, b)
	}
}

// withoutRepeats drops the forms that are zero, or multiples of an earlier one.
func withoutRepeats(forms []linear) []linear {
	// Only forms with the same unknowns are compared, and only with so many of those.
	const compared = 4
	// The hash's multiplier is 2^64 over the golden ratio.
	const multiplier = 0x9e3779b97f4a7c15
	alike := map[uint64][]linear{}
	return slices.DeleteFunc(forms, func(f linear) bool {
		var hash uint64
		for _, t := range f {
			hash = (hash + uint64(t.unknown) + 1) * multiplier
		}
		earlier := alike[hash]
		if len(f) == 0 || slices.ContainsFunc(earlier[max(0, len(earlier)-compared):], f.isMultiple) {
			return true
		}
		alike[hash] = append(earlier, f)
		return false
	})
}

func (f linear) isMultiple(g linear) bool {
	return slices.EqualFunc(f, g, func(a, b term) bool {
		return a.unknown == b.unknown && times(a.value, g[0].value).Cmp(times(b.value, f[0].value)) == 0
	})
}

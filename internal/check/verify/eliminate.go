package verify

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

const (
	// Elimination gives up after leastWork, and workPerTerm for each term of the equations, in operations on short fractions.
	leastWork, workPerTerm = 1_000_000, 20
	// An operation on a fraction costs one more for each wordyBits of it.
	wordyBits = 128
	// A pivot may be 2^pivotSlack times smaller than the largest term of its equation, for the sake of sparsity.
	pivotSlack = 3
)

// elimination is Gaussian elimination in fractions.
type elimination struct {
	exponents []int
	// uses counts the equations that each unknown is in.
	uses []int
	// solved gives pivots in terms of other unknowns, which are free or later pivots. solvedAt finds one, from 1.
	solved   []pivotForm
	solvedAt []int
	budget   int
}

type pivotForm struct {
	pivot int
	value linear
}

// eliminated returns an exact solution of the equations, which may depend on one another: some
// unknowns keep their values at a ball's centre, and the others follow. It reports false if that is too much work.
func eliminated[T any](e *linalg.Engine[T], b ball[T], equations []linear) (ball[T], bool) {
	el := elimination{exponents: b.exponents, uses: make([]int, len(b.centre)), solvedAt: make([]int, len(b.centre)), budget: leastWork}
	for _, f := range equations {
		el.budget += workPerTerm * len(f)
		for _, t := range f {
			el.uses[t.unknown]++
		}
	}
	shortFirst := slices.SortedStableFunc(slices.Values(equations), func(f, g linear) int { return len(f) - len(g) })
	for _, f := range shortFirst {
		el.add(f)
		if el.budget < 0 || e.Halted() {
			return b, false
		}
	}
	values := make([]*big.Rat, len(b.centre))
	b.centre = slices.Clone(b.centre)
	for _, p := range slices.Backward(el.solved) {
		sum := new(big.Rat)
		for _, t := range p.value {
			if values[t.unknown] == nil {
				values[t.unknown] = shifted(exactly(e, b.centre[t.unknown]), b.exponents[t.unknown])
			}
			sum.Add(sum, el.product(t.value, values[t.unknown]))
		}
		values[p.pivot], b.centre[p.pivot] = sum, rounded(e, sum, -b.exponents[p.pivot])
		if el.budget < 0 || e.Halted() {
			return b, false
		}
	}
	return b, true
}

func (el *elimination) product(a, b *big.Rat) *big.Rat {
	el.budget -= 1 + (a.Num().BitLen()+a.Denom().BitLen()+b.Num().BitLen()+b.Denom().BitLen())/wordyBits
	return times(a, b)
}

// add substitutes the pivots so far in an equation, and solves what is left, if anything, for one more.
func (el *elimination) add(f linear) {
	for el.budget >= 0 {
		earliest := -1
		for k, t := range f {
			if at := el.solvedAt[t.unknown]; at > 0 && (earliest < 0 || at < el.solvedAt[f[earliest].unknown]) {
				earliest = k
			}
		}
		if earliest < 0 {
			break
		}
		terms := slices.Delete(slices.Clone(f), earliest, earliest+1)
		for _, t := range el.solved[el.solvedAt[f[earliest].unknown]-1].value {
			terms = append(terms, term{t.unknown, el.product(f[earliest].value, t.value)})
		}
		el.budget -= len(f) / workPerTerm
		f = collected(terms)
	}
	if len(f) == 0 || el.budget < 0 {
		return
	}
	pivot := el.choosePivot(f)
	factor, value := new(big.Rat).Neg(new(big.Rat).Inv(pivot.value)), make(linear, 0, len(f)-1)
	for _, t := range f {
		if t.unknown != pivot.unknown {
			value = append(value, term{t.unknown, el.product(factor, t.value)})
		}
	}
	el.solved = append(el.solved, pivotForm{pivot.unknown, value})
	el.solvedAt[pivot.unknown] = len(el.solved)
}

// choosePivot takes a large term, so that the correction is small, and of those the one in the fewest equations.
func (el *elimination) choosePivot(f linear) term {
	size := func(t term) int { return magnitude(t.value) + el.exponents[t.unknown] }
	best := slices.MaxFunc(f, func(a, b term) int { return cmp.Compare(size(a), size(b)) })
	least := size(best) - pivotSlack
	for _, t := range f {
		if size(t) >= least && el.uses[t.unknown] < el.uses[best.unknown] {
			best = t
		}
	}
	return best
}

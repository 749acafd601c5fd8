package prove

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
)

// term is a multiple of an unknown.
type term struct {
	unknown int
	factor  proof.Number
}

// equation asks that its terms and its constant add up to zero. No term is zero, and no two share an unknown.
type equation struct {
	terms    []term
	constant proof.Number
}

// add adds a·b times an unknown, which must be that of the last term or a new one.
func (e *equation) add(unknown int, a, b proof.Number) {
	var factor proof.Number
	if last := len(e.terms) - 1; last >= 0 && e.terms[last].unknown == unknown {
		factor, e.terms = e.terms[last].factor, e.terms[:last]
	}
	if factor = plusProduct(factor, a, b); factor.Sign() != 0 {
		e.terms = append(e.terms, term{unknown, factor})
	}
}

// system is linear equations, with values that nearly meet them.
type system struct {
	equations []equation
	values    []proof.Number
	// scales has log2 of about how much each value may change, relative to the others.
	scales []int
	// keepsScale forbids a pivot that is small in its equation, even if it would save elimination.
	keepsScale bool
}

// correct changes some values so that the equations hold exactly, if they can. The checker has the last word on that.
//
// Most equations of an SDP have just one unknown, or one that no other equation has. These singleton
// rows and columns are solved by substitution, which keeps the numbers short. The rest are eliminated.
func (s *system) correct(work *budget) (err error) {
	// The sweeps go back and forth. What a long chain leaves after mostSweeps is eliminated too.
	const mostSweeps = 100
	open, fixed, uses := slices.Clone(s.equations), make([]bool, len(s.values)), make([]int32, len(s.values))
	count := func(e equation, change int32) {
		for _, t := range e.terms {
			uses[t.unknown] += change
		}
	}
	for _, e := range open {
		count(e, 1)
	}
	// The equations of singleton columns are solved last, in reverse order.
	var last []func() error
	take := func(e equation) bool {
		pivot, free := s.singleton(e, fixed, uses)
		switch {
		case err != nil || free > 1 && pivot.factor.Sign() == 0:
			return false
		case free == 1:
			fixed[pivot.unknown], err = true, s.solveFor(e, pivot, work)
		case free > 1:
			last = append(last, func() error { return s.solveFor(e, pivot, work) })
		}
		count(e, -1)
		return true
	}
	for sweep, before := 0, -1; sweep < mostSweeps && len(open) != before; sweep++ {
		before = len(open)
		open = slices.DeleteFunc(open, take)
		slices.Reverse(open)
	}
	if err == nil {
		err = s.eliminate(open, fixed, uses, work)
	}
	for k := len(last) - 1; k >= 0 && err == nil; k-- {
		err = last[k]()
	}
	return err
}

// singleton counts an equation's unknowns that are not fixed. It returns the term of the only one, or else the largest that is in no other equation, if any.
func (s *system) singleton(e equation, fixed []bool, uses []int32) (pivot term, free int) {
	var only term
	for _, t := range e.terms {
		if fixed[t.unknown] {
			continue
		}
		if only, free = t, free+1; uses[t.unknown] == 1 && (pivot.factor.Sign() == 0 || s.size(t) > s.size(pivot)) {
			pivot = t
		}
	}
	if free == 1 {
		return only, free
	}
	if s.keepsScale && pivot.factor.Sign() != 0 && s.size(pivot) < s.largest(e)-pivotSlack {
		return term{}, free
	}
	return pivot, free
}

func (s *system) residual(e equation) proof.Number {
	var sum proof.Sum
	sum.Reset(e.constant)
	for _, t := range e.terms {
		sum.AddProduct(t.factor, s.values[t.unknown])
	}
	return sum.Number()
}

func (s *system) solveFor(e equation, pivot term, work *budget) error {
	s.values[pivot.unknown] = proof.Number{}
	value := s.residual(e).Neg().Rat()
	s.values[pivot.unknown] = proof.FromRat(value.Quo(value, pivot.factor.Rat()))
	words := len(value.Denom().Bits())
	return work.spend(fractionWork * words * (words + len(e.terms)))
}

// size returns about log2 of how much of a residual a term can take up.
func (s *system) size(t term) int { return exponent(t.factor) + s.scales[t.unknown] }

// largest returns the greatest size of an equation's terms.
func (s *system) largest(e equation) int {
	size := math.MinInt32
	for _, t := range e.terms {
		size = max(size, s.size(t))
	}
	return size
}

// dropRepeats removes the equations that have no terms, or the multiple of an earlier one's, as the two halves of an equality do.
func (s *system) dropRepeats() {
	// Only equations with the same unknowns are compared, and only with so many of those.
	const compared = 4
	// The hash's multiplier is 2^64 over the golden ratio.
	const multiplier = 0x9e3779b97f4a7c15
	alike := map[uint64][]equation{}
	s.equations = slices.DeleteFunc(s.equations, func(e equation) bool {
		var hash uint64
		for _, t := range e.terms {
			hash = (hash + uint64(t.unknown) + 1) * multiplier
		}
		earlier := alike[hash]
		if len(e.terms) == 0 || slices.ContainsFunc(earlier[max(0, len(earlier)-compared):], e.isMultiple) {
			return true
		}
		alike[hash] = append(earlier, e)
		return false
	})
}

func (e equation) isMultiple(other equation) bool {
	var cross proof.Sum
	return slices.EqualFunc(e.terms, other.terms, func(a, b term) bool {
		cross.Reset(a.factor.Mul(other.terms[0].factor).Neg())
		cross.AddProduct(b.factor, e.terms[0].factor)
		return a.unknown == b.unknown && cross.Sign() == 0
	})
}

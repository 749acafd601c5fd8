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
func (s *system) correct(work *budget) error {
	p := newSingletons(s)
	err := p.solveRows(work)
	last, pivots := p.takeColumns()
	var rest []equation
	for i, e := range s.equations {
		if !p.closed[i] {
			rest = append(rest, e)
		}
	}
	if err == nil {
		err = s.eliminate(rest, p.fixed, work)
	}
	for k := len(last) - 1; k >= 0 && err == nil; k-- {
		err = s.solveFor(last[k], pivots[k], work)
	}
	return err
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

// singletons tracks which equations are still open, and which unknowns may still change.
type singletons struct {
	*system
	closed, fixed []bool
	// uses lists the equations that each unknown is in.
	uses [][]int32
}

func newSingletons(s *system) *singletons {
	p := &singletons{s, make([]bool, len(s.equations)), make([]bool, len(s.values)), make([][]int32, len(s.values))}
	for i, e := range s.equations {
		for _, t := range e.terms {
			p.uses[t.unknown] = append(p.uses[t.unknown], int32(i))
		}
	}
	return p
}

// solveRows solves each equation that has one unknown left to change.
func (p *singletons) solveRows(work *budget) error {
	free := make([]int, len(p.equations))
	var ready []int32
	for i, e := range p.equations {
		if free[i] = len(e.terms); free[i] == 1 {
			ready = append(ready, int32(i))
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		e := p.equations[ready[0]]
		p.closed[ready[0]] = true
		at := slices.IndexFunc(e.terms, func(t term) bool { return !p.fixed[t.unknown] })
		if at < 0 {
			continue
		}
		if err := p.solveFor(e, e.terms[at], work); err != nil {
			return err
		}
		p.fixed[e.terms[at].unknown] = true
		for _, i := range p.uses[e.terms[at].unknown] {
			if free[i]--; free[i] == 1 {
				ready = append(ready, i)
			}
		}
	}
	return nil
}

// takeColumns closes each equation that has an unknown which no other open one has. They are to be solved for those in reverse order.
func (p *singletons) takeColumns() (taken []equation, pivots []term) {
	openUses := make([]int, len(p.values))
	ready := make([]int32, len(p.equations))
	for i := range ready {
		ready[i] = int32(i)
	}
	for unknown, uses := range p.uses {
		// An equation that is closed by now has only fixed unknowns.
		openUses[unknown] = len(uses)
	}
	for ; len(ready) > 0; ready = ready[1:] {
		if p.closed[ready[0]] {
			continue
		}
		e, pivot, least := p.equations[ready[0]], term{}, math.MinInt32
		if p.keepsScale {
			least = p.largest(e) - pivotSlack
		}
		for _, t := range e.terms {
			if openUses[t.unknown] == 1 && !p.fixed[t.unknown] && p.size(t) >= least {
				pivot, least = t, p.size(t)+1
			}
		}
		if pivot.factor.Sign() == 0 {
			continue
		}
		p.closed[ready[0]], taken, pivots = true, append(taken, e), append(pivots, pivot)
		for _, t := range e.terms {
			if openUses[t.unknown]--; openUses[t.unknown] == 1 {
				ready = append(ready, p.uses[t.unknown]...)
			}
		}
	}
	return taken, pivots
}

package certify

import (
	"context"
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

// system is linear equations, with values that nearly meet them.
type system struct {
	equations []equation
	values    []proof.Number
	// room is about how much each value may change, relative to the others.
	room []float64
}

// correct changes some values so that the equations hold exactly, if they can. The checker has the last word on that.
//
// Most equations of an SDP have an unknown that no other has, or just one unknown. Those are peeled off, and the core that is left is solved densely.
func (s *system) correct(ctx context.Context) error {
	p := newPeeling(s)
	p.fixLoneUnknowns()
	p.dropRepeats()
	last := p.peelOwnUnknowns()
	var core []equation
	for i, e := range s.equations {
		if p.open[i] {
			core = append(core, e)
		}
	}
	if err := s.solveCore(ctx, core, p.fixed); err != nil {
		return err
	}
	for _, step := range slices.Backward(last) {
		s.solveFor(s.equations[step.equation], step.pivot)
	}
	return nil
}

func (s *system) residual(e equation) proof.Number {
	var sum proof.Sum
	sum.Reset(e.constant)
	for _, t := range e.terms {
		sum.AddProduct(t.factor, s.values[t.unknown])
	}
	return sum.Number()
}

func (s *system) solveFor(e equation, pivot term) {
	s.values[pivot.unknown] = proof.Number{}
	value := s.residual(e).Neg().Rat()
	s.values[pivot.unknown] = proof.FromRat(value.Quo(value, pivot.factor.Rat()))
}

// leverage is how much of a residual a term can take up.
func (s *system) leverage(t term) float64 { return math.Abs(approximate(t.factor)) * s.room[t.unknown] }

// peeling tracks which equations are still open, and which unknowns may still change.
type peeling struct {
	*system
	open, fixed []bool
	// uses lists the equations that each unknown is in.
	uses [][]int32
}

func newPeeling(s *system) *peeling {
	p := &peeling{s, make([]bool, len(s.equations)), make([]bool, len(s.values)), make([][]int32, len(s.values))}
	for i, e := range s.equations {
		p.open[i] = len(e.terms) > 0
		for _, t := range e.terms {
			p.uses[t.unknown] = append(p.uses[t.unknown], int32(i))
		}
	}
	return p
}

// fixLoneUnknowns solves each equation that has one unknown left to change.
func (p *peeling) fixLoneUnknowns() {
	free := make([]int, len(p.equations))
	var ready []int32
	for i, e := range p.equations {
		free[i] = len(e.terms)
		if free[i] == 1 {
			ready = append(ready, int32(i))
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		e := p.equations[ready[0]]
		p.open[ready[0]] = false
		at := slices.IndexFunc(e.terms, func(t term) bool { return !p.fixed[t.unknown] })
		if at < 0 {
			continue
		}
		p.solveFor(e, e.terms[at])
		p.fixed[e.terms[at].unknown] = true
		for _, i := range p.uses[e.terms[at].unknown] {
			free[i]--
			if free[i] == 1 {
				ready = append(ready, i)
			}
		}
	}
}

// dropRepeats closes equations that are multiples of earlier ones, as the two halves of an equality are.
func (p *peeling) dropRepeats() {
	// Only equations with the same unknowns are compared, and only with so many of those.
	const compared = 4
	// The hash's multiplier is 2^64 over the golden ratio.
	const multiplier = 0x9e3779b97f4a7c15
	alike := map[uint64][]equation{}
	for i, e := range p.equations {
		if !p.open[i] {
			continue
		}
		var hash uint64
		for _, t := range e.terms {
			hash = (hash + uint64(t.unknown) + 1) * multiplier
		}
		earlier := alike[hash]
		p.open[i] = !slices.ContainsFunc(earlier[max(0, len(earlier)-compared):], e.isMultiple)
		if p.open[i] {
			alike[hash] = append(earlier, e)
		}
	}
}

func (e equation) isMultiple(other equation) bool {
	var cross proof.Sum
	return slices.EqualFunc(e.terms, other.terms, func(a, b term) bool {
		cross.Reset(a.factor.Mul(other.terms[0].factor).Neg())
		cross.AddProduct(b.factor, e.terms[0].factor)
		return a.unknown == b.unknown && cross.Sign() == 0
	})
}

// step solves an equation for one of its terms.
type step struct {
	equation int32
	pivot    term
}

// peelOwnUnknowns closes each equation that has an unknown which no other open one has. They are to be solved in reverse order.
func (p *peeling) peelOwnUnknowns() (steps []step) {
	openUses := make([]int, len(p.values))
	var ready []int32
	for i, e := range p.equations {
		if p.open[i] {
			ready = append(ready, int32(i))
			for _, t := range e.terms {
				openUses[t.unknown]++
			}
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		if !p.open[ready[0]] {
			continue
		}
		best, leverage := step{equation: ready[0]}, 0.0
		terms := p.equations[ready[0]].terms
		for _, t := range terms {
			if openUses[t.unknown] == 1 && !p.fixed[t.unknown] && p.leverage(t) > leverage {
				best.pivot, leverage = t, p.leverage(t)
			}
		}
		if leverage == 0 {
			continue
		}
		p.open[best.equation] = false
		steps = append(steps, best)
		for _, t := range terms {
			openUses[t.unknown]--
			if openUses[t.unknown] == 1 {
				ready = append(ready, p.uses[t.unknown]...)
			}
		}
	}
	return steps
}

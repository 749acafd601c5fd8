package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// equalitySet is equalities, without those that follow from the others to within a negligible error, as far as that
// is cheap to see. Rounded data make such equalities contradict each other slightly, which no number of digits could reconcile.
type equalitySet[T any] struct {
	pairs []equality[T]
	// all has the redundant ones too, whose multipliers are lifted as 0. redundant and the combiner's sources count in it.
	all       []equality[T]
	redundant []int
	combiner  combiner[T]
}

func (r *Reduction[T]) withoutRedundant(all []equality[T]) equalitySet[T] {
	set := equalitySet[T]{pairs: all, all: all}
	// No rule makes equalities depend on each other, so only new ones are worth another search.
	if len(all) == r.searchedEqualities {
		return set
	}
	m, entries := r.Reduced.M(), 0
	for _, pair := range all {
		entries += len(pair.first.terms)
	}
	rows := linalg.NewSparse[struct{}](len(all), entries)
	for _, pair := range all {
		for _, t := range pair.first.terms[:pair.first.variables(m)] {
			rows.Append(int32(t.key), struct{}{})
		}
		rows.EndRow()
	}
	left := peel(rows, m)
	if len(left.core) == 0 {
		return set
	}
	if len(left.core) < leastGramRows || !set.searchGram(r, left.core, entries) {
		set.eliminate(r, left, entries)
	}
	set.pairs = memory.Make[equality[T]](len(all))[:0]
	for _, k := range allBut(len(all), marks(len(all), set.redundant)) {
		set.pairs = append(set.pairs, all[k])
	}
	return set
}

// searchGram reports whether it has settled which are redundant.
func (s *equalitySet[T]) searchGram(r *Reduction[T], core []int, entries int) (settled bool) {
	m := r.Reduced.M()
	given := equations[T]{linalg.NewSparse[T](len(core), entries), m, memory.Make[T](len(core)), core}
	for k, i := range core {
		for _, t := range s.all[i].first.terms {
			if int(t.key) == m {
				given.constants[k] = t.value
			} else {
				given.rows.Append(int32(t.key), t.value)
			}
		}
		given.rows.EndRow()
	}
	g := newGram(r.e, given)
	if g == nil {
		return false
	}
	s.redundant, settled = g.dependent(r.negligible, r.e.Zero)
	if len(s.redundant) > 0 {
		s.combiner = g
	}
	return settled
}

func (s *equalitySet[T]) eliminate(r *Reduction[T], left peeling, entries int) {
	// The constant, in column m, is never a pivot.
	el := newElimination(r.e, len(left.core), r.Reduced.M()+1, left.count, searchWork+searchWorkPerEntry*entries)
	el.noise, s.combiner = r.e.Max(el.noise, r.negligible), el
	for _, k := range left.core {
		if el.budget < 0 {
			return
		}
		rest, independent := el.add(k, s.all[k].first.terms)
		if !independent && len(rest.others) == 0 {
			s.redundant = append(s.redundant, k)
		}
	}
}

// handOver adds what the redundant equalities' multipliers amount to to those of the others, which may then be negative.
func (s equalitySet[T]) handOver(e *linalg.Engine[T], p sdlcp.Point[T]) {
	if len(s.redundant) == 0 {
		return
	}
	var sum []term[T]
	for _, k := range s.redundant {
		multiplier := s.all[k].multiplier(e, p)
		for _, t := range s.all[k].first.terms {
			sum = append(sum, term[T]{t.key, e.Mul(multiplier, t.value)})
		}
	}
	for _, weight := range s.combiner.express(sum) {
		at := s.all[weight.key].first.offset(p.Layout)
		p.Y[at] = e.Add(p.Y[at], weight.value)
	}
}

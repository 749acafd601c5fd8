package presolve

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// substitution eliminates a variable by each tie: an equality that fixes
// one variable or makes it follow one other. Longer equalities would fill the data in, and go to the Newton system.
//
// The ties' rows become empty, and go with the other constant rows.
type substitution[T any] struct {
	*elimination[T]
	equalities equalitySet[T]
	kept       []int
}

func (r *Reduction[T]) substituteTies() {
	p, m := r.Reduced, r.Reduced.M()
	isTie := func(eq equality[T]) bool { return eq.first.variables(m) <= 2 }
	all := r.equalities()
	if !slices.ContainsFunc(all, isTie) {
		return
	}
	gone, emptied := memory.Make[bool](m), memory.Make[bool](r.Layout.Diagonal)
	empty := func(eq equality[T], is bool) {
		for _, side := range eq.rows() {
			emptied[r.Layout.Place(side.block, side.row).Index] = is
		}
	}
	// Redundant equalities go first, or what rounding leaves of them would pass for new ones.
	for _, eq := range all {
		empty(eq, true)
	}
	cost := memory.Make[int](m)
	for i := range cost {
		cost[i] = len(p.F[i+1])
	}
	s := &substitution[T]{elimination: newElimination(r.e, len(all), m+1, cost, math.MaxInt), equalities: r.withoutRedundant(all)}
	for k, eq := range s.equalities.pairs {
		// A tie that contradicts the rest is not solved. It keeps its rows, whose constants then prove the contradiction.
		solved := false
		if isTie(eq) {
			var row pivotRow[T]
			row, solved = s.add(k, eq.first.terms)
			if solved {
				gone[row.pivot.key] = true
			}
		}
		empty(eq, solved)
	}
	s.kept, r.searchedEqualities = allBut(m, gone), len(s.equalities.pairs)-len(s.rows)
	r.record(s, s.substitute(p, r.Layout, emptied), counted(SolvedEqualities, len(s.rows)+len(s.equalities.redundant)))
}

// shares returns, for each variable that stays and last for the constant, the
// multiples of it that the pivots amount to, keyed by pivot.
func (s *substitution[T]) shares(m int) [][]term[T] {
	e, expressions, shares := s.e, make([][]term[T], len(s.rows)), make([][]term[T], m+1)
	for k := len(s.rows) - 1; k >= 0; k-- {
		e.Poll()
		row := s.rows[k]
		var terms []term[T]
		for _, t := range row.others {
			factor := e.Neg(e.Div(t.value, row.pivot.value))
			if s.pivotRow[t.key] == 0 {
				terms = append(terms, term[T]{t.key, factor})
				continue
			}
			for _, u := range expressions[s.pivotRow[t.key]-1] {
				terms = append(terms, term[T]{u.key, e.Mul(factor, u.value)})
			}
		}
		expressions[k] = collect(e, terms)
		for _, t := range expressions[k] {
			shares[t.key] = append(shares[t.key], term[T]{row.pivot.key, t.value})
		}
	}
	return shares
}

// substitute returns the problem in the variables that stay.
// F_0 is treated as the matrix of a variable that equals −1.
func (s *substitution[T]) substitute(p *sdlcp.ConicOf[T], l *sdlcp.Layout, emptied []bool) *sdlcp.ConicOf[T] {
	e, shares := s.e, s.shares(p.M())
	sums := newSummer(e, p, l, emptied)
	reduced := &sdlcp.ConicOf[T]{Blocks: p.Blocks, F: memory.Make[sdlcp.SparseOf[T]](len(s.kept) + 1), Cost: memory.Make[T](len(s.kept))}
	reduced.F[0], reduced.Offset = sums.matrix(p.F[0], shares[p.M()]), e.Neg(sums.cost(e.Neg(p.Offset), shares[p.M()]))
	entries := 0
	for k, i := range s.kept {
		reduced.F[k+1], reduced.Cost[k] = sums.matrix(p.F[i+1], shares[i]), sums.cost(p.Cost[i], shares[i])
		entries += len(reduced.F[k+1])
		e.Budget.Require(bytesOf[sdlcp.EntryOf[T]](entries))
	}
	return reduced
}

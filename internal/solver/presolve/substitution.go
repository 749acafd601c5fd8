package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Substitution may grow the data to this many entries, plus this many times what they were.
const fillEntries, fillFactor = 2_000_000, 20

// workPerFill is the work that the elimination may spend for each of those entries, since most of its updates add none.
const workPerFill = 10

// substitution uses equalities, written as pairs of inequalities, to eliminate
// variables. Such a pair leaves X no interior, and in Y it is a free variable
// split in two, whose halves grow together until rounding ends the run.
//
// The pairs' rows become empty, and go with the other constant rows.
type substitution[T any] struct {
	*elimination[T]
	equalities []equality[T]
	kept       []int
}

func (r *Reduction[T]) substituteEqualities() {
	e, p, m := r.e, r.Reduced, r.Reduced.M()
	s := &substitution[T]{equalities: findEqualities(e, p, r.Layout)}
	if len(s.equalities) == 0 {
		return
	}
	// A pivot's F_i is copied into every variable that its equality names.
	cost, limit := memory.Make[int](m), fillEntries+fillFactor*p.Nonzeros()
	for i := range cost {
		cost[i] = len(p.F[i+1])
	}
	s.elimination = newElimination(e, m+1, cost, workPerFill*limit)
	gone, emptied := memory.Make[bool](m), memory.Make[bool](r.Layout.Diagonal)
	for k, eq := range s.equalities {
		// A redundant equality empties too. One that contradicts the rest keeps its constant, which then proves that.
		row, independent := s.add(k, eq.first.terms)
		if independent {
			gone[row.pivot.key] = true
		}
		for _, side := range [...]*scalarRow[T]{eq.first, eq.second} {
			emptied[r.Layout.Place(side.block, side.row).Index] = independent || len(row.others) == 0
		}
		if s.budget < 0 {
			return
		}
	}
	s.kept = allBut(m, gone)
	if reduced := s.substitute(p, r.Layout, emptied, limit); reduced != nil {
		r.record(s, reduced, counted(SolvedEqualities, len(s.equalities)))
	}
}

// shares returns, for each variable that stays and last for the constant, the
// multiples of it that the pivots amount to, keyed by pivot. It is nil if they are too many.
func (s *substitution[T]) shares(m, limit int) [][]term[T] {
	e, expressions, shares := s.e, make([][]term[T], len(s.rows)), make([][]term[T], m+1)
	for k := len(s.rows) - 1; k >= 0; k-- {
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
		limit -= len(expressions[k])
		if limit < 0 {
			return nil
		}
	}
	return shares
}

// substitute returns the problem in the variables that stay, or nil if it would have more entries than the limit.
// F_0 is treated as the matrix of a variable that equals −1.
func (s *substitution[T]) substitute(p *sdlcp.SDPOf[T], l *sdlcp.Layout, emptied []bool, limit int) *sdlcp.SDPOf[T] {
	e, shares := s.e, s.shares(p.M(), limit)
	if shares == nil {
		return nil
	}
	first := make([]int64, len(p.Blocks)+1)
	for b, block := range p.Blocks {
		first[b+1] = first[b] + int64(block.Size)
	}
	var terms []term[T]
	sum := func(own sdlcp.SparseOf[T], cost T, pivots []term[T]) (sdlcp.SparseOf[T], T) {
		terms = terms[:0]
		add := func(f sdlcp.SparseOf[T], weight T) {
			terms = memory.Reserve(terms, len(f))
			for _, entry := range f {
				if where := l.Place(entry.Block, entry.Row); where.Component != sdlcp.InDiagonal || !emptied[where.Index] {
					terms = append(terms, term[T]{(first[entry.Block]+int64(entry.Row))<<rowShift | int64(entry.Col), e.Mul(weight, entry.Value)})
				}
			}
		}
		add(own, e.One)
		costs := []term[T]{{value: cost}}
		for _, pivot := range pivots {
			add(p.F[pivot.key+1], pivot.value)
			costs = append(costs, term[T]{value: e.Mul(pivot.value, p.Cost[pivot.key])})
		}
		limit -= len(terms)
		terms = collect(e, terms)
		f, block := memory.Make[sdlcp.EntryOf[T]](len(terms)), 0
		for k, t := range terms {
			for first[block+1] <= t.key>>rowShift {
				block++
			}
			f[k] = sdlcp.EntryOf[T]{Block: int32(block), Row: int32(t.key>>rowShift - first[block]), Col: int32(t.key), Value: t.value}
		}
		return f, append(collect(e, costs), term[T]{})[0].value
	}
	constant, minusOffset := sum(p.F[0], e.Neg(p.Offset), shares[p.M()])
	reduced := &sdlcp.SDPOf[T]{Blocks: p.Blocks, F: []sdlcp.SparseOf[T]{constant}, Offset: e.Neg(minusOffset)}
	for _, i := range s.kept {
		f, cost := sum(p.F[i+1], p.Cost[i], shares[i])
		reduced.F = append(reduced.F, f)
		reduced.Cost = append(reduced.Cost, cost)
		if limit < 0 {
			return nil
		}
	}
	return reduced
}

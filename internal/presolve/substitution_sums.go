package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// summer adds multiples of the pivots' data to those of a variable that stays, and leaves out the rows that are emptied.
type summer[T any] struct {
	e       *linalg.Engine[T]
	problem *sdlcp.ConicOf[T]
	layout  *sdlcp.Layout
	emptied []bool
	// first has the number of rows before each block, and blockOf the block of each row.
	first, blockOf []int32
	terms          []term[T]
	room           sdlcp.SparseOf[T]
}

func newSummer[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], l *sdlcp.Layout, emptied []bool) *summer[T] {
	s := &summer[T]{e: e, problem: p, layout: l, emptied: emptied, first: firstRows(p.Blocks), blockOf: memory.Make[int32](p.N())}
	for b := range p.Blocks {
		fill(s.blockOf[s.first[b]:s.first[b+1]], int32(b))
	}
	return s
}

func (s *summer[T]) isEmptied(entry sdlcp.EntryOf[T]) bool {
	where := s.layout.Place(entry.Block, entry.Row)
	return where.Component == sdlcp.InDiagonal && s.emptied[where.Index]
}

// matrix returns own plus the multiples of the pivots' matrices. It is own itself if nothing changes that.
func (s *summer[T]) matrix(own sdlcp.SparseOf[T], pivots []term[T]) sdlcp.SparseOf[T] {
	if len(pivots) == 0 && !slices.ContainsFunc(own, s.isEmptied) {
		return own
	}
	s.e.Poll()
	s.terms = s.terms[:0]
	s.add(own, s.e.One)
	for _, pivot := range pivots {
		s.add(s.problem.F[pivot.key+1], pivot.value)
	}
	terms := collect(s.e, s.terms)
	f := carve(&s.room, len(terms))
	for k, t := range terms {
		row, col := pairOf(t.key)
		block := s.blockOf[row]
		f[k] = sdlcp.EntryOf[T]{Block: block, Row: row - s.first[block], Col: col, Value: t.value}
	}
	return f
}

func (s *summer[T]) add(f sdlcp.SparseOf[T], weight T) {
	s.terms = memory.Reserve(s.terms, len(f))
	for _, entry := range f {
		if !s.isEmptied(entry) {
			s.terms = append(s.terms, term[T]{keyOf(s.first[entry.Block]+entry.Row, entry.Col), s.e.Mul(weight, entry.Value)})
		}
	}
}

// cost does the same for a cost. A sum that is mere rounding is zero.
func (s *summer[T]) cost(own T, pivots []term[T]) T {
	if len(pivots) == 0 {
		return own
	}
	s.terms = append(s.terms[:0], term[T]{value: own})
	for _, pivot := range pivots {
		s.terms = append(s.terms, term[T]{value: s.e.Mul(pivot.value, s.problem.Cost[pivot.key])})
	}
	sums := collect(s.e, s.terms)
	if len(sums) == 0 {
		return s.e.Zero
	}
	return sums[0].value
}

package presolve

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// An equation is left unsolved if its pivot would magnify the errors of free entries by more than mostGrowth,
	// or depend on more than mostFill times as many of them as the equation has entries.
	mostGrowth, mostFill = 1e4, 2
	// noPosition is no position's number, so it lets inner leave none out.
	noPosition = -1
)

// entryForms solves equations F_i•Y = c_i for one entry of Y each, as far as substitution alone can.
type entryForms[T any] struct {
	e         *linalg.Engine[T]
	layout    *sdlcp.Layout
	positions []position
	// numberAt has the number of the position at each offset.
	numberAt []int32
	// forms has each pivot as terms·(Y, −1), keyed by free position and last by the number of positions. A free entry has nil.
	forms [][]term[T]
	// growth is by how much each pivot magnifies errors.
	growth []float64

	solved   []pivot
	unsolved []int
	// scratch holds the result of inner, and room is for the forms to come.
	scratch, room []term[T]
}

// pivot names an equation, and the entry of its F_i that it is solved for.
type pivot struct{ row, entry int32 }

func solveForEntries[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], l *sdlcp.Layout) *entryForms[T] {
	s := &entryForms[T]{e: e, layout: l, positions: allPositions(l), numberAt: memory.Make[int32](l.Size)}
	for q, at := range s.positions {
		s.numberAt[at.offset(l)] = int32(q)
	}
	s.forms, s.growth = memory.Make[[]term[T]](len(s.positions)), memory.Make[float64](len(s.positions))
	// The multipliers of equalities stay free.
	rows, users := linalg.NewSparse[struct{}](p.M(), p.Nonzeros()), memory.Make[int32](len(s.positions))
	for _, f := range p.F[1:] {
		for k := range f {
			if q := s.numberOf(&f[k]); int(q) >= l.Zero {
				rows.Append(q, struct{}{})
				users[q]++
			}
		}
		rows.EndRow()
	}
	order, isSolved := peel(rows, len(s.positions)).order, memory.Make[bool](p.M())
	s.solved = memory.Make[pivot](len(order))[:0]
	for _, next := range slices.Backward(order) {
		e.Poll()
		f := p.F[next.row+1]
		entry := s.choosePivot(f, next.position, users)
		if s.solve(f, p.Cost[next.row], entry) {
			s.solved, isSolved[next.row] = append(s.solved, pivot{next.row, int32(entry)}), true
		}
	}
	slices.Reverse(s.solved)
	s.unsolved = allBut(p.M(), isSolved)
	return s
}

func (s *entryForms[T]) numberOf(entry *sdlcp.EntryOf[T]) int32 {
	return s.numberAt[s.layout.Offset(entry.Block, entry.Row, entry.Col)]
}

// choosePivot returns the largest entry among those that no other equation has, and the one that f was peeled by.
func (s *entryForms[T]) choosePivot(f sdlcp.SparseOf[T], peeledBy int32, users []int32) (best int) {
	largest := -1.0
	for k := range f {
		q, size := s.numberOf(&f[k]), math.Abs(s.e.Float(f[k].Value))
		if (q == peeledBy || users[q] == 1) && size > largest {
			best, largest = k, size
		}
	}
	return best
}

// solve reports whether it has made an entry of f the pivot of f•Y = cost.
func (s *entryForms[T]) solve(f sdlcp.SparseOf[T], cost T, entry int) bool {
	e, own, weight := s.e, s.numberOf(&f[entry]), s.weight(&f[entry])
	largest, length := 0.0, 0
	for k := range f {
		q := s.numberOf(&f[k])
		largest = max(largest, math.Abs(e.Float(s.weight(&f[k])))*max(1, s.growth[q]))
		length += max(1, len(s.forms[q])-1)
	}
	growth := largest / math.Abs(e.Float(weight))
	if !(growth <= mostGrowth) || length > mostFill*len(f) {
		return false
	}
	rest := s.inner(f, cost, own)
	s.forms[own], s.growth[own] = carve(&s.room, len(rest)), growth
	for k, t := range rest {
		s.forms[own][k] = term[T]{t.key, e.Neg(e.Div(t.value, weight))}
	}
	return true
}

// weight returns the factor of Y's entry in an inner product.
func (s *entryForms[T]) weight(entry *sdlcp.EntryOf[T]) T {
	if entry.Row == entry.Col {
		return entry.Value
	}
	return s.e.Add(entry.Value, entry.Value)
}

// inner returns the form of f•Y − constant, without one position. It holds until the next call.
func (s *entryForms[T]) inner(f sdlcp.SparseOf[T], constant T, without int32) []term[T] {
	terms := s.scratch[:0]
	for k := range f {
		q, weight := s.numberOf(&f[k]), s.weight(&f[k])
		terms = memory.Reserve(terms, len(s.forms[q])+1)
		if s.forms[q] == nil && q != without {
			terms = append(terms, term[T]{int64(q), weight})
		}
		for _, t := range s.forms[q] {
			terms = append(terms, term[T]{t.key, s.e.Mul(weight, t.value)})
		}
	}
	terms = append(terms, term[T]{int64(len(s.positions)), constant})
	s.scratch = terms
	return collect(s.e, terms)
}

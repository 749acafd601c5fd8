package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// equalities gathers the independent equalities in block 0, of the zero cone, which the Newton system holds exactly. As two opposite
// inequalities, one would leave X no interior, and in Y it would be a free variable split in two, whose halves grow together.
type equalities[T any] struct {
	*restriction[T]
	equalitySet[T]
}

func (r *Reduction[T]) joinOpposites() {
	e, p := r.e, r.Reduced
	found := r.equalities()
	if len(found) == 0 {
		return
	}
	dropped := newRowSet(p.Blocks)
	for _, pair := range found {
		for _, side := range pair.rows() {
			dropped.add(side.block, side.row)
		}
	}
	// Equalities that no variable enters are within the tolerance, or presolve would have stopped.
	for row := range int32(r.Layout.Zero) {
		dropped.add(0, row)
	}
	s := &equalities[T]{equalitySet: r.withoutRedundant(found)}
	var reduced *sdlcp.ConicOf[T]
	s.restriction, reduced = dropRows(e, p, allBut(p.M(), nil), dropped)
	reduced.Blocks = slices.Insert(reduced.Blocks, 0, sdlcp.Block{Cone: sdlcp.Zero, Size: len(s.pairs)})
	for b := range s.blocks {
		s.blocks[b]++
	}
	reduced.F = s.afterEqualities(reduced.F)
	r.record(s, reduced, counted(HeldEqualities, len(found)))
}

// afterEqualities returns the matrices with the equalities as a new first block.
func (s *equalities[T]) afterEqualities(rest []sdlcp.SparseOf[T]) []sdlcp.SparseOf[T] {
	matrixOf := func(t term[T]) int { return matrixOfKey(int(t.key), len(rest)-1) }
	lengths, all := memory.Make[int](len(rest)), memory.Make[sdlcp.SparseOf[T]](len(rest))
	for _, pair := range s.pairs {
		for _, t := range pair.first.terms {
			lengths[matrixOf(t)]++
		}
	}
	var room sdlcp.SparseOf[T]
	for i, f := range rest {
		all[i] = carve(&room, lengths[i]+len(f))[:0]
	}
	for k, pair := range s.pairs {
		for _, t := range pair.first.terms {
			all[matrixOf(t)] = append(all[matrixOf(t)], sdlcp.EntryOf[T]{Row: int32(k), Col: int32(k), Value: t.value})
		}
	}
	for i, f := range rest {
		for _, entry := range f {
			entry.Block++
			all[i] = append(all[i], entry)
		}
	}
	return all
}

// lift gives each multiplier to the side that has its sign. X stays as it is, inside its cone.
func (s *equalities[T]) lift(st *stage[T], from sdlcp.Point[T], _ lifting[T]) {
	e, p := st.e, st.point
	copy(p.Variables, from.Variables)
	for lone := range vectorRows(st.layout) {
		if at := s.placeOf(lone, from.Layout); at >= 0 {
			p.X[lone.At], p.Y[lone.At] = from.X[at], from.Y[at]
		}
	}
	for i := range st.layout.Components {
		c := &st.layout.Components[i]
		// The basis only drops rows.
		if _, rows := s.basisOf(e, c); len(rows) > 0 {
			copyOut(sdlcp.MatrixOf(c, p.X), from.Layout, from.X, s.blocks[c.Block], rows)
			copyOut(sdlcp.MatrixOf(c, p.Y), from.Layout, from.Y, s.blocks[c.Block], rows)
		}
	}
	for k, pair := range s.pairs {
		pair.addMultiplier(e, p, from.Y[k])
	}
}

func (s *equalities[T]) push(st *stage[T], to, from sdlcp.Point[T]) {
	s.handOver(st.e, from)
	s.restriction.push(st, to, from)
	for k, pair := range s.pairs {
		to.Y[k] = pair.multiplier(st.e, from)
	}
}

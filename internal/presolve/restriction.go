package presolve

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// restriction keeps some of the variables, and confines Y to the form V·Ŷ·Vᵀ.
// The reduced data are Vᵀ·F_i·V. Variables that go are lifted as zeros.
type restriction[T any] struct {
	kept []int
	// bases has V for each block, with no rows where it is I. blocks has the blocks' new numbers.
	bases  []linalg.Sparse[T]
	blocks []int32
}

// rowSet marks rows, by block. A block with none has nil.
type rowSet struct {
	blocks []sdlcp.Block
	marks  [][]bool
	count  int
}

func newRowSet(blocks []sdlcp.Block) *rowSet {
	return &rowSet{blocks: blocks, marks: memory.Make[[]bool](len(blocks))}
}

func (s *rowSet) add(block, row int32) {
	if s.marks[block] == nil {
		s.marks[block] = memory.Make[bool](s.blocks[block].Size)
	}
	if !s.marks[block][row] {
		s.marks[block][row] = true
		s.count++
	}
}

// dropRows returns the problem in the kept variables, without some rows.
func dropRows[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], kept []int, dropped *rowSet) (*restriction[T], *sdlcp.ConicOf[T]) {
	return restrictTo(e, p, kept, func(block int) (linalg.Sparse[T], int) { return selection(e, dropped.marks[block]) })
}

// restrict returns it with each block orthogonal to its excluded vectors.
func restrict[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], kept []int, excluded []blockVector[T]) (*restriction[T], *sdlcp.ConicOf[T]) {
	spans := memory.Make[[]vector[T]](len(p.Blocks))
	for _, v := range excluded {
		spans[v.block] = append(spans[v.block], v.vector)
	}
	return restrictTo(e, p, kept, func(block int) (linalg.Sparse[T], int) { return complement(e, p.Blocks[block].Size, spans[block]) })
}

// restrictTo takes each block's V, with its number of columns, or one with no rows.
func restrictTo[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T], kept []int, basis func(block int) (linalg.Sparse[T], int)) (*restriction[T], *sdlcp.ConicOf[T]) {
	r := &restriction[T]{kept, memory.Make[linalg.Sparse[T]](len(p.Blocks)), memory.Make[int32](len(p.Blocks))}
	reduced := &sdlcp.ConicOf[T]{Offset: p.Offset, Cost: memory.Make[T](len(kept))[:0]}
	t := transformer[T]{restriction: r, e: e, mixes: memory.Make[bool](len(p.Blocks))}
	reduced.Blocks = memory.Make[sdlcp.Block](len(p.Blocks) + 1)[:0]
	for b, block := range p.Blocks {
		if v, columns := basis(b); v.Start != nil {
			e.Poll()
			r.bases[b], block.Size, t.mixes[b] = v, columns, !isSelection(e, v)
		}
		r.blocks[b] = int32(len(reduced.Blocks))
		if block.Size > 0 {
			reduced.Blocks = append(reduced.Blocks, block)
		}
	}
	reduced.F = memory.Make[sdlcp.SparseOf[T]](len(kept) + 1)[:1]
	reduced.F[0] = t.transform(p.F[0])
	entries := 0
	for _, i := range kept {
		reduced.Cost = append(reduced.Cost, p.Cost[i])
		reduced.F = append(reduced.F, t.transform(p.F[i+1]))
		entries += len(reduced.F[len(reduced.F)-1])
		e.Budget.Require(bytesOf[sdlcp.EntryOf[T]](entries))
	}
	if len(reduced.Blocks) == 0 {
		// The constraint 1 ≥ 0 spares everything downstream an empty matrix.
		reduced.Blocks, reduced.F[0] = []sdlcp.Block{{Cone: sdlcp.Nonnegative, Size: 1}}, sdlcp.SparseOf[T]{{Value: e.MinusOne}}
	}
	return r, reduced
}

// transformer forms Vᵀ·F_i·V.
type transformer[T any] struct {
	*restriction[T]
	e *linalg.Engine[T]
	// mixes marks the blocks whose V is more than some columns of I.
	mixes []bool
	// entries and terms are scratch space, and room is for the results.
	entries, room sdlcp.SparseOf[T]
	terms         []term[T]
}

func (t *transformer[T]) transform(f sdlcp.SparseOf[T]) sdlcp.SparseOf[T] {
	t.e.Poll()
	out := t.entries[:0]
	for piece := range byBlock(f) {
		b := piece[0].Block
		v := &t.bases[b]
		if t.mixes[b] {
			out = congruence(t.e, out, t.blocks[b], piece, *v, &t.terms)
			continue
		}
		out = memory.Reserve(out, len(piece))
		for _, entry := range piece {
			entry.Block = t.blocks[b]
			if v.Start != nil {
				entry.Row, entry.Col = selected(v, entry.Row), selected(v, entry.Col)
			}
			if min(entry.Row, entry.Col) >= 0 {
				out = append(out, entry)
			}
		}
	}
	t.entries = out
	return append(carve(&t.room, len(out))[:0], out...)
}

// selected returns the column of V that a row has its one entry in, or −1 if it has none.
func selected[T any](v *linalg.Sparse[T], row int32) int32 {
	if v.Start[row] == v.Start[row+1] {
		return -1
	}
	return v.Index[v.Start[row]]
}

// byBlock yields the entries of each block in turn.
func byBlock[T any](f sdlcp.SparseOf[T]) iter.Seq[sdlcp.SparseOf[T]] {
	return func(yield func(sdlcp.SparseOf[T]) bool) {
		for begin, end := 0, 0; begin < len(f); begin = end {
			for end < len(f) && f[end].Block == f[begin].Block {
				end++
			}
			if !yield(f[begin:end]) {
				return
			}
		}
	}
}

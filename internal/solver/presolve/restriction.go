package presolve

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// restriction keeps some of the variables, and confines Y to the form V·Ŷ·Vᵀ.
// The reduced data are Vᵀ·F_i·V. Variables that go are lifted as zeros.
type restriction[T any] struct {
	kept []int
	// bases has V for each block, with no rows where it is I. blocks has the blocks' new numbers.
	bases  []linalg.Sparse[T]
	blocks []int32
}

// restrict returns the problem in the kept variables, with each block orthogonal to its excluded vectors.
func restrict[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T], kept []int, excluded []blockVector[T]) (*restriction[T], *sdlcp.SDPOf[T]) {
	r := &restriction[T]{kept, make([]linalg.Sparse[T], len(p.Blocks)), make([]int32, len(p.Blocks))}
	reduced, spans := &sdlcp.SDPOf[T]{Offset: p.Offset}, make([][]vector[T], len(p.Blocks))
	for _, v := range excluded {
		spans[v.block] = append(spans[v.block], v.vector)
	}
	for b, block := range p.Blocks {
		if spans[b] != nil {
			r.bases[b], block.Size = complement(e, block.Size, spans[b])
		}
		r.blocks[b] = int32(len(reduced.Blocks))
		if block.Size > 0 {
			reduced.Blocks = append(reduced.Blocks, block)
		}
	}
	var scratch []term[T]
	reduced.F = append(make([]sdlcp.SparseOf[T], 0, len(kept)+1), r.transform(e, p.F[0], &scratch))
	for _, i := range kept {
		reduced.Cost = append(reduced.Cost, p.Cost[i])
		reduced.F = append(reduced.F, r.transform(e, p.F[i+1], &scratch))
	}
	if len(reduced.Blocks) == 0 {
		// The constraint 1 ≥ 0 spares everything downstream an empty matrix.
		reduced.Blocks, reduced.F[0] = []sdlcp.Block{{Size: 1, Diagonal: true}}, sdlcp.SparseOf[T]{{Value: e.MinusOne}}
	}
	return r, reduced
}

func (r *restriction[T]) transform(e *linalg.Engine[T], f sdlcp.SparseOf[T], scratch *[]term[T]) (out sdlcp.SparseOf[T]) {
	for piece := range byBlock(f) {
		b := piece[0].Block
		if r.bases[b].Start != nil {
			out = congruence(e, out, r.blocks[b], piece, r.bases[b], scratch)
			continue
		}
		out = memory.Reserve(out, len(piece))
		for _, entry := range piece {
			entry.Block = r.blocks[b]
			out = append(out, entry)
		}
	}
	return out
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

// allBut returns 0 to n−1 without the numbers that are marked.
func allBut(n int, marked []bool) []int {
	kept := memory.Make[int](n)[:0]
	for i := range n {
		if marked == nil || !marked[i] {
			kept = append(kept, i)
		}
	}
	return kept
}

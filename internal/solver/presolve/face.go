package presolve

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// face is a facial reduction. If F_i is semidefinite and c_i = 0, then
// F_i•Y = 0 forces F_i·Y = 0: no Y is positive definite, and the path ends in
// rounding errors. Writing Y = V·Ŷ·Vᵀ, for a basis V of F_i's null space,
// restores an interior. X need then be semidefinite only on that space, since a
// large x_i, which costs nothing, takes care of the rest.
type face[T any] struct {
	// kept lists the variables that remain, and free the others, with the sign that makes their F_i semidefinite.
	kept []int
	free []freeVariable[T]
	// bases has V for each block, with no rows where it is I. blocks has the blocks' new numbers.
	bases  []linalg.Sparse[T]
	blocks []int32
	// direction is the free variables' Σ unit·F_i, and trial is scratch space, both for lifting.
	direction, trial []T
}

type freeVariable[T any] struct {
	index int
	// unit is the x_i that makes the largest diagonal entry of x_i·F_i equal to 1.
	unit T
}

// restrictToFace returns the reduced problem and its step, or nils.
func restrictToFace[T any](e *linalg.Engine[T], p *sdlcp.SDPOf[T]) (*sdlcp.SDPOf[T], step[T]) {
	var f face[T]
	var spans map[int32][]vector[T]
	var scratch []T
	for i := range p.Cost {
		if e.IsZero(p.Cost[i : i+1]) {
			if span, sign, ok := rangeOf(e, p.F[i+1], &scratch); ok {
				if spans == nil {
					spans = map[int32][]vector[T]{}
				}
				for _, v := range span {
					spans[v.block] = append(spans[v.block], v.vector)
				}
				f.free = append(f.free, freeVariable[T]{i, e.Div(sign, largestOnDiagonal(e, p.F[i+1]))})
				continue
			}
		}
		f.kept = append(memory.Reserve(f.kept, 1), i)
	}
	if len(f.free) == 0 {
		return nil, nil
	}
	reduced := &sdlcp.SDPOf[T]{}
	f.bases, f.blocks = make([]linalg.Sparse[T], len(p.Blocks)), make([]int32, len(p.Blocks))
	for b, block := range p.Blocks {
		if span := spans[int32(b)]; span != nil {
			f.bases[b], block.Size = complement(e, block.Size, span)
		}
		if f.blocks[b] = int32(len(reduced.Blocks)); block.Size > 0 {
			reduced.Blocks = append(reduced.Blocks, block)
		}
	}
	if len(reduced.Blocks) == 0 {
		return nil, nil
	}
	f.restrict(e, p, reduced)
	return reduced, &f
}

func largestOnDiagonal[T any](e *linalg.Engine[T], f sdlcp.SparseOf[T]) (largest T) {
	for _, entry := range f {
		if entry.Row == entry.Col && e.Less(largest, abs(e, entry.Value)) {
			largest = abs(e, entry.Value)
		}
	}
	return largest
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

// restrict fills in the reduced problem's data.
func (f *face[T]) restrict(e *linalg.Engine[T], p, reduced *sdlcp.SDPOf[T]) {
	var scratch []term[T]
	transform := func(matrix sdlcp.SparseOf[T]) (out sdlcp.SparseOf[T]) {
		for piece := range byBlock(matrix) {
			b := piece[0].Block
			if f.bases[b].Start != nil {
				out = congruence(e, out, f.blocks[b], piece, f.bases[b], &scratch)
				continue
			}
			out = memory.Reserve(out, len(piece))
			for _, entry := range piece {
				entry.Block = f.blocks[b]
				out = append(out, entry)
			}
		}
		return out
	}
	reduced.F = append(reduced.F, transform(p.F[0]))
	for _, i := range f.kept {
		reduced.Cost, reduced.F = append(reduced.Cost, p.Cost[i]), append(reduced.F, transform(p.F[i+1]))
	}
}

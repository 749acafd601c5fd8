package model

import (
	"iter"
	"sort"
)

// Piece is the part of a constraint that lies in one block.
type Piece[T any] struct {
	// Block is its place in Model.Blocks, or −1 for the diagonal part.
	Block int
	// Index and Value are the coordinates.
	Index []int32
	Value []T
}

// Pieces yields the pieces of row i of Constraints.
func (m *Model[T]) Pieces(i int) iter.Seq[Piece[T]] {
	return func(yield func(Piece[T]) bool) {
		index, value := m.Constraints.Row(i)
		for len(index) > 0 {
			next := sort.Search(len(m.Blocks), func(k int) bool { return m.Blocks[k].CoordinateAt > int(index[0]) })
			count := len(index)
			if next < len(m.Blocks) {
				count = sort.Search(count, func(t int) bool { return int(index[t]) >= m.Blocks[next].CoordinateAt })
			}
			if !yield(Piece[T]{next - 1, index[:count], value[:count]}) {
				return
			}
			index, value = index[count:], value[count:]
		}
	}
}

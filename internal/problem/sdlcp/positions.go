package sdlcp

import (
	"cmp"
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// ComparePositions orders entries by block, row and column, as they stand in a SparseOf.
func ComparePositions[T any](a, b EntryOf[T]) int {
	return cmp.Or(cmp.Compare(a.Block, b.Block), cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col))
}

// Dimension returns the number of independent entries of a matrix with the given blocks.
func Dimension(blocks []Block) int {
	count := 0
	for _, b := range blocks {
		if b.IsVector() {
			count += b.Size
		} else {
			count += b.Size * (b.Size + 1) / 2
		}
	}
	return count
}

// Positions yields a zero for each independent entry, in the order of ComparePositions.
func Positions[T any](blocks []Block) iter.Seq[EntryOf[T]] {
	return func(yield func(EntryOf[T]) bool) {
		for b, block := range blocks {
			for i := range int32(block.Size) {
				for j := i; int(j) < block.Size && (j == i || !block.IsVector()); j++ {
					if !yield(EntryOf[T]{Block: int32(b), Row: i, Col: j}) {
						return
					}
				}
			}
		}
	}
}

// AllEntries collects the Positions.
func AllEntries[T any](blocks []Block) SparseOf[T] {
	all := memory.Make[EntryOf[T]](Dimension(blocks))[:0]
	for entry := range Positions[T](blocks) {
		all = append(all, entry)
	}
	return all
}

// Number counts the block's Positions that come before (row, col).
func (b Block) Number(row, col int) int {
	if b.IsVector() {
		return row
	}
	return row*b.Size - row*(row+1)/2 + col
}

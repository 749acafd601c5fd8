package sdlcp

import (
	"cmp"
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Position is one real number in a list of blocks, with indices from zero. In a vector it has Row = Col. In a matrix, Row ≤ Col is the real
// part of that entry and of its mirror image, and Row > Col, which only a Hermitian one has, is the imaginary part of entry (Col, Row).
type Position struct{ Block, Row, Col int32 }

// Compare orders positions by block, row and column.
func (p Position) Compare(q Position) int {
	return int(cmp.Or(p.Block-q.Block, p.Row-q.Row, p.Col-q.Col))
}

// ComparePositions orders entries as they stand in a SparseOf.
func ComparePositions[T any](a, b EntryOf[T]) int { return a.Position().Compare(b.Position()) }

// Dimension counts the positions of some blocks.
func Dimension(blocks []Block) (count int) {
	for _, b := range blocks {
		count += b.Dimension()
	}
	return count
}

// Dimension counts the block's positions.
func (b Block) Dimension() int {
	if b.Cone == Semidefinite {
		return b.Size * (b.Size + 1) / 2
	}
	return b.Length()
}

// Length counts the entries of a vector, or of both triangles of a matrix.
func (b Block) Length() int {
	if b.IsVector() {
		return b.Size
	}
	return b.Size * b.Size
}

// ByColumns yields the positions of the block with the given index, in the order of Rank.
func ByColumns(b Block, index int) iter.Seq[Position] {
	return func(yield func(Position) bool) {
		for col := range int32(b.Size) {
			begin, end := col, col+1
			if !b.IsVector() {
				begin = 0
			}
			if b.Cone == Hermitian {
				end = int32(b.Size)
			}
			for row := begin; row < end; row++ {
				if !yield(Position{int32(index), row, col}) {
					return
				}
			}
		}
	}
}

// Rank numbers the block's positions from zero, column by column.
func Rank(b Block, p Position) int {
	row, col := int(p.Row), int(p.Col)
	switch b.Cone {
	case Semidefinite:
		return col*(col+1)/2 + row
	case Hermitian:
		return col*b.Size + row
	default:
		return row
	}
}

// Positions yields a zero for each independent entry, in the order of ComparePositions.
func Positions[T any](blocks []Block) iter.Seq[EntryOf[T]] {
	return func(yield func(EntryOf[T]) bool) {
		for b, block := range blocks {
			for i := range int32(block.Size) {
				j := i
				if block.Cone == Hermitian {
					j = 0
				}
				for ; int(j) < block.Size && (j == i || !block.IsVector()); j++ {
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

// RankByRows counts the block's Positions that come before (row, col).
func RankByRows(b Block, row, col int) int {
	if b.IsVector() {
		return row
	}
	return row*b.Size - row*(row+1)/2 + col
}

package presolve

import (
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// position is where an entry lies in an upper triangle.
type position struct{ block, row, col int32 }

func (at position) offset(l *sdlcp.Layout) int { return l.Offset(at.block, at.row, at.col) }

// firstRows returns the number of rows before each block, and last that of all.
func firstRows(blocks []sdlcp.Block) []int32 {
	first := memory.Make[int32](len(blocks) + 1)
	for b, block := range blocks {
		first[b+1] = first[b] + int32(block.Size)
	}
	return first
}

// countPositions returns the number of those that a layout has room for.
func countPositions(l *sdlcp.Layout) int {
	count := l.Diagonal
	for i := range l.Components {
		n := l.Components[i].N
		count += n * (n + 1) / 2
	}
	return count
}

// allPositions lists them in the order of a matrix's entries.
func allPositions(l *sdlcp.Layout) []position {
	all := memory.Make[position](countPositions(l))[:0]
	for b, shape := range l.Structure() {
		block := int32(b)
		for row := range int32(shape.Size) {
			where := l.Place(block, row)
			if where.Component == sdlcp.InDiagonal {
				all = append(all, position{block, row, row})
				continue
			}
			for _, col := range l.Components[where.Component].Rows[where.Index:] {
				all = append(all, position{block, row, col})
			}
		}
	}
	return all
}

// numberPositions numbers the positions that F_1 to F_m use, and returns those of each, in the order of its entries.
func numberPositions[T any](p *sdlcp.ConicOf[T], l *sdlcp.Layout) (rows linalg.Sparse[struct{}], positions int) {
	entries := p.Nonzeros() - len(p.F[0])
	rows = linalg.NewSparse[struct{}](p.M(), entries)
	// A hash table with open addressing, at most half full. Keys are offsets plus one.
	type cell struct {
		key    int
		number int32
	}
	logSize := bits.Len(uint(min(entries, l.Size))) + 1
	table := memory.Make[cell](1 << logSize)
	for _, f := range p.F[1:] {
		for k := range f {
			key := l.Offset(f[k].Block, f[k].Row, f[k].Col) + 1
			at := uint64(key) * hashMultiplier >> (64 - logSize)
			for table[at].key != key && table[at].key != 0 {
				at = (at + 1) & (1<<logSize - 1)
			}
			if table[at].key == 0 {
				table[at] = cell{key, int32(positions)}
				positions++
			}
			rows.Append(table[at].number, struct{}{})
		}
		rows.EndRow()
	}
	return rows, positions
}

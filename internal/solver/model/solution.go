package model

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Solution presents p in the problem's own blocks. It keeps p.Y, and takes
// work, in the full layout, to hold X.
func (m *Model[T]) Solution(p Point[T], work []T) sdlcp.Solution {
	m.expandAll(work, p.X)
	s := sdlcp.Solution{Variables: make([]float64, m.M), X: m.entries(work), Y: m.entries(p.Y)}
	for i, x := range p.Variables {
		s.Variables[i] = m.Engine.Float(x)
	}
	return s
}

// entries lists the nonzero entries of a matrix in the full layout.
func (m *Model[T]) entries(full []T) iter.Seq[sdlcp.Entry] {
	return func(yield func(sdlcp.Entry) bool) {
		// rows[k][i] is the row of the problem's block that became row i of block k.
		rows := make([][]int32, len(m.Blocks))
		for block, shape := range m.problem.Blocks {
			for row := range int32(shape.Size) {
				if where := m.places.of(int32(block), row); where.block != inDiagonal {
					rows[where.block] = append(rows[where.block], row)
				}
			}
			for row := range int32(shape.Size) {
				where := m.places.of(int32(block), row)
				cols, values := []int32{row}, full[where.index:]
				if where.block != inDiagonal {
					cols = rows[where.block][where.index:]
					values = m.Blocks[where.block].Matrix(full).From(int(where.index), int(where.index))
				}
				for k, col := range cols {
					entry := sdlcp.Entry{Block: int32(block), Row: row, Col: col, Value: m.Engine.Float(values[k])}
					if entry.Value != 0 && !yield(entry) {
						return
					}
				}
			}
		}
	}
}

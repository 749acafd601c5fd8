package sdlcp

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Solution is a point (x, X, Y), with all the digits that it holds. It owns its
// numbers, and nothing changes them. The matrices yield their nonzero entries, in order.
type Solution struct {
	Variables []number.Number
	X, Y      iter.Seq[EntryOf[number.Number]]
	// State, unless it is nil, is what the solver needs besides to go on exactly where it left off.
	State []byte
	// Stored, unless it is nil, is the same point of a conic model as a file had it: in the terms of the model's SDPA form.
	Stored *Solution
}

// OnlyVariables returns the point whose matrices are zero.
func OnlyVariables(variables []number.Number) Solution {
	none := slices.Values([]EntryOf[number.Number]{})
	return Solution{Variables: variables, X: none, Y: none}
}

// Solution returns a copy of the point, which keeps neither it nor the engine alive.
func (p Point[T]) Solution(e *linalg.Engine[T]) Solution {
	s := Solution{Variables: make([]number.Number, len(p.Variables)), X: pack(e, p.Layout, p.X), Y: pack(e, p.Layout, p.Y)}
	for i, x := range p.Variables {
		s.Variables[i] = e.Export(x)
	}
	return s
}

// upperRow is a row of a matrix from its diagonal on: the columns that the layout has room for, and where they begin.
type upperRow struct {
	block  int32
	cols   []int32
	offset int
}

// upperRows yields the rows in the problem's order. Each holds until the next.
func (l *Layout) upperRows(yield func(upperRow) bool) {
	var lone [1]int32
	for block, shape := range l.blocks {
		for row := range int32(shape.Size) {
			lone[0] = row
			r := upperRow{int32(block), lone[:], l.Offset(int32(block), row, row)}
			if where := l.Place(r.block, row); where.Component != InDiagonal {
				r.cols = l.Components[where.Component].Rows[where.Index:]
			}
			if !yield(r) {
				return
			}
		}
	}
}

// pack copies the upper triangle of a matrix, and returns its nonzero entries.
func pack[T any](e *linalg.Engine[T], l *Layout, all []T) iter.Seq[EntryOf[number.Number]] {
	size := l.Diagonal
	for _, c := range l.Components {
		size += c.N * (c.N + 1) / 2
	}
	packed := memory.Make[T](size)[:0]
	for r := range l.upperRows {
		packed = append(packed, all[r.offset:][:len(r.cols)]...)
	}
	// A clone has none of the engine's scratch space.
	scalars := e.Clone()
	return func(yield func(EntryOf[number.Number]) bool) {
		rest := packed
		for r := range l.upperRows {
			for k, col := range r.cols {
				entry := EntryOf[number.Number]{Block: r.block, Row: r.cols[0], Col: col, Value: scalars.Export(rest[k])}
				if !entry.Value.IsZero() && !yield(entry) {
					return
				}
			}
			rest = rest[len(r.cols):]
		}
	}
}

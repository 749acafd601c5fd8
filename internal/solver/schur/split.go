package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// splitter writes each member of a block as Pᵀ·Q with few rows, since every
// formula for the Schur matrix costs in proportion to their number.
//
// Each row of F that is in use gives one term, e_a·(row a). But when a few
// rows, the cover, meet all the entries, as in an arrow or a Lyapunov
// operator, two terms for each of those will do: the row, and its mirror image.
type splitter[T any] struct {
	// For each row of the block: how many entries it has, and where they end in cols and values.
	count, end []int32
	covering   []bool
	used       []int32
	cols       []int32
	values     []T
}

func (s *splitter[T]) split(e *linalg.Engine[T], b *blockPlan[T]) {
	if len(s.count) < b.N {
		s.count, s.end, s.covering = memory.Make[int32](b.N), memory.Make[int32](b.N), memory.Make[bool](b.N)
	}
	members := len(b.rows)
	terms, leftEntries, rightEntries := s.measure(b)
	b.left, b.right = linalg.NewSparse[T](terms, leftEntries), linalg.NewSparse[T](terms, rightEntries)
	b.terms = memory.Make[int32](members + 1)[:1]
	for k := range members {
		index, value := b.data.Row(k)
		if vector := int(index[0]); vector < b.Vectors.Rows {
			for col, v := range b.Vectors.Row(vector) {
				b.left.Append(int32(col), v)
				b.right.Append(int32(col), e.Mul(value[0], v))
			}
			b.left.EndRow()
			b.right.EndRow()
		} else {
			s.gather(b, index, value)
			s.emit(e, b, s.cover(b, index))
		}
		b.terms = append(b.terms, int32(b.left.Rows()))
	}
}

// measure returns the room that the terms of all the members need.
func (s *splitter[T]) measure(b *blockPlan[T]) (terms, left, right int) {
	for k := range b.rows {
		index, _ := b.data.Row(k)
		if int(index[0]) < b.Vectors.Rows {
			terms, left, right = terms+1, left+b.N, right+b.N
			continue
		}
		s.countRows(b, index)
		byCover := s.cover(b, index)
		for _, row := range s.used {
			switch count := int(s.count[row]); {
			case !byCover:
				terms, left, right = terms+1, left+1, right+count
			case s.covering[row]:
				terms, left, right = terms+2, left+1+count, right+count+1
			}
		}
	}
	return terms, left, right
}

func (b *blockPlan[T]) position(coordinate int32) linalg.Position {
	return b.Positions[int(coordinate)-b.Vectors.Rows]
}

// countRows counts the entries of both triangles in each row.
func (s *splitter[T]) countRows(b *blockPlan[T], index []int32) {
	for _, row := range s.used {
		s.count[row], s.covering[row] = 0, false
	}
	s.used = s.used[:0]
	note := func(row int32) {
		s.count[row]++
		if s.count[row] == 1 {
			s.used = append(s.used, row)
		}
	}
	for _, coordinate := range index {
		p := b.position(coordinate)
		note(p.Row)
		if p.Row != p.Col {
			note(p.Col)
		}
	}
}

// gather sorts them by row.
func (s *splitter[T]) gather(b *blockPlan[T], index []int32, value []T) {
	s.countRows(b, index)
	total := int32(0)
	for _, row := range s.used {
		s.end[row] = total
		total += s.count[row]
	}
	s.cols, s.values = slices.Grow(s.cols[:0], int(total))[:total], slices.Grow(s.values[:0], int(total))[:total]
	put := func(row, col int32, v T) {
		s.cols[s.end[row]], s.values[s.end[row]] = col, v
		s.end[row]++
	}
	for t, coordinate := range index {
		p := b.position(coordinate)
		put(p.Row, p.Col, value[t])
		if p.Row != p.Col {
			put(p.Col, p.Row, value[t])
		}
	}
}

// cover gives each entry to the fuller of its two rows, and reports whether that saves terms.
func (s *splitter[T]) cover(b *blockPlan[T], index []int32) bool {
	size := 0
	for _, coordinate := range index {
		if p := b.position(coordinate); !s.covering[p.Row] && !s.covering[p.Col] {
			size++
			if s.count[p.Row] >= s.count[p.Col] {
				s.covering[p.Row] = true
			} else {
				s.covering[p.Col] = true
			}
		}
	}
	return 2*size < len(s.used)
}

func (s *splitter[T]) emit(e *linalg.Engine[T], b *blockPlan[T], byCover bool) {
	for _, row := range s.used {
		if byCover && !s.covering[row] {
			continue
		}
		begin, end := s.end[row]-s.count[row], s.end[row]
		b.left.Append(row, e.One)
		b.left.EndRow()
		b.right.Index, b.right.Value = append(b.right.Index, s.cols[begin:end]...), append(b.right.Value, s.values[begin:end]...)
		b.right.EndRow()
		if !byCover {
			continue
		}
		for t := begin; t < end; t++ {
			if !s.covering[s.cols[t]] {
				b.left.Append(s.cols[t], s.values[t])
			}
		}
		b.left.EndRow()
		b.right.Append(row, e.One)
		b.right.EndRow()
	}
}

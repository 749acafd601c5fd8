package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// Sparse is a matrix in compressed rows: row i has the entries Value[t] in
// the columns Index[t], for Start[i] ≤ t < Start[i+1].
type Sparse[T any] struct {
	Start, Index []int32
	Value        []T
}

// Rows returns the number of rows.
func (s Sparse[T]) Rows() int { return len(s.Start) - 1 }

// Nonzeros returns the number of stored entries.
func (s Sparse[T]) Nonzeros() int { return int(s.Start[s.Rows()] - s.Start[0]) }

// Row returns the columns and values of row i.
func (s Sparse[T]) Row(i int) ([]int32, []T) {
	return s.Index[s.Start[i]:s.Start[i+1]], s.Value[s.Start[i]:s.Start[i+1]]
}

// RowRange returns the view of rows i0 ≤ i < i1.
func (s Sparse[T]) RowRange(i0, i1 int) Sparse[T] {
	return Sparse[T]{s.Start[i0 : i1+1], s.Index, s.Value}
}

// Append adds an entry to the row under construction.
func (s *Sparse[T]) Append(col int32, value T) {
	s.Index, s.Value = append(s.Index, col), append(s.Value, value)
}

// EndRow completes the row under construction.
func (s *Sparse[T]) EndRow() { s.Start = append(s.Start, memory.Index(len(s.Index))) }

// NewSparse returns a matrix with no rows yet, and room for the given numbers of rows and entries.
func NewSparse[T any](rows, nonzeros int) Sparse[T] {
	memory.Index(nonzeros)
	return Sparse[T]{memory.Make[int32](rows + 1)[:1], memory.Make[int32](nonzeros)[:0], memory.Make[T](nonzeros)[:0]}
}

// Transposed returns the transpose, with sorted rows, of a matrix of cols columns.
func (s Sparse[T]) Transposed(cols int) Sparse[T] {
	t := Sparse[T]{memory.Make[int32](cols + 2), memory.Make[int32](s.Nonzeros()), memory.Make[T](s.Nonzeros())}
	for _, j := range s.Index[s.Start[0]:s.Start[s.Rows()]] {
		t.Start[j+2]++
	}
	for j := range cols {
		t.Start[j+2] += t.Start[j+1]
	}
	for i := range s.Rows() {
		index, value := s.Row(i)
		for k, j := range index {
			at := t.Start[j+1]
			t.Index[at], t.Value[at] = int32(i), value[k]
			t.Start[j+1]++
		}
	}
	t.Start = t.Start[:cols+1]
	return t
}

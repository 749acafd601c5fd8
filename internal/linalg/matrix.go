// Package linalg is dense and sparse linear algebra over any number type.
//
// An Arithmetic supplies a few whole-vector and whole-matrix primitives for
// one type. An Engine builds threaded products and factorisations from them,
// so those are written once for every precision. Misuse panics; numerical
// failure is returned.
package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

const (
	// lineEntries float64s fill a cache line. Threads share work in multiples of it, so that no two write to one line.
	lineEntries = 8
	// paddedColumns is the least length of a row for which padding is a small share of it.
	paddedColumns = 24
	// At a multiple of conflictingStride, a column would fall into a few cache sets.
	conflictingStride = 128
)

// Matrix is a row-major view: entry (i, j) is Data[i·Stride + j].
type Matrix[T any] struct {
	Data               []T
	Rows, Cols, Stride int
}

// Shape returns data as a rows × cols matrix with the stride that StrideFor chooses.
func Shape[T any](data []T, rows, cols int) Matrix[T] {
	stride := StrideFor(cols)
	return Matrix[T]{data[:rows*stride], rows, cols, stride}
}

// NewMatrix allocates a zero matrix.
func NewMatrix[T any](rows, cols int) Matrix[T] {
	return Shape(memory.Make[T](rows*StrideFor(cols)), rows, cols)
}

// GrowMatrix returns a matrix in a reusable scratch buffer.
func GrowMatrix[T any](buffer *[]T, rows, cols int) Matrix[T] {
	return Shape(memory.Grow(buffer, rows*StrideFor(cols)), rows, cols)
}

// StrideFor pads long rows to whole cache lines, but never to a conflicting stride.
func StrideFor(cols int) int {
	if cols < paddedColumns {
		return cols
	}
	stride := (cols + lineEntries - 1) &^ (lineEntries - 1)
	if stride%conflictingStride == 0 {
		stride += lineEntries
	}
	return stride
}

// At returns entry (i, j).
func (m Matrix[T]) At(i, j int) T { return m.Data[i*m.Stride+j] }

// Set writes entry (i, j).
func (m Matrix[T]) Set(i, j int, v T) { m.Data[i*m.Stride+j] = v }

// Row returns row i.
func (m Matrix[T]) Row(i int) []T { return m.Data[i*m.Stride:][:m.Cols] }

// From returns the storage from entry (i, j) on, for walking down a column.
func (m Matrix[T]) From(i, j int) []T { return m.Data[i*m.Stride+j:] }

// Slice returns the view of rows i0 ≤ i < i1 and columns j0 ≤ j < j1.
func (m Matrix[T]) Slice(i0, i1, j0, j1 int) Matrix[T] {
	return Matrix[T]{m.Data[min(i0*m.Stride+j0, len(m.Data)):], i1 - i0, j1 - j0, m.Stride}
}

// RowRange returns the view of rows i0 ≤ i < i1.
func (m Matrix[T]) RowRange(i0, i1 int) Matrix[T] { return m.Slice(i0, i1, 0, m.Cols) }

// ColRange returns the view of columns j0 ≤ j < j1.
func (m Matrix[T]) ColRange(j0, j1 int) Matrix[T] { return m.Slice(0, m.Rows, j0, j1) }

// CopyFrom copies a matrix of the same shape.
func (m Matrix[T]) CopyFrom(src Matrix[T]) {
	if m.Stride == m.Cols && src.Stride == m.Cols {
		copy(m.Data[:m.Rows*m.Cols], src.Data)
		return
	}
	for i := range m.Rows {
		copy(m.Row(i), src.Row(i))
	}
}

// copyColumn fills dst from the top of column j.
func (m Matrix[T]) copyColumn(dst []T, j int) {
	for i := range dst {
		dst[i] = m.Data[i*m.Stride+j]
	}
}

// Clear sets every entry to zero.
func (m Matrix[T]) Clear() {
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// ClearLower sets the entries below the diagonal to zero.
func (m Matrix[T]) ClearLower() {
	for i := 1; i < m.Rows; i++ {
		clear(m.Row(i)[:i])
	}
}

// AlignFor moves an offset up to a cache line, if rows of the given stride then all begin on one.
func AlignFor(stride, offset int) int {
	if stride%lineEntries != 0 {
		return offset
	}
	return roundUp(offset, lineEntries)
}

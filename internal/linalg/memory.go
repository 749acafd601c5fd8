package linalg

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
	// smallTotal is how much an arena hands out before it turns to huge pages.
	// Clearing one costs as much as a hundred ordinary page faults.
	smallTotal = 256 << 10
)

// arena hands out long-lived storage. It carves huge pages, because first
// touches of ordinary ones take a good part of a short solve.
type arena[T any] struct {
	free  []T
	total int
}

func (a *arena[T]) allocate(n int) []T {
	var zero T
	size := int(unsafe.Sizeof(zero))
	if a.total += n * size; a.total <= smallTotal {
		return aligned[T](n, cacheLine)
	}
	if n > len(a.free) {
		chunk := huge[T](max(n, 4*hugePage/size))
		if len(chunk)-n < len(a.free) {
			return chunk[:n:n]
		}
		a.free = chunk
	}
	out := a.free[:n:n]
	a.free = a.free[min(len(a.free), roundUp(n, max(1, cacheLine/size))):]
	return out
}

// huge returns at least n zeros on huge pages.
func huge[T any](n int) []T {
	var zero T
	size := int(unsafe.Sizeof(zero))
	chunk := aligned[T](roundUp(n*size, hugePage)/size, hugePage)
	adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&chunk[0])), len(chunk)*size))
	return chunk
}

// aligned returns n zeros that start at a multiple of boundary, if T's size allows.
func aligned[T any](n, boundary int) []T {
	var zero T
	size := int(unsafe.Sizeof(zero))
	raw := make([]T, n+boundary/size+1)
	skip := int(-uintptr(unsafe.Pointer(&raw[0]))&uintptr(boundary-1)) / size
	return raw[skip : skip+n : skip+n]
}

// Grow returns n entries of a reusable scratch buffer, whose contents are undefined.
func Grow[T any](buffer *[]T, n int) []T {
	if n > len(*buffer) {
		*buffer = aligned[T](max(n, len(*buffer)*3/2), cacheLine)
	}
	return (*buffer)[:n]
}

// GrowMatrix returns a matrix in a reusable scratch buffer.
func GrowMatrix[T any](buffer *[]T, rows, cols int) Matrix[T] {
	return Shape(Grow(buffer, rows*StrideFor(cols)), rows, cols)
}

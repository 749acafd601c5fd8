// Package memory allocates numeric arrays on cache lines and huge pages.
//
// The first touch of an ordinary page costs from a quarter of a microsecond
// to, in a virtual machine, over ten. That can take longer than the solve.
//
// Every array is an object of its own on Go's heap. It belongs to whoever
// made it, and keeping it keeps nothing else.
package memory

import (
	"reflect"
	"unsafe"
)

const (
	cacheLine = 64
	// largeArray is the size from which the runtime gives an array pages of its own.
	largeArray = 32 << 10
	// Those pages are heapPage apart. Arrays that all began on one would compete for the
	// same cache sets, so each begins one of staggerLines cache lines further.
	heapPage, staggerLines = 8 << 10, 61
)

// Make returns n zeros. Unless they hold pointers, they begin on a cache line.
func Make[E any](n int) []E {
	element := reflect.TypeFor[E]()
	Claim(n * int(element.Size()))
	if n == 0 || element.Size() == 0 || hasPointers(element) {
		return make([]E, n)
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&aligned(n * int(element.Size()))[0])), n)
}

// Grow returns the first n elements of a reusable scratch buffer, whose contents are undefined.
func Grow[E any](buffer *[]E, n int) []E {
	if n > len(*buffer) {
		*buffer = Make[E](max(n, 2*len(*buffer)))
	}
	return (*buffer)[:n]
}

// Reserve returns s with room for n more elements.
func Reserve[E any](s []E, n int) []E {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(Make[E](max(len(s)+n, 2*cap(s)))[:0], s...)
}

// aligned relies on the runtime, which aligns an object of whole cache lines.
func aligned(size int) []byte {
	size = (size + cacheLine - 1) &^ (cacheLine - 1)
	if size < largeArray {
		return make([]byte, size)
	}
	raw := make([]byte, size+staggerLines*cacheLine)
	address := uintptr(unsafe.Pointer(&raw[0]))
	adviseHugePages(address, uintptr(len(raw)))
	return raw[address/heapPage%staggerLines*cacheLine:]
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if hasPointers(t.Field(i).Type) {
				return true
			}
		}
		return false
	default:
		return t.Kind() > reflect.Complex128
	}
}

// Package memory allocates numeric arrays on huge pages.
//
// The first touch of an ordinary page costs from a quarter of a microsecond
// to, in a virtual machine, over ten. That can take longer than the solve.
package memory

import (
	"reflect"
	"sync"
	"unsafe"
)

const (
	cacheLine = 64
	hugePage  = 2 << 20
	// chunkSize is what is reserved at once. Pages cost nothing until they are touched.
	chunkSize = 32 * hugePage
)

// pool is the unused rest of the latest chunk. A chunk is collected once no array in it is in use.
var pool struct {
	sync.Mutex
	free []byte
}

// Make returns n zeros that begin on a cache line. Elements that hold
// pointers come from the ordinary heap, where the collector can see them.
func Make[E any](n int) []E {
	element := reflect.TypeFor[E]()
	if n == 0 || element.Size() == 0 || hasPointers(element) {
		return make([]E, n)
	}
	return unsafe.Slice((*E)(unsafe.Pointer(&carve(n * int(element.Size()))[0])), n)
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

func carve(size int) []byte {
	size = (size + cacheLine - 1) &^ (cacheLine - 1)
	pool.Lock()
	defer pool.Unlock()
	if size > len(pool.free) {
		chunk := newChunk(max(size, chunkSize))
		if len(chunk)-size < len(pool.free) {
			return chunk
		}
		pool.free = chunk
	}
	out := pool.free[:size]
	pool.free = pool.free[size:]
	return out
}

func newChunk(size int) []byte {
	size = (size + hugePage - 1) &^ (hugePage - 1)
	raw := make([]byte, size+hugePage)
	chunk := raw[-uintptr(unsafe.Pointer(&raw[0]))&(hugePage-1):][:size]
	adviseHugePages(chunk)
	return chunk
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

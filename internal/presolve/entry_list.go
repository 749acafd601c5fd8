package presolve

import (
	"reflect"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// entryList gathers the entries of many matrices. Those of each must come in order.
type entryList[T any] struct {
	entries sdlcp.SparseOf[T]
	owners  []int32
}

func newEntryList[T any](capacity int) *entryList[T] {
	return &entryList[T]{memory.Make[sdlcp.EntryOf[T]](capacity)[:0], memory.Make[int32](capacity)[:0]}
}

func (l *entryList[T]) add(matrix int32, at position, value T) {
	l.entries = append(memory.Reserve(l.entries, 1), sdlcp.EntryOf[T]{Block: at.block, Row: at.row, Col: at.col, Value: value})
	l.owners = append(memory.Reserve(l.owners, 1), matrix)
}

// matrices deals the entries out to so many matrices.
func (l *entryList[T]) matrices(count int) []sdlcp.SparseOf[T] {
	lengths := memory.Make[int32](count)
	for _, matrix := range l.owners {
		lengths[matrix]++
	}
	all, room := memory.Make[sdlcp.SparseOf[T]](count), memory.Make[sdlcp.EntryOf[T]](len(l.entries))
	for i, length := range lengths {
		all[i], room = room[:0:length], room[length:]
	}
	for k, matrix := range l.owners {
		all[matrix] = append(all[matrix], l.entries[k])
	}
	return all
}

// bytesOf returns the size of so many elements, for the engine's budget.
func bytesOf[E any](count int) int64 { return int64(count) * int64(reflect.TypeFor[E]().Size()) }

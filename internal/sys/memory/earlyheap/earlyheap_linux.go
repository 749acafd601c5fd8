package earlyheap

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// heapChunk is the unit, and the alignment, in which the runtime maps its heap.
	heapChunk = 4 << 20
	// Advice to use huge pages from now on, and to move what is already there onto one.
	adviseHugePages, adviseCollapse = 14, 25
)

// marker points into the heap.
var marker *int

// Advice changes no contents, and a refusal costs only speed.
func init() {
	marker = new(int)
	address := uintptr(unsafe.Pointer(marker))
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address&^(heapChunk-1), heapChunk, adviseHugePages)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, address&^(hugePage-1), hugePage, adviseCollapse)
}

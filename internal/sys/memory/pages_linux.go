package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// heapChunk is the unit, and the alignment, in which the runtime maps its heap.
const heapChunk = 4 << 20

// adviseHugePages covers the whole chunks that a range lies in, since its neighbours share its huge pages.
// Advice changes no contents, and a refusal costs only speed.
func adviseHugePages(address, size uintptr) {
	begin, end := address&^(heapChunk-1), (address+size+heapChunk-1)&^(heapChunk-1)
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, begin, end-begin, unix.MADV_HUGEPAGE)
}

// AvoidHugePages is for a new array of which parts may never be touched. It covers the chunks that the array has to itself.
func AvoidHugePages(array []float64) {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(array)))
	begin, end := (address+heapChunk-1)&^(heapChunk-1), (address+uintptr(len(array))*unsafe.Sizeof(array[0]))&^(heapChunk-1)
	if begin < end {
		_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, begin, end-begin, unix.MADV_NOHUGEPAGE)
	}
}

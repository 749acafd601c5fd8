package memory

import "golang.org/x/sys/unix"

// heapChunk is the unit, and the alignment, in which the runtime maps its heap.
const heapChunk = 4 << 20

// adviseHugePages covers the whole chunks that a range lies in, since its neighbours share its huge pages.
// Advice changes no contents, and a refusal costs only speed.
func adviseHugePages(address, size uintptr) {
	begin, end := address&^(heapChunk-1), (address+size+heapChunk-1)&^(heapChunk-1)
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, begin, end-begin, unix.MADV_HUGEPAGE)
}

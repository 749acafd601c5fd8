package sdpa

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// preferHugePages applies to the capacity of entries. Faulting in ordinary
// pages can take longer than parsing what goes in them.
func preferHugePages(entries []sdlcp.Entry) {
	const hugePage = 2 << 20
	size := cap(entries) * int(unsafe.Sizeof(sdlcp.Entry{}))
	if size < hugePage {
		return
	}
	// A refusal costs only speed.
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(entries))), size), unix.MADV_HUGEPAGE)
}

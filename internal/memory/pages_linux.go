package memory

import "golang.org/x/sys/unix"

func adviseHugePages(chunk []byte) {
	_ = unix.Madvise(chunk, unix.MADV_HUGEPAGE) // a refusal costs only speed
}

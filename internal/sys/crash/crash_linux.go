package crash

import (
	"syscall"
	"unsafe" // also for linkname
)

// overrideWrite takes the place of the runtime's write. The runtime promises to keep it: go.dev/issue/67401.
//
//go:linkname overrideWrite runtime.overrideWrite
var overrideWrite func(fd uintptr, p unsafe.Pointer, n int32) int32

const (
	opening = "sdlcpsolve: the program failed: "
	closing = "Set GOTRACEBACK=1 to see where.\n"
)

var (
	exitCode uintptr
	begun    bool
)

func tame(code int) { exitCode, overrideWrite = uintptr(code), write }

// write passes on the first line that the runtime has for stderr, and then exits. It runs while the runtime is dying, so it must not allocate.
//
//go:nosplit
//go:norace
func write(fd uintptr, p unsafe.Pointer, n int32) int32 {
	if fd != uintptr(syscall.Stderr) {
		written, _, errno := syscall.RawSyscall(syscall.SYS_WRITE, fd, uintptr(p), uintptr(n))
		if errno != 0 {
			return -int32(errno)
		}
		return int32(written)
	}
	if !begun {
		begun = true
		say(opening)
	}
	text := unsafe.String((*byte)(p), n)
	for i := range len(text) {
		if text[i] == '\n' {
			say(text[:i+1])
			say(closing)
			_, _, _ = syscall.RawSyscall(syscall.SYS_EXIT_GROUP, exitCode, 0, 0)
		}
	}
	say(text)
	return n
}

//go:nosplit
//go:norace
func say(text string) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_WRITE, uintptr(syscall.Stderr), uintptr(unsafe.Pointer(unsafe.StringData(text))), uintptr(len(text)))
}

package machine

import "golang.org/x/sys/unix"

// installedMemory stands in for the available memory, which macOS frees on demand by compression.
func installedMemory() int64 {
	size, _ := unix.SysctlUint64("hw.memsize") // zero, for unknown, on failure
	return int64(size)
}

package parallel

import "golang.org/x/sys/unix"

// yieldProcessor lets another process have the core, if one is waiting for it.
func yieldProcessor() { _, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0) }

//go:build unix

package main

import (
	"os"
	"syscall"
)

// stopSignals ask for the best point so far. SIGXCPU says that the soft limit on processor time has passed.
var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGXCPU}

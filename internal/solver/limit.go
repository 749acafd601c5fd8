package solver

import (
	"errors"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/machine"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// MemoryLimit is the most bytes that a solve may expect to need. Zero stands for what the machine has available.
type MemoryLimit int64

// NoMemoryLimit lifts the limit.
const NoMemoryLimit MemoryLimit = -1

// Bytes returns the limit in force, or 0 for none.
func (l MemoryLimit) Bytes() int64 {
	if l == 0 {
		return availableMemory()
	}
	return max(0, int64(l))
}

// availableMemory is asked at most once a solve.
var availableMemory = machine.Memory

// MemoryError refuses work that needs more than its limit.
type MemoryError = memory.Shortage

// IsShortage reports whether work was refused, or cut short, for want of memory.
func IsShortage(err error) bool { return errors.As(err, new(*MemoryError)) }

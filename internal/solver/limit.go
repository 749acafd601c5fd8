package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/machine"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// MemoryLimit is the most bytes that a solve may expect to need. Zero stands for what the machine has available.
type MemoryLimit int64

// NoMemoryLimit lifts the limit.
const NoMemoryLimit MemoryLimit = -1

// alwaysAvailable is what any machine can give. It spares a small solve the system calls that it takes to ask.
const alwaysAvailable = 32e6

// Bytes returns the limit in force, or 0 for none.
func (l MemoryLimit) Bytes() int64 {
	if l == 0 {
		return machine.Memory()
	}
	return max(0, int64(l))
}

// admit returns a *MemoryError if so many bytes exceed the limit.
func (l MemoryLimit) admit(needed int64) error {
	if l == 0 && needed <= alwaysAvailable {
		return nil
	}
	if limit := l.Bytes(); limit > 0 && needed > limit {
		return &MemoryError{Needed: needed, Limit: limit}
	}
	return nil
}

// MemoryError refuses work that needs more than its limit.
type MemoryError = memory.Shortage

package solver

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/machine"
)

// MemoryLimit is the most bytes that a solve may expect to need. Zero stands for what the machine has available.
type MemoryLimit int64

// NoMemoryLimit lifts the limit.
const NoMemoryLimit MemoryLimit = -1

// alwaysAvailable is what any machine can give. It spares a small solve the system calls that it takes to ask.
const alwaysAvailable = 64e6

// Bytes returns the limit in force, or 0 for none.
func (l MemoryLimit) Bytes() int64 {
	if l == 0 {
		return machine.Memory()
	}
	return max(0, int64(l))
}

// admit is refusal as an error.
func (l MemoryLimit) admit(needed int64) error {
	if refusal := l.refusal(needed); refusal != nil {
		return refusal
	}
	return nil
}

// refusal is nil unless so many bytes exceed the limit.
func (l MemoryLimit) refusal(needed int64) *MemoryError {
	if l == 0 && needed <= alwaysAvailable {
		return nil
	}
	if limit := l.Bytes(); limit > 0 && needed > limit {
		return &MemoryError{needed, limit}
	}
	return nil
}

// MemoryError refuses a solve that is expected to need more than its limit.
type MemoryError struct{ Needed, Limit int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("solving needs about %.3g GB of memory, and the limit is %.3g GB", float64(e.Needed)/1e9, float64(e.Limit)/1e9)
}

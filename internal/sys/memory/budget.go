package memory

import "sync"

// alwaysAvailable is what any machine can give. It spares a small solve the system calls that it takes to ask.
const alwaysAvailable = 32e6

// Budget is the memory of one solve. Solves may share a heap, so it counts bytes and measures none. The zero value has no limit.
type Budget struct {
	limit         func() int64
	assured, held int64
}

// NewBudget returns a budget of so many bytes, or with no limit if that is negative. For 0 it has
// the limit that is enforced on the process, or else what available returns when it is first needed.
func NewBudget(bytes int64, available func() int64) Budget {
	if bytes != 0 {
		return Budget{limit: func() int64 { return max(0, bytes) }}
	}
	if g := enforced.Load(); g != nil {
		available = g.Bytes
	}
	return Budget{limit: sync.OnceValue(available), assured: alwaysAvailable}
}

// Admit returns a *Shortage if so many bytes, on top of those that were charged, exceed the limit.
func (b *Budget) Admit(bytes int64) error {
	if needed := b.held + bytes; b.limit != nil && needed > b.assured && b.limit() > 0 && needed > b.limit() {
		return &Shortage{Needed: needed, Limit: b.limit(), AtLeast: b.held > 0}
	}
	return nil
}

// Require panics with a *Shortage unless there is room for so many bytes of scratch space.
func (b *Budget) Require(bytes int64) {
	if err := b.Admit(bytes); err != nil {
		panic(err)
	}
}

// Charge is Require for bytes that stay in use.
func (b *Budget) Charge(bytes int64) {
	b.Require(bytes)
	b.held += bytes
}

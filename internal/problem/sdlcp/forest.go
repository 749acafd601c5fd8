package sdlcp

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

// Forest is a union-find structure in which a set's root is its least member.
type Forest []int32

// NewForest returns n sets of one member each.
func NewForest(n int) Forest {
	f := Forest(memory.Make[int32](n))
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

// Root returns the root of i's set.
func (f Forest) Root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// Join merges the sets of i and j.
func (f Forest) Join(i, j int32) {
	if f[i] != f[j] {
		i, j = f.Root(i), f.Root(j)
		f[max(i, j)] = min(i, j)
	}
}

package sdlcp

import "github.com/sdlcpsolve/sdlcpsolve/internal/memory"

// forest is a union-find structure in which a set's root is its least member.
type forest []int32

func newForest(n int) forest {
	f := forest(memory.Make[int32](n))
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

func (f forest) join(i, j int32) {
	if f[i] != f[j] {
		i, j = f.root(i), f.root(j)
		f[max(i, j)] = min(i, j)
	}
}

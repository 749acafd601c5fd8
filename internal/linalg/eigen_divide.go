package linalg

import (
	"math"
	"sync/atomic"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
)

// leafOrder is the order up to which QL sweeps beat dividing further.
const leafOrder = 20

// divideAndConquer is Cuppen's method for a symmetric tridiagonal matrix: tear
// it into small ones, and merge their eigensystems pairwise, level by level.
type divideAndConquer struct {
	set     kernel.Set
	d, off  []float64
	z, work Matrix[float64]
	pieces  int
	leaves  bool
	failed  atomic.Bool
	storage []float64
	mergers []merger
}

// solve replaces d with the eigenvalues, ascending, and sets the rows of z to the eigenvectors.
func (t *divideAndConquer) solve(e *Engine[float64], d, off []float64, z Matrix[float64]) bool {
	n := len(d)
	t.d, t.off, t.z, t.leaves = d, off, z, true
	t.failed.Store(false)
	z.Clear()
	t.pieces = 1
	for n > leafOrder*t.pieces {
		t.pieces *= 2
	}
	for piece := 1; piece < t.pieces; piece++ {
		cut := t.cut(piece)
		d[cut-1] -= math.Abs(off[cut-1])
		d[cut] -= math.Abs(off[cut-1])
	}
	e.Parallel(t.pieces, t)
	t.work = GrowMatrix(&t.storage, n, n)
	t.leaves = false
	for len(t.mergers) <= max(e.Threads(), e.Worker()) {
		t.mergers = append(t.mergers, merger{set: t.set})
	}
	for t.pieces > 1 && !t.failed.Load() {
		e.Poll()
		t.pieces /= 2
		if t.pieces > e.Threads() {
			e.Parallel(t.pieces, t)
			continue
		}
		for piece := range t.pieces {
			t.Run(e, piece)
		}
	}
	return !t.failed.Load()
}

func (t *divideAndConquer) cut(piece int) int { return piece * len(t.d) / t.pieces }

// Run solves one piece of the current level.
func (t *divideAndConquer) Run(e *Engine[float64], piece int) {
	i0, i1 := t.cut(piece), t.cut(piece+1)
	z := t.z.Slice(i0, i1, i0, i1)
	if !t.leaves {
		middle := (2*piece + 1) * len(t.d) / (2 * t.pieces)
		t.mergers[e.Worker()].merge(e, t.d[i0:i1], middle-i0, t.off[middle-1], z, t.work.Slice(i0, i1, i0, i1))
		return
	}
	for i := range z.Rows {
		z.Set(i, i, 1)
	}
	if !implicitQL(t.d[i0:i1], t.off[i0:i1], z) {
		t.failed.Store(true)
	}
}

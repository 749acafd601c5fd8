package sdptest

import (
	"math/rand/v2"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Banded returns the SDLCP Y = L(X) + R in which L is tridiagonal over the independent entries. It is a skew
// map plus a diagonal between 1 and 2, from whose middle entry the dent is taken: above 2, that is not monotone.
func Banded(rng *rand.Rand, blocks []sdlcp.Block, dent float64) *sdlcp.General {
	places := sdlcp.AllEntries[float64](blocks)
	n := len(places)
	p := &sdlcp.General{Blocks: blocks, P: make([]sdlcp.Sparse, n), Q: make([]sdlcp.Sparse, n), B: make([]sdlcp.Sparse, n)}
	entry := func(k int, value float64) sdlcp.EntryOf[float64] {
		at := places[k]
		at.Value = value
		return at
	}
	for k, at := range places {
		diagonal := 1 + rng.Float64()
		if k == n/2 {
			diagonal -= dent
		}
		// With this weight, equation k is Y's entry times its number of copies in X•Y.
		copies := 1.0
		if at.Row != at.Col {
			copies = 2
		}
		p.Q[k], p.RHS = sdlcp.Sparse{entry(k, 1)}, append(p.RHS, copies*rng.NormFloat64())
		p.P[k] = append(p.P[k], entry(k, -diagonal))
		if k+1 < n {
			skew, next := rng.NormFloat64(), 1.0
			if places[k+1].Row != places[k+1].Col {
				next = 2
			}
			p.P[k], p.P[k+1] = append(p.P[k], entry(k+1, skew/next)), append(p.P[k+1], entry(k, -skew/copies))
		}
	}
	return p
}

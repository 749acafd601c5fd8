package solver

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// withDiagonalSolution returns a problem in m variables that x = 0 and the given X and Y solve.
// Its data are integers, so that a degeneracy is exact.
func withDiagonalSolution(seed uint64, m int, x, y []float64) *sdlcp.Conic {
	rng := rand.New(rand.NewPCG(seed, 8))
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(len(x)), Cost: make([]float64, m), F: make([]sdlcp.Sparse, m+1)}
	for _, at := range sdlcp.AllEntries[float64](p.Blocks) {
		for i := range p.F {
			entry := at
			switch {
			case i == 0 && at.Row == at.Col:
				entry.Value = -x[at.Row]
			case i == 1 && at.Row == at.Col:
				entry.Value = 1
			case i > 1:
				entry.Value = float64(rng.IntN(19) - 9)
			}
			if entry.Value != 0 {
				p.F[i] = append(p.F[i], entry)
			}
			if i > 0 && at.Row == at.Col {
				p.Cost[i-1] += entry.Value * y[at.Row]
			}
		}
	}
	return p
}

// TestTheOpenQuestion records the order of convergence without the paper's nondegeneracy condition.
// With X and Y both of rank 2 in order 4, that condition needs 3 ≤ m ≤ 7.
func TestTheOpenQuestion(t *testing.T) {
	for _, c := range []struct {
		name   string
		m      int
		y      []float64
		digits int
		order  func(p int) float64
	}{
		{"strictly complementary, Y not unique", 2, []float64{1, 2, 0, 0}, 300, func(p int) float64 { return float64(p + 1) }},
		{"strictly complementary, X not unique", 8, []float64{1, 2, 0, 0}, 300, func(p int) float64 { return float64(p + 1) }},
		{"not strictly complementary", 4, []float64{1, 0, 0, 0}, 30, func(int) float64 { return 1 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for p := 1; p <= 4; p++ {
				var seen recorder
				problem := withDiagonalSolution(uint64(p), c.m, []float64{0, 0, 3, 1}, c.y)
				result := mustSolve(t, problem, Options{Order: p, Tolerance: digits(c.digits), Threads: 1}, &seen)
				last := seen.ordered()[len(seen.ordered())-1]
				t.Logf("p = %d: observed order %.3f, last step %.3f, %d iterations", p, last.ObservedOrder, last.AlphaPredictor, result.Iterations)
				if result.Status != Optimal || !(math.Abs(last.ObservedOrder-c.order(p)) <= 0.1) {
					t.Errorf("p = %d: %s, with an observed order of %.3f", p, result.Status, last.ObservedOrder)
				}
			}
		})
	}
}

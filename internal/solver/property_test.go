package solver

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// tinyProblem returns a problem with a few small integers for data. Most such
// problems are degenerate: infeasible, unbounded, dependent or without an interior.
func tinyProblem(seed uint64) *sdlcp.Conic {
	rng := rand.New(rand.NewPCG(seed, 11))
	p := &sdlcp.Conic{Cost: make([]float64, rng.IntN(6))}
	for range 1 + rng.IntN(3) {
		p.Blocks = append(p.Blocks, sdlcp.Block{Size: 1 + rng.IntN(4), Cone: [...]sdlcp.Cone{sdlcp.Nonnegative, sdlcp.Semidefinite, sdlcp.Semidefinite}[rng.IntN(3)]})
	}
	p.F = make([]sdlcp.Sparse, p.M()+1)
	density, easyX, easyY := 0.1+0.5*rng.Float64(), rng.IntN(3) > 0, rng.IntN(3) > 0
	for i := range p.F {
		if i > 0 && !easyY {
			p.Cost[i-1] = float64(rng.IntN(5) - 2)
		}
		for _, entry := range sdlcp.AllEntries[float64](p.Blocks) {
			entry.Value = float64(rng.IntN(5) - 2)
			if i == 0 && easyX {
				// x = 0 is feasible.
				entry.Value = min(0, entry.Value) * float64(1-min(1, entry.Col-entry.Row))
			} else if rng.Float64() > density {
				continue
			}
			if entry.Value != 0 {
				p.F[i] = append(p.F[i], entry)
			}
			if i > 0 && easyY && entry.Row == entry.Col && entry.Row < 3 {
				// So is a diagonal Y.
				p.Cost[i-1] += entry.Value
			}
		}
	}
	return p
}

func TestVerdictsOnTinyProblemsAgree(t *testing.T) {
	skipIfShort(t)
	const problems = 300
	undecided := 0
	for seed := range uint64(problems) {
		problem := tinyProblem(seed)
		var first Result
		for k, options := range []Options{{}, {NoPresolve: true}, {Order: 4}} {
			options.Threads = 1
			name, result := fmt.Sprint("seed ", seed, ", setting ", k), mustSolve(t, problem, options, nil)
			if checked, err := Check(problem, result.Solution, Options{Threads: 1}); err != nil || !result.Status.fallsShort() && checked.Status != result.Status {
				t.Errorf("%s: %s, but the check says %s, %v", name, result.Status, checked.Status, err)
			}
			if result.Status.fallsShort() {
				undecided++
				continue
			}
			if first.Status == "" {
				first = result
			}
			// With a hint, the problem is ill posed, and small errors need not mean a unique objective.
			difference := math.Abs(result.PrimalObjective.Float64() - first.PrimalObjective.Float64())
			if len(first.Hints)+len(result.Hints) == 0 && ((first.Status == Optimal) != (result.Status == Optimal) || difference > 1e-3) {
				t.Errorf("%s: %s at %g, but otherwise %s at %g", name, result.Status, result.PrimalObjective.Float64(), first.Status, first.PrimalObjective.Float64())
			}
		}
	}
	// About one problem in fifty is infeasible only by an arbitrarily small margin, and has no certificate.
	if undecided > 3*problems/20 {
		t.Errorf("%d runs were undecided", undecided)
	}
}

package solver

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func isHandedOver(r Record) bool { return r.HandedOver }

func TestAlgorithm31NeedsNoGuessAtTheStart(t *testing.T) {
	var seen recorder
	result := mustSolve(t, load(t, "small-hyperbola"), Options{Method: AHO}, &seen)
	if result.Status != Optimal || isOff(result, 1e4) || len(seen.setups) != 1 || !seen.records[len(seen.records)-1].SelfDual {
		t.Errorf("%s at %v, after %d starts", result.Status, result.PrimalObjective, len(seen.setups))
	}
	for name, want := range map[string]Status{"impossible-completion": PrimalInfeasible, "motzkin-gram": DualInfeasible} {
		problem := load(t, name)
		result := mustSolve(t, problem, Options{Method: AHO, MaxIterations: 5}, nil)
		requireCertificate(t, problem, result, want)
	}
}

func TestOnlyAutoHandsACrawlOver(t *testing.T) {
	const order = 5
	problem := load(t, "feasible-on-a-face")
	var auto, paper recorder
	result := mustSolve(t, problem, Options{Order: order}, &auto)
	at := slices.IndexFunc(auto.records, isHandedOver)
	if result.Status != Optimal || isOff(result, -6) || at < 1 {
		t.Fatalf("%s at %v, handed over at %d", result.Status, result.PrimalObjective, at)
	}
	for _, r := range auto.records[at:] {
		if !r.HandedOver || r.Order > order {
			t.Errorf("iteration %d has order %d, and is marked %t", r.Iteration, r.Order, r.HandedOver)
		}
	}
	mustSolve(t, problem, Options{Method: AHO, Order: order, MaxIterations: at + 10}, &paper)
	if len(paper.records) <= at || slices.ContainsFunc(paper.records, isHandedOver) {
		t.Fatalf("method aho stopped or handed over, in %d iterations", len(paper.records))
	}
	if paper.records[at-1].Log10Theta != auto.records[at-1].Log10Theta {
		t.Error("the two differ before the handover")
	}
}

func TestAWellPosedProblemIsNotHandedOver(t *testing.T) {
	for recipe := range sdptest.Recipes() {
		for _, order := range []int{1, 4} {
			var seen recorder
			problem, _ := planted(recipe, 1)
			if result := mustSolve(t, problem, Options{Order: order}, &seen); result.Status != Optimal || slices.ContainsFunc(seen.records, isHandedOver) {
				t.Errorf("%s at order %d: %s, or handed over", recipe, order, result.Status)
			}
		}
	}
}

func TestEveryFactorisationOfAWarmStartIsShown(t *testing.T) {
	problem, _ := planted("small dense", 1)
	start := mustSolve(t, problem, Options{Tolerance: digits(3)}, nil).Solution
	var seen recorder
	result := mustSolve(t, problem, Options{Method: AHO, Start: &start}, &seen)
	// The last iteration has no corrector.
	centrings := seen.records[0].Centrings
	if centrings == 0 || result.Factorizations != centrings+2*result.Iterations-1 {
		t.Errorf("%d factorisations, for %d centring steps and %d iterations", result.Factorizations, centrings, result.Iterations)
	}
}

// x1·x2 ≥ s² with x2 ≤ 0.01 has its optimum at x1 = 100·s².
func TestAlgorithm31RescalesItsWayToAFarSolution(t *testing.T) {
	for _, s := range []float64{3e3, 1e4, 2e4, 1e5, 1e6} {
		problem := parse(t, fmt.Sprintf("2\n2\n2 -1\n1 0\n0 1 1 2 %g\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 -1e-2\n2 2 1 1 -1\n", s))
		result := mustSolve(t, problem, Options{Method: AHO}, nil)
		if got := result.PrimalObjective.Float64(); result.Status != Optimal || math.Abs(got/(100*s*s)-1) > 1e-6 || result.Iterations > 60 {
			t.Errorf("s = %g: %s at %g after %d iterations", s, result.Status, got, result.Iterations)
		}
	}
}

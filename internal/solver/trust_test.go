package solver

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestInfeasibilityOfEveryRankIsProven(t *testing.T) {
	for seed := range uint64(24) {
		n := 3 + int(seed%4)
		rank, m := 1+int(seed/4)%n, 2+int(seed%3)
		for want, problem := range map[Status]*sdlcp.Conic{
			PrimalInfeasible: sdptest.WithoutX(seeded(seed), n, rank, m), DualInfeasible: sdptest.WithoutY(seeded(seed), n, rank, m),
		} {
			t.Run(fmt.Sprint(want, "/", seed), func(t *testing.T) {
				requireCertificate(t, problem, mustSolve(t, problem, Options{NoPresolve: seed%2 == 0, Threads: 1}, nil), want)
			})
		}
	}
}

func TestPlainInfeasibilityIsFoundInAFewIterations(t *testing.T) {
	for name, want := range map[string]Status{
		"impossible-completion": PrimalInfeasible, "impossible-correlations": PrimalInfeasible, "negative-square": PrimalInfeasible,
		"motzkin-gram": DualInfeasible, "not-a-sum-of-squares": DualInfeasible, "singular-ray": DualInfeasible,
	} {
		problem := load(t, name)
		result := mustSolve(t, problem, Options{}, nil)
		requireCertificate(t, problem, result, want)
		if result.Iterations > 6 {
			t.Errorf("%s took %d iterations", name, result.Iterations)
		}
	}
}

func TestACertificateHasTheDigitsThatWereAskedFor(t *testing.T) {
	problem, options := sdptest.WithoutX(seeded(1), 5, 5, 4), Options{Tolerance: digits(60)}
	result := mustSolve(t, problem, options, nil)
	checked, err := Check(problem, result.Solution, options)
	if err != nil || checked.Status != PrimalInfeasible || result.CertificateError.Float64() > 1e-60 {
		t.Errorf("%s with an error of %v; the check says %s, %v", result.Status, result.CertificateError, checked.Status, err)
	}
}

func TestFeasibleProblemsThatLookInfeasibleAreSolved(t *testing.T) {
	for name, optimum := range map[string]float64{"stable-jordan-block": 0, "feasible-on-a-face": -6, "hyperbola": 9999999999, "redundant-equalities": -2.49212424} {
		if result := mustSolve(t, load(t, name), Options{}, nil); result.Status != Optimal || isOff(result, optimum) {
			t.Errorf("%s: %s at %v, want %g", name, result.Status, result.PrimalObjective, optimum)
		}
	}
	for seed := range uint64(5) {
		size := math.Pow10(3 + int(seed))
		result := mustSolve(t, sdptest.FarAway(seeded(seed), size), Options{}, nil)
		if result.Status != Optimal || isOff(result, size*size) || result.Hints != nil {
			t.Errorf("size %g: %s at %v, with the hints %v", size, result.Status, result.PrimalObjective, result.Hints)
		}
	}
	if status := mustSolve(t, load(t, "tiny-coefficient"), Options{}, nil).Status; status != Optimal && status != Inaccurate {
		t.Errorf("1e-400·x ≥ 1 is called %s", status)
	}
}

func TestAPointThatMeetsTheToleranceBeatsAProofByAHair(t *testing.T) {
	// 1 + 1e-12 ≤ x ≤ 1.
	problem := parse(t, "1\n1\n-2\n1\n0 1 1 1 1.000000000001\n0 1 2 2 -1\n1 1 1 1 1\n1 1 2 2 -1\n")
	for tolerance, want := range map[int]Status{8: Optimal, 20: PrimalInfeasible} {
		if got := mustSolve(t, problem, Options{Tolerance: digits(tolerance)}, nil).Status; got != want {
			t.Errorf("at %d digits: %s, want %s", tolerance, got, want)
		}
	}
}

func TestResidualsThatTheDataStopAreHeldWhileTheGapCloses(t *testing.T) {
	// min x₁ with 1 + 1e-10 ≤ x₂ ≤ 1 and x₁·x₂ ≥ 1. From so large a start the proof comes long before the gap is small.
	problem := parse(t, "2\n2\n-2 2\n1 0\n0 1 1 1 1.0000000001\n0 1 2 2 -1\n0 2 1 2 -1\n1 2 1 1 1\n2 1 1 1 1\n2 1 2 2 -1\n2 2 2 2 1\n")
	result := mustSolve(t, problem, Options{NoPresolve: true, FixedPrecision: true, Mu0: 1e6}, nil)
	if result.Status != Optimal || isOff(result, 1) {
		t.Errorf("%s at %v, with the errors %v", result.Status, result.PrimalObjective, result.DIMACS)
	}
}

func TestAnObjectiveOnAFaceIsRightOrDoubted(t *testing.T) {
	skipIfShort(t)
	const problems = 18
	right := 0
	for seed := range uint64(problems) {
		problem, optimum := sdptest.OnAFace(seeded(seed), 1+int(seed%3))
		result := mustSolve(t, problem, Options{Threads: 1}, nil)
		switch {
		case result.Status == Optimal && !isOff(result, optimum):
			right++
		case !result.Status.fallsShort() && (result.Status != Optimal || result.Doubt.IsZero()):
			t.Errorf("seed %d: %s at %v with no doubt, want %g", seed, result.Status, result.PrimalObjective, optimum)
		}
	}
	if right < problems-1 {
		t.Errorf("only %d of %d are right", right, problems)
	}
}

func TestAnObjectiveThatStandsStillTooEarlyIsDoubted(t *testing.T) {
	// The errors are small at −34.03, and the optimum is −36.
	result := mustSolve(t, load(t, "sensitive-objective"), Options{}, nil)
	if !slices.Contains(codesOf(result.Hints), HintNoInterior) || result.Doubt.Float64() < 0.1 {
		t.Errorf("%v has a doubt of %v, and the hints %v", result.PrimalObjective, result.Doubt, result.Hints)
	}
}

func TestWeakInfeasibilityIsNeverAPlainVerdict(t *testing.T) {
	skipIfShort(t)
	likely := 0
	for seed := range uint64(12) {
		result := mustSolve(t, sdptest.NearlyFeasible(seeded(seed), 2+int(seed%3)), Options{Threads: 1}, nil)
		if result.Status != Inaccurate && result.Status != Optimal || len(result.Hints) == 0 || result.DIMACS.Worst().Float64() > 10 {
			t.Errorf("seed %d: %s, with the errors %v and the hints %v", seed, result.Status, result.DIMACS, result.Hints)
		}
		switch result.Likely {
		case DualInfeasible:
			likely++
		case PrimalInfeasible:
			t.Errorf("seed %d: x = 0 is feasible", seed)
		}
	}
	if likely == 0 {
		t.Error("none is called likely infeasible")
	}
}

func TestARayMayBeAcceptedWithoutAProof(t *testing.T) {
	problem := sdptest.NearlyFeasible(seeded(2), 3)
	result := mustSolve(t, problem, Options{DualRayResidual: 1e-8}, nil)
	checked, err := Check(problem, result.Solution, Options{})
	for _, r := range []Result{result, checked} {
		if err != nil || r.Status != Inaccurate || r.Likely != DualInfeasible || !(r.CertificateError.Float64() < 1e-7) {
			t.Errorf("%s, likely %s, with an error of %v: %v", r.Status, r.Likely, r.CertificateError, err)
		}
	}
}

func TestPresolveCostsNoVerdict(t *testing.T) {
	// Six steps of facial reduction could not be undone, and the problem as written is easy.
	if result := mustSolve(t, load(t, "deep-reduction"), Options{}, nil); result.Status != Optimal {
		t.Errorf("%s with the errors %v", result.Status, result.DIMACS)
	}
	if result := mustSolve(t, load(t, "motzkin-bound"), Options{}, nil); result.DIMACS.Worst().Float64() > 10 {
		t.Errorf("the best point has the errors %v", result.DIMACS)
	}
}

func TestMoreDigitsGiveNoWorsePoint(t *testing.T) {
	skipIfShort(t)
	for _, name := range []string{"face-at-50-digits", "not-attained", "deep-reduction", "sensitive-objective", "redundant-equalities"} {
		problem := load(t, name)
		if got := mustSolve(t, problem, Options{Tolerance: digits(50), Threads: 1}, nil); got.Status.fallsShort() && got.DIMACS.Worst().Float64() > DefaultTolerance {
			t.Errorf("%s: %s with the errors %v, though the default tolerance is met", name, got.Status, got.DIMACS)
		}
	}
}

// linkedBlocks has 2 × 2 blocks [x_k 1; 1 x_{k+1}], and the equalities x_k + x_{k+1} − 2·x_{k+2} = 0 for every third k. Its optimum is m.
func linkedBlocks(m int) *sdlcp.Conic {
	p := &sdlcp.Conic{Cost: slices.Repeat([]float64{1}, m), F: make([]sdlcp.Sparse, m+1), Blocks: slices.Repeat(sdptest.Blocks(2), m)}
	for k := range int32(m) {
		next := (int(k) + 1) % m
		p.F[0] = append(p.F[0], sdlcp.Entry{Block: k, Col: 1, Value: 1})
		p.F[k+1] = append(p.F[k+1], sdlcp.Entry{Block: k, Value: 1})
		p.F[next+1] = append(p.F[next+1], sdlcp.Entry{Block: k, Row: 1, Col: 1, Value: 1})
	}
	for k := 0; k+2 < m; k += 3 {
		weights := make([]float64, m)
		copy(weights[k:], []float64{1, 1, -2})
		withBound(p, weights, 0)
		withBound(p, negated(weights), 0)
	}
	return p
}

func TestEqualitiesAreHeldInEitherNewtonSystem(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for m, sparse := range map[int]bool{9: false, 450: true} {
			problem := linkedBlocks(m)
			options.Tolerance = digits(8 + 216/m)
			var seen recorder
			result := mustSolve(t, problem, options, &seen)
			inspection, _ := Inspect(problem, options)
			held := slices.Contains(seen.setups[0].Presolve, presolve.Note{Code: presolve.HeldEqualities, Figure: float64(m / 3)})
			if result.Status != Optimal || isOff(result, float64(m)) || !held || len(seen.setups) != 1 || inspection.SparseSchur != sparse {
				t.Errorf("m = %d: %s at %v after %d starts, with %+v", m, result.Status, result.PrimalObjective, len(seen.setups), inspection)
			}
		}
	})
}

func TestContraryEqualitiesAreProvenSo(t *testing.T) {
	problem := linkedBlocks(9)
	weights := append([]float64{1, 1, -2, 2, 2, -4}, 0, 0, 0)
	withBound(problem, weights, 1)
	withBound(problem, negated(weights), -1)
	requireCertificate(t, problem, mustSolve(t, problem, Options{}, nil), PrimalInfeasible)
}

package solver

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

const referenceBits = 8000

func reference(text string) *big.Float {
	x, _, err := big.ParseFloat(text, 10, referenceBits, big.ToNearestEven)
	if err != nil {
		panic(err)
	}
	return x
}

func requireDigits(t *testing.T, result Result, want *big.Float, n int) {
	t.Helper()
	if result.Status != Optimal || number.Wide(result.PrimalObjective) == nil {
		t.Fatalf("%s in %d digits: %v", result.Status, result.Digits, result.Hints)
	}
	if got := -number.OfBig(new(big.Float).Sub(want, number.Wide(result.PrimalObjective))).Log() / math.Ln10; got < float64(n) {
		t.Errorf("the objective has %.0f right digits, want %d", got, n)
	}
}

// The largest eigenvalue of [0.1 0.3; 0.3 0.7] is 0.4 + √0.18, and none of these decimals is a float64.
const eigenvalueProblem = "1\n1\n2\n1\n0 1 1 1 0.1\n0 1 1 2 0.3\n0 1 2 2 0.7\n1 1 1 1 1\n1 1 2 2 1\n"

func TestClosedFormToManyDigits(t *testing.T) {
	want := reference("0.18")
	want.Add(want.Sqrt(want), reference("0.4"))
	onEveryMethod(t, func(t *testing.T, options Options) {
		for _, n := range []int{15, 25, 60, 1000} {
			options.Tolerance = digits(n)
			requireDigits(t, mustSolve(t, parse(t, eigenvalueProblem), options, nil), want, n-1)
		}
	})
}

func TestLongDecimalsAreKept(t *testing.T) {
	const bound = "1.000000000000000000000000000000000000123"
	result := mustSolve(t, parse(t, "1\n1\n-1\n1\n0 1 1 1 "+bound+"\n1 1 1 1 1\n"), Options{Tolerance: digits(50)}, nil)
	requireDigits(t, result, reference(bound), 49)
}

// nondegenerate returns a random problem with a unique, strictly complementary solution.
func nondegenerate(seed uint64) *sdlcp.Conic {
	problem, _ := sdptest.Recipe{Blocks: sdptest.Blocks(4), M: 5, Textures: []sdptest.Texture{sdptest.Full}}.Planted(rand.New(rand.NewPCG(seed, 9)))
	return problem
}

func TestTheorem32(t *testing.T) {
	for name, problem := range map[string]*sdlcp.Conic{"order3": load(t, "order3"), "random 1": nondegenerate(1), "random 2": nondegenerate(2)} {
		for _, c := range []struct{ order, digits int }{{1, 600}, {2, 600}, {3, 600}, {4, 600}, {6, 1500}} {
			t.Run(fmt.Sprint(name, "/", c.order), func(t *testing.T) {
				t.Parallel()
				var seen recorder
				if result := mustSolve(t, problem, Options{Order: c.order, Tolerance: digits(c.digits)}, &seen); result.Status != Optimal {
					t.Fatal(result.Status, result.Hints)
				}
				rows := seen.ordered()[len(seen.ordered())-3:]
				if observed := rows[2].ObservedOrder; !(math.Abs(observed-float64(c.order+1)) <= 0.1) {
					t.Errorf("the observed order ends at %.3f", observed)
				}
				if rows[0].AlphaCorrector != 1 || rows[1].AlphaCorrector != 1 || rows[2].Order != c.order {
					t.Errorf("the last rows are %+v", rows)
				}
				if seen.records[0].Digits != 16 || slices.ContainsFunc(seen.records, func(r Record) bool { return r.Frozen }) {
					t.Error("the run must begin in float64, and consist of true iterations")
				}
			})
		}
	}
}

func TestTheLastStepBuysNoDigitsThatWereNotAskedFor(t *testing.T) {
	for _, wanted := range []int{40, 100, 300, 600} {
		result := mustSolve(t, load(t, "order3"), Options{Order: 4, Tolerance: digits(wanted)}, nil)
		// A factorisation takes 2.2 times the digits of its gap, and precisions double.
		if result.Status != Optimal || result.Digits > 9*wanted/2 {
			t.Errorf("%d digits: %s, in a precision of %d", wanted, result.Status, result.Digits)
		}
	}
}

func TestTheShortCutNeedsNoFurtherFactorisations(t *testing.T) {
	var seen recorder
	result := mustSolve(t, load(t, "order3"), Options{Tolerance: digits(55)}, &seen)
	requireDigits(t, result, reference("-12.2403409835771937105757660911845865771105562247160633034427"), 53)
	first := slices.IndexFunc(seen.records, func(r Record) bool { return r.Frozen })
	if first < 0 || result.Factorizations != first+1 {
		t.Errorf("%d factorisations, with the first frozen pass in row %d", result.Factorizations, first+1)
	}
}

// With a sparse block of this size, the frozen system is solved iteratively.
func TestTheShortCutSurvivesIterativeSolves(t *testing.T) {
	for seed := range uint64(3) {
		problem, _ := sdptest.Recipe{Blocks: sdptest.Blocks(40), M: 300, Textures: []sdptest.Texture{sdptest.FewEntries}}.Planted(seeded(seed))
		var seen recorder
		result := mustSolve(t, problem, Options{Tolerance: digits(30)}, &seen)
		first := slices.IndexFunc(seen.records, func(r Record) bool { return r.Frozen })
		if passes := len(seen.records) - first; result.Status != Optimal || result.Factorizations != first+1 || passes > 9 {
			t.Errorf("seed %d: %s, with %d factorisations and %d rows from the first frozen one", seed, result.Status, result.Factorizations, passes)
		}
	}
}

// notStrictlyComplementary has the optimum 0, and a singular Jacobian there.
func notStrictlyComplementary() *sdlcp.Conic {
	return withDiagonalSolution(1, 4, []float64{0, 0, 3, 1}, []float64{1, 0, 0, 0})
}

func TestADegenerateProblemFallsBackOnTrueIterations(t *testing.T) {
	var seen recorder
	problem := notStrictlyComplementary()
	result := mustSolve(t, problem, Options{Tolerance: digits(40)}, &seen)
	requireDigits(t, result, reference("0"), 39)
	tried := slices.IndexFunc(seen.records, func(r Record) bool { return r.Frozen })
	if last := seen.records[len(seen.records)-1]; tried < 0 || last.Frozen || last.Digits < 40 {
		t.Errorf("the short cut was first tried in row %d, and the last row is %+v", tried+1, last)
	}
	checked, err := Check(problem, result.Solution, Options{Tolerance: digits(40)})
	if err != nil || checked.Status != Optimal {
		t.Errorf("the check says %s, %v", checked.Status, err)
	}
}

func TestPrecisionRisesByItselfUnlessForbidden(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		problem := load(t, "far-solution")
		if result := mustSolve(t, problem, options, nil); result.Status != Optimal || result.Digits <= 16 {
			t.Errorf("%s in %d digits", result.Status, result.Digits)
		}
		options.FixedPrecision = true
		if result := mustSolve(t, problem, options, nil); result.Status == Optimal || result.Digits != 16 || len(result.Hints) == 0 {
			t.Errorf("at a fixed precision: %s in %d digits, with the hints %v", result.Status, result.Digits, result.Hints)
		}
	})
}

// The Schur matrix of a max-cut problem is too dear to assemble for the AHO direction.
func TestIterativeSolvesKeepTheOrder(t *testing.T) {
	const n = 24
	rng, text := rand.New(rand.NewPCG(1, 2)), fmt.Sprintf("%d\n1\n%d\n%s\n", n, n, strings.Repeat("1 ", n))
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf("%d 1 %d %d 1\n", i, i, i)
		for j := i + 1; j <= n; j++ {
			text += fmt.Sprintf("0 1 %d %d %.3f\n", i, j, rng.NormFloat64())
		}
	}
	var seen recorder
	result := mustSolve(t, parse(t, text), Options{Method: AHO, Order: 2, Tolerance: digits(120)}, &seen)
	if !slices.ContainsFunc(seen.records, func(r Record) bool { return r.Log10Theta < -30 && math.Abs(r.ObservedOrder-3) < 0.05 }) || result.Status != Optimal {
		t.Errorf("%s, and no row has the order 3: %+v", result.Status, seen.ordered()[len(seen.ordered())-1])
	}
}

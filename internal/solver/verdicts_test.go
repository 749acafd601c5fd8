package solver

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func withAndWithoutPresolve(t *testing.T, test func(t *testing.T, options Options)) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for _, off := range []bool{false, true} {
			options.NoPresolve = off
			t.Run(fmt.Sprint("presolve ", !options.NoPresolve), func(t *testing.T) { test(t, options) })
		}
	})
}

func TestAwkwardFeasibleModels(t *testing.T) {
	withAndWithoutPresolve(t, func(t *testing.T, options Options) {
		for name, optimum := range map[string]float64{
			"dependent": 1, "more-variables-than-entries": 3, "unused-variable": 1, "no-variables": 0, "empty-block": 1,
			"feasibility-only": 0, "equality-as-two-inequalities": 5, "large-optimum": -1e9, "badly-scaled": 6,
			"far-solution": 1e10, "not-attained": 0, "linear-program": -36,
		} {
			if options.Method == AHO && options.NoPresolve && (name == "far-solution" || name == "not-attained") {
				continue // Algorithm 3.1 crawls on these, unless their rows are rescaled
			}
			result := mustSolve(t, load(t, name), options, nil)
			if result.Status != Optimal || isOff(result, optimum) {
				t.Errorf("%s: %s at %g, want %g. %v", name, result.Status, result.PrimalObjective.Float64(), optimum, result.Hints)
			}
		}
	})
}

// requireCertificate checks a proof of infeasibility with dense matrices.
func requireCertificate(t *testing.T, problem *sdlcp.Conic, result Result, want ...Status) {
	t.Helper()
	if !slices.Contains(want, result.Status) {
		t.Fatalf("got %s, want %s. %v", result.Status, want, result.Hints)
	}
	point := sdptest.PointOf(problem, result.Solution)
	cone, objective := point.Y, sdptest.Inner(sdptest.Dense(problem, slices.Values(problem.F[0])), point.Y)
	if result.Status == DualInfeasible {
		cone, objective = mat.NewDense(problem.N(), problem.N(), nil), -floats.Dot(problem.Cost, point.Variables)
	}
	for i, f := range problem.F[1:] {
		dense := sdptest.Dense(problem, slices.Values(f))
		if inner := sdptest.Inner(dense, point.Y); math.Abs(inner) > 1e-10*mat.Norm(point.Y, 2) {
			t.Errorf("F_%d•Y = %g", i+1, inner)
		}
		cone = sdptest.Sum(term(1, cone), term(point.Variables[i], dense))
	}
	if least := sdptest.LeastEigenvalue(cone); math.Abs(objective-1) > 1e-9 || least < -1e-10*(1+mat.Norm(cone, 2)) {
		t.Errorf("the certificate has objective %g and least eigenvalue %g", objective, least)
	}
	if checked, err := Check(problem, result.Solution, Options{}); err != nil || checked.Status != result.Status {
		t.Errorf("the check says %s, %v", checked.Status, err)
	}
}

func TestInfeasibleModelsAreCertified(t *testing.T) {
	withAndWithoutPresolve(t, func(t *testing.T, options Options) {
		for name, want := range map[string][]Status{
			"dependent-inconsistent": {DualInfeasible}, "unused-variable-with-cost": {DualInfeasible}, "unbounded": {DualInfeasible},
			"no-variables-infeasible": {PrimalInfeasible}, "infeasible": {PrimalInfeasible}, "both-infeasible": {PrimalInfeasible, DualInfeasible},
		} {
			t.Run(name, func(t *testing.T) {
				problem := load(t, name)
				requireCertificate(t, problem, mustSolve(t, problem, options, nil), want...)
			})
		}
	})
}

// withBound adds the constraint weights·x ≥ bound, in a block of its own.
func withBound(p *sdlcp.Conic, weights []float64, bound float64) {
	block := int32(len(p.Blocks))
	p.Blocks = append(slices.Clone(p.Blocks), sdlcp.Block{Cone: sdlcp.Nonnegative, Size: 1})
	for i, value := range append([]float64{bound}, weights...) {
		if value != 0 {
			p.F[i] = append(slices.Clone(p.F[i]), sdlcp.Entry{Block: block, Value: value})
		}
	}
}

func negated(x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), -1, x) }

func TestRandomInfeasibleProblems(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for seed := range uint64(3) {
			// No x beats the optimum.
			problem, optimum := planted("mixed blocks", seed)
			withBound(problem, negated(problem.Cost), 1-optimum)
			requireCertificate(t, problem, mustSolve(t, problem, options, nil), PrimalInfeasible)

			// F_1 is I, and no Y has a negative trace.
			problem, _ = planted("mixed blocks", seed)
			problem.Cost[0] = -1
			requireCertificate(t, problem, mustSolve(t, problem, options, nil), DualInfeasible)
		}
	})
}

func TestAFarSolutionIsNotCalledInfeasible(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		// x1·x2 ≥ 1 and x2 ≤ 1e-30.
		result := mustSolve(t, parse(t, "2\n2\n2 -1\n1 0\n0 1 1 2 1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 -1e-30\n2 2 1 1 -1\n"), options, nil)
		if result.Status == PrimalInfeasible || result.Status == DualInfeasible {
			t.Errorf("a feasible problem was called %s", result.Status)
		}
	})
}

func TestIllPosedProblemsAreExplained(t *testing.T) {
	const (
		weaklyInfeasible = "1\n1\n2\n0\n0 1 1 2 1\n1 1 1 1 1\n"
		dualityGap       = "2\n1\n3\n1 0\n0 1 3 3 -1\n1 1 1 2 1\n1 1 3 3 1\n2 1 2 2 1\n"
		notAttained      = "2\n1\n2\n1 0\n0 1 1 2 1\n1 1 1 1 1\n2 1 2 2 1\n"
	)
	for name, c := range map[string]struct {
		text       string
		noPresolve bool
		status     Status
		hint       HintCode
	}{
		"weakly infeasible":             {weaklyInfeasible, false, Optimal, HintFreeGrowth},
		"weakly infeasible, as written": {weaklyInfeasible, true, Inaccurate, HintLikelyPrimal},
		"duality gap":                   {dualityGap, false, Optimal, HintFreeGrowth},
		"duality gap, as written":       {dualityGap, true, Inaccurate, HintNoCertificate},
		"not attained":                  {notAttained, false, Optimal, HintFreeGrowth},
		"not attained, as written":      {notAttained, true, Optimal, HintXGrows},
	} {
		result := mustSolve(t, parse(t, c.text), Options{NoPresolve: c.noPresolve}, nil)
		if result.Status != c.status || !slices.Contains(codesOf(result.Hints), c.hint) {
			t.Errorf("%s: %s, with the hints %v", name, result.Status, result.Hints)
		}
	}
	wellPosed, _ := planted("mixed blocks", 1)
	if hints := mustSolve(t, wellPosed, Options{}, nil).Hints; hints != nil {
		t.Errorf("a well-posed problem has the hints %v", hints)
	}
}

// rewritings change a problem's form but not its optimum.
var rewritings = map[string]func(p *sdlcp.Conic, x []float64, rng *rand.Rand){
	"permuted": func(p *sdlcp.Conic, _ []float64, rng *rand.Rand) {
		rng.Shuffle(p.M(), func(i, j int) {
			p.Cost[i], p.Cost[j], p.F[i+1], p.F[j+1] = p.Cost[j], p.Cost[i], p.F[j+1], p.F[i+1]
		})
	},
	"scaled": func(p *sdlcp.Conic, _ []float64, rng *rand.Rand) {
		for i := range p.Cost {
			factor := math.Ldexp(1, rng.IntN(60)-30)
			p.Cost[i] *= factor
			for k := range p.F[i+1] {
				p.F[i+1][k].Value *= factor
			}
		}
	},
	"duplicated": func(p *sdlcp.Conic, _ []float64, _ *rand.Rand) {
		p.Cost, p.F = append(p.Cost, p.Cost[2], p.Cost[5], 0), append(p.F, p.F[3], p.F[6], nil)
	},
	"with equalities": func(p *sdlcp.Conic, x []float64, rng *rand.Rand) {
		for range 4 {
			weights := make([]float64, p.M())
			for range 3 {
				weights[rng.IntN(p.M())] = rng.NormFloat64()
			}
			withBound(p, weights, floats.Dot(weights, x))
			withBound(p, floats.ScaleTo(make([]float64, p.M()), -2, weights), -2*floats.Dot(weights, x))
		}
	},
	"with constant rows": func(p *sdlcp.Conic, _ []float64, _ *rand.Rand) {
		withBound(p, nil, 0)
		withBound(p, nil, -3)
	},
}

func TestRewritingKeepsTheAnswer(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for name, rewrite := range rewritings {
			for seed := range uint64(3) {
				t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
					problem, optimum := planted("mixed blocks", seed)
					rewrite(problem, sdptest.PointOf(problem, mustSolve(t, problem, options, nil).Solution).Variables, rand.New(rand.NewPCG(seed, 2)))
					var seen recorder
					requireOptimal(t, problem, mustSolve(t, problem, options, &seen), optimum)
					if notes := seen.setups[0].Presolve; (len(notes) == 0) != (name == "permuted") {
						t.Errorf("presolve says %v", notes)
					}
				})
			}
		}
	})
}

// partition is the relaxation of bisecting a path graph, whose constraint e·eᵀ•Y = 0 leaves Y no interior.
func partition(n int) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(n), Cost: []float64{0}, F: make([]sdlcp.Sparse, 2)}
	for i := range int32(n) {
		p.Cost, p.F = append(p.Cost, 1), append(p.F, sdlcp.Sparse{{Row: i, Col: i, Value: 1}})
		if int(i) < n-1 {
			p.F[0] = append(p.F[0], sdlcp.Entry{Row: i, Col: i + 1, Value: 1})
		}
		for j := i; int(j) < n; j++ {
			p.F[1] = append(p.F[1], sdlcp.Entry{Row: i, Col: j, Value: 1})
		}
	}
	return p
}

func TestFacialReductionKeepsFloat64Enough(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		problem := partition(30)
		reference := mustSolve(t, problem, Options{NoPresolve: true}, nil)
		options.FixedPrecision = true
		requireOptimal(t, problem, mustSolve(t, problem, options, nil), reference.PrimalObjective.Float64())
	})
}

func TestWhatCannotFitIsRefused(t *testing.T) {
	skipIfShort(t)
	// Random chords leave the block no small cliques.
	const n = 90_000
	problem, random := &sdlcp.Conic{Blocks: sdptest.Blocks(n), Cost: []float64{1}, F: make([]sdlcp.Sparse, 2)}, rand.New(rand.NewPCG(1, 2))
	for i := range int32(n - 2) {
		chord := i + 2 + random.Int32N(n-2-i)
		problem.F[1] = append(problem.F[1], sdlcp.Entry{Row: i, Col: i + 1, Value: 1}, sdlcp.Entry{Row: i, Col: chord, Value: 1})
	}
	var refusal *MemoryError
	if _, err := Solve(t.Context(), problem, Options{MemoryLimit: 1 << 34}, nil); !errors.As(err, &refusal) || refusal.Needed < 8*n*n {
		t.Errorf("got %v", err)
	}
}

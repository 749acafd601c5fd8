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

// modelled states a problem's dual as a modelling tool does: a variable for each entry of Y, and two inequalities for each equation.
// So its primal is that dual, with the objective negated.
func modelled(p *sdlcp.Conic) *sdlcp.Conic {
	stated := &sdlcp.Conic{Blocks: slices.Concat(p.Blocks, sdptest.Blocks(-2*p.M())), F: make([]sdlcp.Sparse, 1)}
	variableAt := map[sdlcp.Entry]int{}
	for _, entry := range sdlcp.AllEntries[float64](p.Blocks) {
		entry.Value = 1
		variableAt[entry] = len(stated.F)
		stated.F, stated.Cost = append(stated.F, sdlcp.Sparse{entry}), append(stated.Cost, 0)
	}
	addPair := func(matrix, equation int, value float64) {
		for side, signed := range []float64{value, -value} {
			row := int32(2*equation + side)
			stated.F[matrix] = append(stated.F[matrix], sdlcp.Entry{Block: int32(len(p.Blocks)), Row: row, Col: row, Value: signed})
		}
	}
	for i, f := range p.F {
		for _, entry := range f {
			variable, weight := variableAt[sdlcp.Entry{Block: entry.Block, Row: entry.Row, Col: entry.Col, Value: 1}], entry.Value
			if entry.Row != entry.Col {
				weight *= 2
			}
			if i == 0 {
				stated.Cost[variable-1] = -weight
			} else {
				addPair(variable, i-1, weight)
			}
		}
		if i > 0 && p.Cost[i-1] != 0 {
			addPair(0, i-1, p.Cost[i-1])
		}
	}
	return stated
}

func modelledWithOptimum(seed uint64) (*sdlcp.Conic, float64) {
	recipe := sdptest.Recipe{Blocks: sdptest.Blocks(18, 5, -4), M: 12, Textures: []sdptest.Texture{sdptest.Full, sdptest.FewEntries, sdptest.OneEntry}}
	p, optimum := recipe.Planted(seeded(seed))
	return modelled(p), -optimum
}

func solveDualised(t *testing.T, problem *sdlcp.Conic, options Options, seen *recorder) Result {
	t.Helper()
	return solveAfter(t, presolve.Dualised, problem, options, seen)
}

func TestADualFormAnswersInTheTermsOfTheProblem(t *testing.T) {
	onEveryMethod(t, func(t *testing.T, options Options) {
		for seed := range uint64(3) {
			problem, optimum := modelledWithOptimum(seed)
			problem.Offset = 5
			var seen recorder
			result := solveDualised(t, problem, options, &seen)
			problem.Offset = 0
			point := sdptest.PointOf(problem, result.Solution)
			if errors := sdptest.Errors(problem, point); result.Status != Optimal || !(slices.Max(errors[:]) < 10*DefaultTolerance) {
				t.Fatalf("seed %d: %s with the errors %.2g", seed, result.Status, errors)
			}
			last := seen.records[len(seen.records)-1]
			for _, objective := range []float64{result.PrimalObjective.Float64(), last.PrimalObjective.Float64(), last.DualObjective.Float64()} {
				if math.Abs(objective-optimum-5) > 1e-5*(1+math.Abs(optimum)) {
					t.Errorf("seed %d: an objective is %g, want %g", seed, objective, optimum+5)
				}
			}
		}
	})
}

func TestTheTraceOfADualFormDescribesItsCheckpoints(t *testing.T) {
	// With three entries or more in each equation, no other step of presolve changes the residuals.
	p, _ := sdptest.Recipe{Blocks: sdptest.Blocks(20), M: 6, Textures: []sdptest.Texture{sdptest.Full}}.Planted(seeded(1))
	problem := modelled(p)
	var seen recorder
	options, saved := saving(Options{Mu0: 1}, &seen)
	solveDualised(t, problem, options, &seen)
	record := seen.records[0]
	checked, err := Check(problem, *saved[1], Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := record.PrimalObjective.Float64(), checked.PrimalObjective.Float64(); math.Abs(got-want) > 1e-9*math.Abs(want) {
		t.Errorf("the trace has the primal objective %g, and the point %g", got, want)
	}
	// The pairs of inequalities count each residual twice.
	if got, want := math.Sqrt2*record.PrimalResidual.Float64(), checked.DIMACS[sdlcp.PrimalEquations].Float64(); math.Abs(got-want) > 1e-9*want {
		t.Errorf("the trace has the primal residual %g, and the point %g", got, want)
	}
}

func TestADualFormRisesInPrecision(t *testing.T) {
	problem, _ := modelledWithOptimum(1)
	var seen recorder
	options := Options{Tolerance: digits(25)}
	result := solveDualised(t, problem, options, &seen)
	checked, err := Check(problem, result.Solution, options)
	if err != nil || result.Status != Optimal || checked.Status != Optimal {
		t.Fatalf("%s, and the check says %s, %v", result.Status, checked.Status, err)
	}
	if last := seen.records[len(seen.records)-1]; last.PrimalObjective.Sub(result.PrimalObjective).Log() > math.Log(1e-15) {
		t.Errorf("the trace ends at %v, and the result is %v", last.PrimalObjective, result.PrimalObjective)
	}
}

func TestADualFormResumes(t *testing.T) {
	problem, optimum := modelledWithOptimum(2)
	var seen recorder
	options, saved := saving(Options{}, &seen)
	whole := solveDualised(t, problem, options, &seen)
	done := whole.Iterations - 2
	for _, state := range [][]byte{saved[done].State, nil} {
		start := *saved[done]
		start.State = state
		resumed := solveDualised(t, problem, Options{Start: &start}, new(recorder))
		requireOptimal(t, problem, resumed, optimum)
		if resumed.Iterations > 4 {
			t.Errorf("%d iterations after %d of %d", resumed.Iterations, done, whole.Iterations)
		}
	}
}

func TestTheRaysOfADualFormChangeSides(t *testing.T) {
	const order, equations = 20, 5
	onEveryMethod(t, func(t *testing.T, options Options) {
		for seed := range uint64(2) {
			for want, p := range map[Status]*sdlcp.Conic{
				DualInfeasible:   sdptest.WithoutX(seeded(seed), order, order, equations),
				PrimalInfeasible: sdptest.WithoutY(seeded(seed), order, order, equations),
			} {
				t.Run(fmt.Sprint(want, "/", seed), func(t *testing.T) {
					problem := modelled(p)
					requireCertificate(t, problem, solveDualised(t, problem, options, new(recorder)), want)
				})
			}
		}
	})
}

func TestADualFormMayHaveNoVariables(t *testing.T) {
	const order = 20
	for want, corner := range map[Status]float64{Optimal: 0.5, DualInfeasible: 2} {
		// Minimise C•X over X ⪰ 0, for a tridiagonal C.
		p := &sdlcp.Conic{Blocks: sdptest.Blocks(order), F: make([]sdlcp.Sparse, 1)}
		for i := range int32(order) {
			p.F[0] = append(p.F[0], sdlcp.Entry{Row: i, Col: i, Value: -1}, sdlcp.Entry{Row: i, Col: i + 1, Value: corner})
		}
		p.F[0] = p.F[0][:len(p.F[0])-1]
		problem := modelled(p)
		problem.Blocks = p.Blocks
		result := solveDualised(t, problem, Options{}, new(recorder))
		if want == Optimal {
			requireOptimal(t, problem, result, 0)
		} else {
			requireCertificate(t, problem, result, want)
		}
	}
}

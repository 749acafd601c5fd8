package solver

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

var monotoneKinds = map[string]sdptest.Monotone{
	"LCP":      {Blocks: sdptest.Blocks(-12)},
	"explicit": {Blocks: sdptest.Blocks(6)},
	"side":     {Blocks: sdptest.Blocks(4, -3, 1, 3), Free: 3},
	"implicit": {Blocks: sdptest.Blocks(5, -2), Free: 2, Mixed: true},
}

func wholeOf(p *sdlcp.General, s sdlcp.Solution) sdptest.Point {
	return sdptest.PointOf(&sdlcp.Conic{Blocks: p.Blocks}, s)
}

func TestPlantedMonotoneProblems(t *testing.T) {
	for name, kind := range monotoneKinds {
		for seed := range uint64(3) {
			problem, want := kind.Planted(rand.New(rand.NewPCG(seed, 3)))
			result := mustSolve(t, problem, Options{Order: 1 + 3*int(seed)}, nil)
			got := wholeOf(problem, result.Solution)
			distance := sdptest.Distance(got.X, want.X) + sdptest.Distance(got.Y, want.Y) + floats.Distance(got.Variables, want.Variables, 2)
			if result.Status != Optimal || !(distance < 1e-5) {
				t.Errorf("%s, seed %d: %s, at a distance of %g from the solution", name, seed, result.Status, distance)
			}
			residual := floats.Distance(sdptest.LeftSides(problem, got), problem.RHS, 2) / (1 + floats.Norm(problem.RHS, math.Inf(1)))
			if reported := result.DIMACS[sdlcp.DualEquations].Float64(); math.Abs(reported-residual) > 1e-13 {
				t.Errorf("%s, seed %d: the residual is reported as %g, but is %g", name, seed, reported, residual)
			}
			if checked, err := Check(problem, result.Solution, Options{}); err != nil || checked.Status != Optimal {
				t.Errorf("%s, seed %d: the check says %s, %v", name, seed, checked.Status, err)
			}
		}
	}
}

func TestAMonotoneProblemStartsAgainFromALargerPoint(t *testing.T) {
	problem, _ := monotoneKinds["side"].Planted(rand.New(rand.NewPCG(1, 3)))
	var seen recorder
	result := mustSolve(t, problem, Options{Mu0: 1e-10}, &seen)
	if last := seen.setups[len(seen.setups)-1]; result.Status != Optimal || last.Restarts == 0 || last.Mu0 < 1e-9 {
		t.Errorf("%s, after %d restarts, from μ0 = %g", result.Status, last.Restarts, last.Mu0)
	}
}

func TestASparseLCPNeedsNoDenseMatrix(t *testing.T) {
	problem := sdptest.Banded(seeded(1), sdptest.Blocks(-5000), 0)
	result := mustSolve(t, problem, Options{MemoryLimit: 100 << 20}, nil)
	got := diagonalOfX(result.Solution, 5000)
	for k, r := range problem.RHS {
		y := r
		for _, entry := range problem.P[k] {
			y -= entry.Value * got[entry.Row]
		}
		if result.Status != Optimal || !(y > -1e-7 && got[k] >= 0 && y*got[k] < 1e-7) {
			t.Fatalf("%s, with x = %g and y = %g in row %d", result.Status, got[k], y, k)
		}
	}
}

func diagonalOfX(s sdlcp.Solution, n int) []float64 {
	x := make([]float64, n)
	for entry := range s.X {
		x[entry.Row] = entry.Value.Float64()
	}
	return x
}

func TestASparseSystemServesEveryPrecision(t *testing.T) {
	problem := sdptest.Banded(seeded(2), sdptest.Blocks(-150, 2, 2, 3), 0)
	inspection, err := Inspect(problem, Options{})
	if result := mustSolve(t, problem, Options{Tolerance: digits(40)}, nil); err != nil || !inspection.SparseSchur || result.Status != Optimal {
		t.Errorf("%s, with a sparse matrix: %t; %v", result.Status, inspection.SparseSchur, err)
	}
}

func TestThePremiseCheckUsesSparsityOrKeepsToTheMemoryLimit(t *testing.T) {
	// Adding the second equation to the first makes them all implicit.
	for dent, wantRefusal := range map[float64]bool{0: false, 10: true} {
		problem := sdptest.Banded(seeded(1), sdptest.Blocks(-5000), dent)
		problem.P[0], problem.Q[0] = sum(problem.P[0], problem.P[1]), sum(problem.Q[0], problem.Q[1])
		problem.RHS[0] += problem.RHS[1]
		var refusal *MemoryError
		result, err := Solve(t.Context(), problem, Options{MemoryLimit: 100 << 20}, nil)
		if errors.As(err, &refusal) != wantRefusal || !wantRefusal && result.Status != Optimal {
			t.Errorf("dent %g: %s, %v", dent, result.Status, err)
		}
	}
}

// sum adds two diagonal matrices of one block.
func sum(a, b sdlcp.Sparse) (total sdlcp.Sparse) {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(p, q sdlcp.Entry) int { return int(p.Row - q.Row) })
	for _, entry := range all {
		if last := len(total) - 1; last >= 0 && total[last].Row == entry.Row {
			total[last].Value += entry.Value
		} else {
			total = append(total, entry)
		}
	}
	return total
}

func TestObservedOrderOnMonotoneProblems(t *testing.T) {
	for _, kind := range []sdptest.Monotone{{Blocks: sdptest.Blocks(3)}, {Blocks: sdptest.Blocks(3, -2), Free: 1, Mixed: true}} {
		for order := 1; order <= 4; order++ {
			problem, _ := kind.Planted(rand.New(rand.NewPCG(uint64(order), 4)))
			var seen recorder
			result := mustSolve(t, problem, Options{Order: order, Tolerance: digits(300)}, &seen)
			if observed := seen.ordered()[len(seen.ordered())-1].ObservedOrder; result.Status != Optimal || !(math.Abs(observed-float64(order+1)) <= 0.1) {
				t.Errorf("order %d: %s, with an observed order of %.3f", order, result.Status, observed)
			}
		}
	}
}

func refusal(t *testing.T, problem *sdlcp.General, cause string) *PremiseError {
	t.Helper()
	var refused *PremiseError
	if _, err := Solve(t.Context(), problem, Options{}, nil); !errors.As(err, &refused) || !strings.Contains(refused.Cause, cause) {
		t.Fatalf("got %v, want a refusal that says %q", err, cause)
	}
	return refused
}

func TestANonMonotoneSubspaceIsShownToBeSo(t *testing.T) {
	for name, kind := range monotoneKinds {
		for _, shift := range []float64{-0.3, -1} {
			kind.Shift = shift
			t.Run(fmt.Sprint(name, kind.Shift), func(t *testing.T) {
				problem, _ := kind.Planted(rand.New(rand.NewPCG(1, 5)))
				d := wholeOf(problem, *refusal(t, problem, "not monotone").Direction)
				if product, residual := sdptest.Inner(d.X, d.Y), floats.Norm(sdptest.LeftSides(problem, d), 2); !(product < -1e-3 && residual < 1e-9) {
					t.Errorf("the direction has X•Y = %g and a residual of %g", product, residual)
				}
			})
		}
	}
}

func TestRankDefectsAreNamed(t *testing.T) {
	for cause, spoil := range map[string]func(p *sdlcp.General){
		"independent entries":          func(p *sdlcp.General) { p.Free++ },
		"equation 3 has no entries":    func(p *sdlcp.General) { p.P[2], p.Q[2], p.B[2] = nil, nil, nil },
		"is a combination of others":   func(p *sdlcp.General) { p.P[2], p.Q[2], p.B[2] = p.P[0], p.Q[0], p.B[0] },
		"the column of z_":             func(p *sdlcp.General) { forEach(p.B, func(b *sdlcp.Sparse) { (*b)[1].Value = (*b)[0].Value }) },
		"z_2 and the unknowns tied to": func(p *sdlcp.General) { forEach(p.B, func(b *sdlcp.Sparse) { *b = (*b)[:1] }) },
	} {
		problem, _ := monotoneKinds["implicit"].Planted(rand.New(rand.NewPCG(1, 6)))
		spoil(problem)
		if refusal(t, problem, cause).Direction != nil {
			t.Errorf("%s came with a direction", cause)
		}
	}
}

func forEach(rows []sdlcp.Sparse, change func(*sdlcp.Sparse)) {
	for k := range rows {
		change(&rows[k])
	}
}

// unsolvable returns monotone problems whose equations contradict X, Y ⪰ 0.
func unsolvable(t *testing.T) map[string]*sdlcp.General {
	t.Helper()
	problems := map[string]*sdlcp.General{}
	for name, text := range map[string]string{
		"skew LCP":            "2\n0\n1\n-2\n-1 -1\n1 X 1 2 2 -1\n1 Y 1 1 1 1\n2 X 1 1 1 1\n2 Y 1 2 2 1\n",
		"indefinite constant": "3\n0\n1\n2\n1 2 1\n1 Y 1 1 1 1\n2 Y 1 1 2 0.5\n3 Y 1 2 2 1\n",
		"negative trace": "4\n1\n1\n2\n1 0 1 -1\n1 X 1 1 1 1\n1 Y 1 1 1 -1\n1 z 1 -0.10000000000000000000001\n2 X 1 1 2 1\n2 Y 1 1 2 -1\n" +
			"3 X 1 2 2 1\n3 Y 1 2 2 -1\n3 z 1 -0.10000000000000000000001\n4 X 1 1 1 1\n4 X 1 2 2 1\n",
	} {
		problem, err := format.ReadProblem(strings.NewReader(text), name, textfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		problems[name] = problem.(*sdlcp.General)
	}
	negativeDiagonal, _ := sdptest.Weighted{Blocks: sdptest.Blocks(6, -2), Spread: 3}.Planted(seeded(1))
	negativeDiagonal.RHS[1] = -1
	problems["negative diagonal"] = negativeDiagonal
	return problems
}

func TestAnUnsolvableSDLCPGetsACertificate(t *testing.T) {
	for name, problem := range unsolvable(t) {
		result := mustSolve(t, problem, Options{}, nil)
		if result.Status != PrimalInfeasible {
			t.Errorf("%s: %s, with the hints %v", name, result.Status, result.Hints)
			continue
		}
		w, frame := wholeOf(problem, result.Solution), &sdlcp.Conic{Blocks: problem.Blocks}
		var ofX, ofY []sdptest.Term
		ofZ := make([]float64, problem.Free)
		for k, weight := range w.Variables {
			ofX = append(ofX, term(weight, sdptest.Dense(frame, slices.Values(problem.P[k]))))
			ofY = append(ofY, term(weight, sdptest.Dense(frame, slices.Values(problem.Q[k]))))
			for _, b := range problem.B[k] {
				ofZ[b.Col] += weight * b.Value
			}
		}
		miss := sdptest.Distance(sdptest.Sum(ofX...), w.X) + sdptest.Distance(sdptest.Sum(ofY...), w.Y) + floats.Norm(ofZ, 2) +
			math.Abs(floats.Dot(w.Variables, problem.RHS)+1) - min(0, sdptest.LeastEigenvalue(w.X), sdptest.LeastEigenvalue(w.Y))
		if !(miss < 1e-10) {
			t.Errorf("%s: the certificate misses by %g", name, miss)
		}
		if checked, err := Check(problem, result.Solution, Options{}); err != nil || checked.Status != PrimalInfeasible {
			t.Errorf("%s: the check says %s, %v", name, checked.Status, err)
		}
		if again := mustSolve(t, problem, Options{Start: &result.Solution}, nil); again.Status != PrimalInfeasible {
			t.Errorf("%s: %s, from the certificate", name, again.Status)
		}
		floats.Scale(-1, problem.RHS)
		if checked, err := Check(problem, result.Solution, Options{}); err != nil || checked.Status != Inaccurate {
			t.Errorf("%s: with r negated the check says %s, %v", name, checked.Status, err)
		}
	}
}

func TestAGeneralSDLCPRefusesTheFastMethod(t *testing.T) {
	if _, err := Solve(t.Context(), unsolvable(t)["skew LCP"], Options{Method: Fast}, nil); !errors.Is(err, ErrOptions) {
		t.Errorf("got %v", err)
	}
}

func TestANearestCorrelationMatrixNeedsNoDenseSystem(t *testing.T) {
	skipIfShort(t)
	for _, spread := range []float64{1, 10} {
		problem, want := sdptest.Weighted{Blocks: sdptest.Blocks(80), Spread: spread}.Planted(seeded(3))
		// The exact matrix would take 88 MB.
		result := mustSolve(t, problem, Options{MemoryLimit: 60 << 20}, nil)
		if distance := sdptest.Distance(wholeOf(problem, result.Solution).X, want.X); result.Status != Optimal || !(distance < 1e-5) {
			t.Errorf("spread %g: %s, at a distance of %g", spread, result.Status, distance)
		}
	}
}

func TestAnIterativeGeneralSolveReachesManyDigits(t *testing.T) {
	skipIfShort(t)
	problem, _ := sdptest.Weighted{Blocks: sdptest.Blocks(32), Spread: 100}.Planted(seeded(3))
	if result := mustSolve(t, problem, Options{Tolerance: digits(20)}, nil); result.Status != Optimal || result.Iterations > 9 {
		t.Errorf("%s after %d iterations", result.Status, result.Iterations)
	}
}

package solver

import (
	"math"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func inRow(block, row int, value float64) sdlcp.Entry {
	return sdlcp.Entry{Block: int32(block), Row: int32(row), Col: int32(row), Value: value}
}

// disc minimises u + 2·v with ‖(u, v)‖ ≤ 1, which gives −√5.
func disc() *sdlcp.Conic {
	return &sdlcp.Conic{Blocks: sdptest.SecondOrder(3), Cost: []float64{1, 2}, F: []sdlcp.Sparse{{inRow(0, 0, -1)}, {inRow(0, 1, 1)}, {inRow(0, 2, 1)}}}
}

func TestASecondOrderConeToManyDigits(t *testing.T) {
	want := reference("5")
	want.Neg(want.Sqrt(want))
	onEveryMethod(t, func(t *testing.T, options Options) {
		for _, n := range []int{25, 100} {
			options.Tolerance = digits(n)
			requireDigits(t, mustSolve(t, disc(), options, nil), want, n-1)
		}
	})
}

func TestTheShortCutServesSecondOrderCones(t *testing.T) {
	var seen recorder
	result := mustSolve(t, disc(), Options{Tolerance: digits(55)}, &seen)
	if result.Status != Optimal || !seen.records[len(seen.records)-1].Frozen {
		t.Errorf("%s, and the last row is %+v", result.Status, seen.records[len(seen.records)-1])
	}
}

func TestSecondOrderConesKeepTheOrder(t *testing.T) {
	problem, _ := planted("second-order", 1)
	for _, order := range []int{1, 3} {
		var seen recorder
		mustSolve(t, problem, Options{Method: AHO, Order: order, Tolerance: digits(400)}, &seen)
		records := seen.ordered()
		if got := records[len(records)-1].ObservedOrder; math.Abs(got-float64(order+1)) > 0.15 {
			t.Errorf("order %d is observed as %.2f", order, got)
		}
	}
}

// quartic minimises Σ (x_i − 1)² + x_i⁴, as t ≥ ‖(x − 1, s)‖² with s_i ≥ x_i²: one wide cone over many small ones.
func quartic(n int) (p *sdlcp.Conic, optimum float64) {
	p = &sdlcp.Conic{Blocks: sdptest.SecondOrder(append([]int{2*n + 2}, slices.Repeat([]int{3}, n)...)...), Cost: make([]float64, 2*n+1), F: make([]sdlcp.Sparse, 2*n+2)}
	// u ≥ ‖v‖² is ‖(u − 1, 2·v)‖ ≤ u + 1.
	p.Cost[2*n], p.F[2*n+1] = 1, sdlcp.Sparse{inRow(0, 0, 1), inRow(0, 1, 1)}
	p.F[0] = sdlcp.Sparse{inRow(0, 0, -1), inRow(0, 1, 1)}
	for i := range n {
		p.F[0] = append(p.F[0], inRow(0, 2+i, 2))
		p.F[1+i] = sdlcp.Sparse{inRow(0, 2+i, 2), inRow(1+i, 2, 2)}
		p.F[1+n+i] = sdlcp.Sparse{inRow(0, 2+n+i, 2), inRow(1+i, 0, 1), inRow(1+i, 1, 1)}
	}
	for i := range n {
		p.F[0] = append(p.F[0], inRow(1+i, 0, -1), inRow(1+i, 1, 1))
	}
	// The minimiser solves 2·x³ + x = 1.
	x := math.Cbrt(0.25+math.Sqrt(1.0/16+1.0/216)) + math.Cbrt(0.25-math.Sqrt(1.0/16+1.0/216))
	return p, float64(n) * ((x-1)*(x-1) + x*x*x*x)
}

// Its Schur matrix would take 0.8 GB if the wide cone filled it.
func TestAWideConeNeedsLittleMemoryAndFewSteps(t *testing.T) {
	problem, optimum := quartic(5000)
	onEveryMethod(t, func(t *testing.T, options Options) {
		options.MemoryLimit = 200e6
		result := mustSolve(t, problem, options, nil)
		if got := result.PrimalObjective.Float64(); result.Status != Optimal || math.Abs(got-optimum) > 1e-6*optimum || result.Iterations > 25 {
			t.Errorf("%s at %.10g after %d iterations; the optimum is %.10g", result.Status, got, result.Iterations, optimum)
		}
	})
}

package presolve_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestArrowsBecomeCones(t *testing.T) {
	one := notes{note(presolve.FoundArrows, 1)}
	spoil := func(entry sdlcp.Entry) func(*draft) {
		return func(d *draft) {
			entry.Block = d.addArrow(0, 6)
			d.F[4] = append(d.F[4], entry)
		}
	}
	checkRules(t, 5, map[string]rule{
		"the hub first":         {func(d *draft) { d.addArrow(0, 6) }, one, 6, 11, false},
		"the hub in the middle": {func(d *draft) { d.addArrow(2, 6) }, one, 6, 11, false},
		"the hub last":          {func(d *draft) { d.addArrow(3, 6) }, one, 6, 11, false},
		"rotated":               {func(d *draft) { d.addArrow(1, 4) }, one, 6, 12, false},
		"several, among other things": {
			func(d *draft) {
				d.addArrow(3, 9)
				d.addEquality(2, 0, -1, 3)
				d.addActiveCone()
				d.addArrow(0, 6)
			}, notes{note(presolve.FoundArrows, 2), note(presolve.HeldEqualities, 1)}, 6, 22, false,
		},
		"nothing but an arrow": {
			func(d *draft) {
				d.blocks, d.X, d.Y, d.F, d.x = nil, nil, nil, make([]sdlcp.Sparse, 3), d.x[:3]
				d.addArrow(1, 4)
			}, one, 3, 5, false,
		},
		"an entry off the arrow": {spoil(sdlcp.Entry{Row: 2, Col: 3, Value: 1}), nil, 6, 11, true},
		"an uneven diagonal":     {spoil(lone(0, 2, 1)), nil, 6, 11, true},
	})
}

func TestBlocksOfOrderTwoBecomeConesOnlyInNumbers(t *testing.T) {
	plant := func(count int) func(*draft) {
		return func(d *draft) {
			for range count {
				block := d.addBlock(2)
				whole := func(a, b, c float64) sdlcp.Sparse {
					return sdlcp.Sparse{lone(block, 0, a), {Block: block, Col: 1, Value: b}, lone(block, 1, c)}
				}
				d.X, d.Y, d.F[0] = append(d.X, whole(1, 2, 4)...), append(d.Y, whole(4, -2, 1)...), append(d.F[0], whole(d.integer(), d.integer(), d.integer())...)
			}
		}
	}
	checkRules(t, 1, map[string]rule{
		"few":  {plant(5), nil, 6, 17, true},
		"many": {plant(100), notes{note(presolve.FoundArrows, 100)}, 6, 307, false},
	})
}

func TestTheInsideOfAConeLiftsToADefiniteMatrix(t *testing.T) {
	e := newEngine(t, linalg.Float64(kernel.Default()))
	for _, corner := range []float64{6, 4} {
		d := newDraft(1)
		block := d.addArrow(2, corner)
		p, _ := d.finish()
		r := presolve.Reduce(e, p, tolerance, presolve.OneFace)
		inside := sdlcp.NewPoint[float64](r.Layout, p.M())
		for row, value := range []float64{8, -3, 1, 2, -5}[:r.Reduced.Blocks[block].Size] {
			inside.Y[r.Layout.Offset(block, int32(row), int32(row))] = value
		}
		Y := sdptest.PointOf(p, r.Lift(inside, slack).Solution(e)).Y
		if least := sdptest.LeastEigenvalue(sdptest.View(p, Y, int(block))); !(least > 0.1) {
			t.Errorf("the least eigenvalue is %g", least)
		}
		for i, f := range p.F {
			want, _ := r.Reduced.F[i].Inner(e, r.Layout, inside.Y)
			if got := sdptest.Inner(sdptest.Dense(p, slices.Values(f)), Y); !(math.Abs(got-want) < 1e-11) {
				t.Errorf("F_%d•Y is %g, want %g", i, got, want)
			}
		}
	}
}

// A block of this order has 300 entries.
const matrixOrder = 24

// A new draft has 13 entries, and none of its 6 equations has one to itself. So its dual form has 13 variables and 6 equalities.
func TestTheCheaperFormIsTaken(t *testing.T) {
	const n = 7 + matrixOrder
	onMatrix := func(first int, a ...float64) []float64 { return append(make([]float64, first), a...) }
	checkRules(t, 2, map[string]rule{
		"a matrix variable": {func(d *draft) { d.addMatrixVariable(matrixOrder) }, notes{note(presolve.Dualised, 13)}, 13, n + 6, false},
		"nothing else": {
			func(d *draft) {
				d.blocks, d.X, d.Y, d.F, d.x = nil, nil, nil, nil, nil
				d.addMatrixVariable(matrixOrder)
				d.addEquality(1, 2, 0, 3)
			}, notes{note(presolve.HeldEqualities, 1), note(presolve.Dualised, 1)}, 1, matrixOrder, false,
		},
		"with a tie, equalities and a cone": {
			func(d *draft) {
				first := d.addMatrixVariable(matrixOrder)
				d.addEquality(onMatrix(first, 0, 0, 0, 0, 0, 0, 2)...)
				d.addEquality(onMatrix(first, 1, 2, 0, 3)...)
				d.addEquality(onMatrix(first-1, 5, 1, 0, 0, 0, -1)...)
				d.addCone([]float64{5, 3, 4}, []float64{5, -3, -4}, append(make([][]float64, first), []float64{1, 2, 3}, []float64{0, -1, 2})...)
			},
			notes{note(presolve.SolvedEqualities, 1), note(presolve.DroppedRows, 2), note(presolve.HeldEqualities, 2), note(presolve.Dualised, 19)},
			19, n + 6 + 3, false,
		},
		"a chain of equations": {func(d *draft) { d.addChain(matrixOrder, 1) }, notes{note(presolve.Dualised, 13)}, 13, n + 6, false},
		"a small matrix":       {func(d *draft) { d.addMatrixVariable(6) }, nil, 6 + 21, 7 + 6, true},
	})
}

func TestABoundOnEveryEntryLeavesNothingToGain(t *testing.T) {
	d := newDraft(1)
	first := d.addMatrixVariable(matrixOrder)
	p, _ := d.finish()
	p.Blocks = append(p.Blocks, sdptest.Blocks(first-p.M())...)
	for row := range p.M() - first {
		p.F[1+first+row] = append(p.F[1+first+row], lone(int32(len(p.Blocks)-1), int32(row), 1))
	}
	if got := presolve.Reduce(newEngine(t, linalg.Float64(kernel.Default())), p, tolerance, presolve.NoFaces).Notes; len(got) > 0 {
		t.Errorf("the notes are %v", got)
	}
}

func TestAChainThatMagnifiesErrorsIsCut(t *testing.T) {
	e, d := newEngine(t, linalg.Float64(kernel.Default())), newDraft(1)
	d.addChain(matrixOrder, 2)
	p, planted := d.finish()
	r := presolve.Reduce(e, p, tolerance, presolve.OneFace)
	if !r.IsDual() {
		t.Fatalf("the notes are %v", r.Notes)
	}
	// Uncut, it would double each error 300 times.
	for _, entry := range slices.Concat(r.Reduced.F[1:]...) {
		if math.Abs(entry.Value) > 1e5 {
			t.Fatalf("the dual form has the entry %+v", entry)
		}
	}
	if x := roundTrip(t, e, r, planted).Variables; !floats.EqualApprox(x, planted.Variables, 1e-9) {
		t.Errorf("x is off by %g", floats.Distance(x, planted.Variables, 2))
	}
}

func TestTheLastResortKeepsTheFormAndTheBlocks(t *testing.T) {
	e, d := newEngine(t, linalg.Float64(kernel.Default())), newDraft(1)
	d.addMatrixVariable(matrixOrder)
	d.addArrow(0, 6)
	p, _ := d.finish()
	for faces, want := range map[presolve.Faces]int{presolve.OneFace: 2, presolve.NoFaces: 2, presolve.AllFaces: 0} {
		if got := presolve.Reduce(e, p, tolerance, faces).Notes; len(got) != want {
			t.Errorf("choice %d has the notes %v", faces, got)
		}
	}
}

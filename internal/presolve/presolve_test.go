package presolve_test

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const tolerance, slack = 1e-8, 1e-10

func newEngine[T any](t *testing.T, a linalg.Arithmetic[T]) *linalg.Engine[T] {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return linalg.NewEngine(a, team)
}

func entriesOf(p *sdlcp.Conic, a *mat.Dense) sdlcp.Sparse {
	f := sdlcp.AllEntries[float64](p.Blocks)
	for k, entry := range f {
		f[k].Value = sdptest.View(p, a, int(entry.Block)).At(int(entry.Row), int(entry.Col))
	}
	return nonzero(f)
}

func solutionOf(p *sdlcp.Conic, at sdptest.Point) sdlcp.Solution {
	matrix := func(a *mat.Dense) iter.Seq[sdlcp.EntryOf[number.Number]] {
		var entries []sdlcp.EntryOf[number.Number]
		for _, entry := range entriesOf(p, a) {
			entries = append(entries, sdlcp.EntryOf[number.Number]{Block: entry.Block, Row: entry.Row, Col: entry.Col, Value: number.Of(entry.Value)})
		}
		return slices.Values(entries)
	}
	s := sdlcp.Solution{X: matrix(at.X), Y: matrix(at.Y)}
	for _, x := range at.Variables {
		s.Variables = append(s.Variables, number.Of(x))
	}
	return s
}

// inFloat64 rounds a problem, for the dense checks.
func inFloat64[T any](e *linalg.Engine[T], p *sdlcp.ConicOf[T]) *sdlcp.Conic {
	rounded := &sdlcp.Conic{Blocks: p.Blocks, F: make([]sdlcp.Sparse, len(p.F)), Offset: e.Float(p.Offset)}
	for _, c := range p.Cost {
		rounded.Cost = append(rounded.Cost, e.Float(c))
	}
	for i, f := range p.F {
		for _, entry := range f {
			rounded.F[i] = append(rounded.F[i], sdlcp.Entry{Block: entry.Block, Row: entry.Row, Col: entry.Col, Value: e.Float(entry.Value)})
		}
	}
	return rounded
}

// violation returns by how much a matrix lies outside the cones. The equalities' multipliers may have either sign.
func violation(p *sdlcp.Conic, a *mat.Dense) (worst float64) {
	for b, block := range p.Blocks {
		switch part := sdptest.View(p, a, b); {
		case block.Cone == sdlcp.SecondOrder:
			worst = max(worst, mat.Norm(part.Slice(1, block.Size, 1, block.Size), 2)-part.At(0, 0))
		case block.Cone != sdlcp.Zero:
			worst = max(worst, -sdptest.LeastEigenvalue(part))
		}
	}
	return worst
}

func requireSolution(t *testing.T, what string, p *sdlcp.Conic, at sdptest.Point, optimum float64) {
	t.Helper()
	errors := sdptest.Errors(p, at)
	errors[sdlcp.PrimalCone], errors[sdlcp.DualCone] = violation(p, at.X), violation(p, at.Y)
	if !(floats.Norm(errors[:], 1) < 10*slack) {
		t.Fatalf("%s has the errors %.2g", what, errors)
	}
	if got := floats.Dot(p.Cost, at.Variables) + p.Offset; !(math.Abs(got-optimum) < slack*(1+math.Abs(optimum))) {
		t.Fatalf("%s has the objective %.15g, want %.15g", what, got, optimum)
	}
}

// rule is something planted, and what presolve must make of it.
type rule struct {
	plant func(*draft)
	// notes are in order. The span of a scaling is checked apart.
	notes []presolve.Note
	// m and n are the sizes of the reduced problem. A new draft has 6 and 7.
	m, n int
	// exact says that Push and Lift lose nothing.
	exact bool
}

type notes = []presolve.Note

func note(code presolve.NoteCode, figure float64) presolve.Note {
	return presolve.Note{Code: code, Figure: figure}
}

func rules() map[string]rule {
	return map[string]rule{
		"nothing":          {func(*draft) {}, nil, 6, 7, true},
		"an equality":      {func(d *draft) { d.addEquality(2, 0, -1, 3) }, notes{note(presolve.HeldEqualities, 1)}, 6, 8, false},
		"a split variable": {(*draft).addSplit, notes{note(presolve.JoinedSplits, 1)}, 6, 7, false},
		"ties beside an equality": {
			func(d *draft) {
				d.addEquality(1, 2)
				d.addEquality(0, 0, 3)
				d.addEquality(1, 2, 3)
				d.addEquality(1, 0, 0, 1, 1, 1)
			},
			notes{note(presolve.SolvedEqualities, 3), note(presolve.DroppedRows, 6), note(presolve.HeldEqualities, 1)}, 4, 8, false,
		},
		"a tie": {
			func(d *draft) { d.addEquality(2, 0, -1) },
			notes{note(presolve.SolvedEqualities, 1), note(presolve.DroppedRows, 2)}, 5, 7, false,
		},
		"equalities, one redundant": {
			(*draft).addEqualities, notes{note(presolve.HeldEqualities, 4)}, 6, 10, false,
		},
		"a range that is no equality": {
			func(d *draft) {
				block := d.addEquality(2, 0, -1, 3)
				d.X = append(d.X, lone(block, 1-d.Y[len(d.Y)-1].Row, 0x1p-20))
			}, nil, 6, 9, true,
		},
		"constant rows": {func(d *draft) { d.addConstant(1) }, notes{note(presolve.DroppedRows, 3)}, 6, 7, true},
		"a face of rank one": {
			func(d *draft) { d.addVariable(squares(1, ofX[1])) }, notes{note(presolve.ConfinedToFace, 1)}, 6, 6, false,
		},
		"a negative face of rank two": {
			func(d *draft) { d.addVariable(squares(-1, ofX...)) }, notes{note(presolve.ConfinedToFace, 1)}, 6, 5, false,
		},
		"a face of lone rows": {
			func(d *draft) { d.addVariable(sdlcp.Sparse{lone(1, 0, 4), lone(1, 2, 1)}) }, notes{note(presolve.ConfinedToFace, 1)}, 6, 5, false,
		},
		"an indefinite matrix that is no face": {
			// Its diagonal is positive, and its inner product with Y is 0.
			func(d *draft) { d.addVariable(sdlcp.Sparse{lone(0, 0, 3), {Col: 1, Value: 5}, lone(0, 1, 3)}) }, nil, 7, 7, true,
		},
		"a semidefinite matrix with a cost": {func(d *draft) { d.addVariable(squares(1, ofY[0])) }, nil, 7, 7, true},
		"dependent and empty constraints": {
			func(d *draft) {
				d.addVariable(nil)
				d.addDependent()
			}, notes{note(presolve.DroppedConstraints, 2)}, 6, 7, false,
		},
		"a dependent constraint among long ones": {
			func(d *draft) {
				long := d.addBlock(-40)
				for row := range int32(40) {
					d.X = append(d.X, lone(long, row, 1))
					for i := range d.F {
						d.F[i] = append(d.F[i], lone(long, row, d.integer()))
					}
				}
				d.addDependent()
			}, notes{note(presolve.DroppedConstraints, 1)}, 6, 47, false,
		},
		"a badly scaled variable":  {func(d *draft) { d.scaleVariable(2, 0x1p-30) }, notes{{Code: presolve.Equilibrated}}, 6, 7, true},
		"a badly scaled row":       {func(d *draft) { d.scaleRow(1, 0x1p-20) }, notes{{Code: presolve.Equilibrated}}, 6, 7, true},
		"a mildly scaled variable": {func(d *draft) { d.scaleVariable(2, 0x1p-20) }, nil, 6, 7, true},
		"a cone":                   {func(d *draft) { d.addActiveCone() }, nil, 6, 12, true},
		"a cone among other things": {
			func(d *draft) {
				d.addEquality(2, 0, -1)
				d.addActiveCone()
				d.addEquality(0, 1, 0, 1, 1, 1)
				d.addBlock(-1)
			},
			notes{note(presolve.SolvedEqualities, 1), note(presolve.DroppedRows, 3), note(presolve.HeldEqualities, 1)}, 5, 13, false,
		},
		"a constant cone": {func(d *draft) { d.addCone([]float64{5, -3, 4}, nil) }, notes{note(presolve.DroppedRows, 3)}, 6, 7, true},
		"a cone that a free axis satisfies": {
			func(d *draft) {
				d.addVariable(sdlcp.Sparse{lone(d.addCone([]float64{6, 3, -4}, nil, []float64{1, 2, 3}), 0, 2)})
			}, notes{note(presolve.ConfinedToFace, 1)}, 6, 7, false,
		},
		"a free variable off a cone's axis": {
			func(d *draft) {
				d.addVariable(sdlcp.Sparse{lone(d.addCone([]float64{6, 3, -4}, nil, []float64{1, 2, 3}), 1, 2)})
			}, nil, 7, 10, true,
		},
		"a badly scaled cone": {
			func(d *draft) {
				d.addCone([]float64{5, 3, 4}, []float64{5, -3, -4}, []float64{1, 0, 1}, []float64{0, 0x1p-10})
				d.scaleVariable(3, 0x1p-30)
			}, notes{{Code: presolve.Equilibrated}}, 6, 10, true,
		},
		"everything": {
			func(d *draft) {
				d.addConstant(-2)
				d.addEquality(2, 0, -1)
				d.addVariable(squares(1, ofX[0]))
				d.addDependent()
				d.scaleVariable(5, 0x1p-30)
			},
			notes{
				note(presolve.DroppedRows, 3), note(presolve.ConfinedToFace, 1), note(presolve.DroppedConstraints, 1),
				note(presolve.SolvedEqualities, 1), note(presolve.DroppedRows, 2), {Code: presolve.Equilibrated},
			}, 5, 6, false,
		},
	}
}

func TestEachRuleFiresAndKeepsTheSolutions(t *testing.T) { checkRules(t, 10, rules()) }

func checkRules(t *testing.T, seeds uint64, rules map[string]rule) {
	for name, c := range rules {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds {
				checkRule(t, newEngine(t, linalg.Float64(kernel.Default())), c, seed)
			}
			checkRule(t, newEngine(t, doubledouble.New(kernel.Default())), c, 0)
		})
	}
}

func checkRule[T any](t *testing.T, e *linalg.Engine[T], c rule, seed uint64) {
	d := newDraft(seed)
	c.plant(d)
	p, planted := d.finish()
	given := sdlcp.Convert(e, p)
	before := fmt.Sprint(given)
	r := presolve.Reduce(e, given, e.From(tolerance), presolve.OneFace)
	matches := func(got, want presolve.Note) bool {
		if want.Code == presolve.Equilibrated {
			return got.Code == want.Code && got.Figure >= 0x1p24
		}
		return got == want
	}
	if !slices.EqualFunc(r.Notes, c.notes, matches) || (r.LiftSize() == 0) != (len(c.notes) == 0) || r.Reduced.M() != c.m || r.Reduced.N() != c.n {
		t.Fatalf("seed %d: the notes are %v, with m = %d and n = %d", seed, r.Notes, r.Reduced.M(), r.Reduced.N())
	}
	if r.Suspect.Layout != nil || r.Original != given || (r.Reduced == given) != (len(c.notes) == 0) {
		t.Fatalf("seed %d: a feasible problem is suspect, or is copied without need", seed)
	}
	lifted := roundTrip(t, e, r, planted)
	same := slices.Equal(lifted.Variables, planted.Variables) && mat.Equal(lifted.X, planted.X) && mat.Equal(lifted.Y, planted.Y)
	if c.exact && !same {
		t.Errorf("seed %d: the point changed on the way", seed)
	}
	if fmt.Sprint(given) != before {
		t.Errorf("seed %d: the input was modified", seed)
	}
}

// roundTrip checks that a solution is pushed to one of the reduced problem, and that this is lifted to one of the original.
func roundTrip[T any](t *testing.T, e *linalg.Engine[T], r *presolve.Reduction[T], planted sdptest.Point) sdptest.Point {
	t.Helper()
	original, reduced := inFloat64(e, r.Original), inFloat64(e, r.Reduced)
	optimum := floats.Dot(original.Cost, planted.Variables)
	pushed := r.Push(solutionOf(original, planted))
	reducedOptimum := optimum
	if r.IsDual() {
		reducedOptimum = -optimum
	}
	requireSolution(t, "the pushed point", reduced, sdptest.PointOf(reduced, pushed.Solution(e)), reducedOptimum)
	// The second lift would show what the first left behind, in its storage or in its argument.
	var lifted sdptest.Point
	for range 2 {
		lifted = sdptest.PointOf(original, r.Lift(pushed, e.From(slack)).Solution(e))
		requireSolution(t, "the lifted point", original, lifted, optimum)
	}
	return lifted
}

func TestScalingBringsTheDataNearOne(t *testing.T) {
	d := newDraft(1)
	d.scaleVariable(2, 0x1p40)
	d.scaleRow(1, 0x1p-20)
	p, _ := d.finish()
	r := presolve.Reduce(newEngine(t, linalg.Float64(kernel.Default())), p, tolerance, presolve.AllFaces)
	for _, entry := range slices.Concat(r.Reduced.F[1:]...) {
		// The draft's own entries span a factor of 9, and each row's scale is found within a factor of 4.
		if size := math.Abs(entry.Value); size < 1.0/(9*16) || size > 4 {
			t.Fatalf("the scaled data have the entry %+v", entry)
		}
	}
}

func TestScaleRowsIsACongruence(t *testing.T) {
	e := newEngine(t, linalg.Float64(kernel.Default()))
	p, planted := newDraft(1).finish()
	r := presolve.Identity(e, p)
	r.ScaleRows([]int{3, 0, -2, 1, 0, 4, -1})
	D := mat.NewDiagDense(7, []float64{8, 1, 0.25, 2, 1, 16, 0.5})
	for i, f := range p.F {
		if !mat.Equal(sdptest.Dense(p, slices.Values(r.Reduced.F[i])), sdptest.Times(D, sdptest.Dense(p, slices.Values(f)), D)) {
			t.Errorf("F_%d is not D·F·D", i)
		}
	}
	if lifted := roundTrip(t, e, r, planted); !mat.Equal(lifted.Y, planted.Y) || !slices.Equal(r.Notes, []presolve.Note{{Code: presolve.Balanced}}) {
		t.Errorf("Y changed on the way, or the notes are wrong: %v", r.Notes)
	}
}

func TestAFreeVariableIsAboutAsSmallAsItCanBe(t *testing.T) {
	e, d := newEngine(t, linalg.Float64(kernel.Default())), newDraft(1)
	d.addVariable(squares(1, ofX[0]))
	// X has this matrix once, so it stays semidefinite down to x = 99.
	d.x[generalVariables] = 100
	p, planted := d.finish()
	r := presolve.Reduce(e, p, tolerance, presolve.AllFaces)
	x := roundTrip(t, e, r, planted).Variables[generalVariables]
	if !(98.9 < x && x <= 3*99) {
		t.Errorf("the free variable is %g, where 99 suffices", x)
	}
	face := sdptest.Dense(p, slices.Values(d.F[generalVariables]))
	want := x * mat.Norm(face, 2) / (1 + sdptest.Distance(planted.X, sdptest.Sum(sdptest.Term{Weight: 100, Matrix: face})))
	if got := r.FreeSize(); !(math.Abs(got/want-1) < 1e-9) {
		t.Errorf("FreeSize is %g, want %g", got, want)
	}
}

func TestAProblemMayReduceToNothing(t *testing.T) {
	d := newDraft(1)
	for i := range generalVariables {
		d.addEquality(append(make([]float64, i), 1)...)
	}
	e := newEngine(t, linalg.Float64(kernel.Default()))
	p, planted := d.finish()
	r := presolve.Reduce(e, p, tolerance, presolve.AllFaces)
	if r.Reduced.M() != 0 || r.Reduced.N() != 1 || r.Suspect.Layout != nil {
		t.Fatalf("m = %d and n = %d are left, with the notes %v", r.Reduced.M(), r.Reduced.N(), r.Notes)
	}
	lifted := r.Lift(sdlcp.NewPoint[float64](r.Layout, 0), slack)
	requireSolution(t, "the lifted point", p, sdptest.PointOf(p, lifted.Solution(e)), floats.Dot(p.Cost, planted.Variables))
}

// liftedSuspect returns the suspect as a ray of the original problem. It must come with the given note, after other steps.
func liftedSuspect(t *testing.T, p *sdlcp.Conic, code presolve.NoteCode) sdptest.Point {
	t.Helper()
	e, before := newEngine(t, linalg.Float64(kernel.Default())), fmt.Sprint(p)
	r := presolve.Reduce(e, p, tolerance, presolve.AllFaces)
	if r.Suspect.Layout == nil || len(r.Notes) < 2 || r.Notes[len(r.Notes)-1].Code != code {
		t.Fatalf("the notes are %v, want %s last, with a suspect", r.Notes, code)
	}
	ray := sdptest.PointOf(p, r.LiftRay(r.Suspect, slack).Solution(e))
	if fmt.Sprint(p) != before {
		t.Error("the input was modified")
	}
	return ray
}

func TestAnIndefiniteConstantLiftsToAProof(t *testing.T) {
	for name, plant := range map[string]func(*draft){
		"a block":    func(d *draft) { d.addConstant(2.5) },
		"a lone row": func(d *draft) { d.X = append(d.X, lone(d.addBlock(-1), 0, -1)) },
		"a cone":     func(d *draft) { d.addCone([]float64{4, 3, 4}, nil) },
		"an axis":    func(d *draft) { d.addCone([]float64{-1, 0}, nil) },
		"contrary equalities": func(d *draft) {
			block := d.addEquality(0, 0, 0, 0, 1, 2)
			d.X = append(d.X, lone(block, 0, 1), lone(block, 1, -3))
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDraft(1)
			d.addEquality(0, 0, 0, 0, 1, 2)
			plant(d)
			p, _ := d.finish()
			Y := liftedSuspect(t, p, presolve.FoundIndefiniteConstant).Y
			for i, f := range p.F {
				if inner := sdptest.Inner(sdptest.Dense(p, slices.Values(f)), Y); i == 0 && !(inner > 0.1) || i > 0 && !(math.Abs(inner) < 1e-12) {
					t.Errorf("F_%d•Y is %g", i, inner)
				}
			}
			if outside := violation(p, Y); !(outside < 1e-14) {
				t.Errorf("Y is %g outside its cone", outside)
			}
		})
	}
}

func TestAContradictionLiftsToAProof(t *testing.T) {
	for name, plant := range map[string]func(*draft){
		"a dependent constraint": (*draft).addDependent,
		"an empty one":           func(d *draft) { d.addVariable(nil) },
	} {
		t.Run(name, func(t *testing.T) {
			d := newDraft(1)
			d.addEquality(0, 0, 0, 0, 1, 2)
			plant(d)
			p, _ := d.finish()
			p.Cost[generalVariables] += 0.5
			ray := liftedSuspect(t, p, presolve.FoundContradiction)
			if objective := floats.Dot(p.Cost, ray.Variables); !(math.Abs(objective+1) < 1e-10) {
				t.Errorf("c·x is %g", objective)
			}
			p.F[0] = nil
			if residual, _ := sdptest.Residuals(p, ray); !(mat.Norm(residual, 2)+mat.Norm(ray.X, 2) < 1e-10) {
				t.Errorf("X has the norm %g, and is %g from Σ x_i F_i", mat.Norm(ray.X, 2), mat.Norm(residual, 2))
			}
		})
	}
}

func TestViolationsFarBelowTheToleranceAreNotSuspect(t *testing.T) {
	d := newDraft(1)
	d.addConstant(2 + tolerance/1000)
	d.addDependent()
	p, _ := d.finish()
	p.Cost[generalVariables] += tolerance / 100
	r := presolve.Reduce(newEngine(t, linalg.Float64(kernel.Default())), p, tolerance, presolve.AllFaces)
	if want := []presolve.Note{note(presolve.DroppedRows, 3), note(presolve.DroppedConstraints, 1)}; !slices.Equal(r.Notes, want) {
		t.Errorf("the notes are %v, want %v", r.Notes, want)
	}
}

func TestFacesAreReducedAsFarAsAsked(t *testing.T) {
	// Y_11 = 0, and then Y_22 + 2·Y_13 = 0.
	p := &sdlcp.Conic{Blocks: sdptest.Blocks(3), Cost: []float64{0, 0, 1}, F: []sdlcp.Sparse{
		nil, {lone(0, 0, 1)}, {{Col: 2, Value: 1}, lone(0, 1, 1)}, {lone(0, 2, 1)},
	}}
	e := newEngine(t, linalg.Float64(kernel.Default()))
	for faces, want := range map[presolve.Faces]int{presolve.AllFaces: 2, presolve.OneFace: 0, presolve.NoFaces: 0} {
		if got := presolve.Reduce(e, p, tolerance, faces).FaceSteps(); got != want {
			t.Errorf("choice %d takes %d steps, want %d", faces, got, want)
		}
	}
	p.Cost[1] = 1
	if got := presolve.Reduce(e, p, tolerance, presolve.OneFace).FaceSteps(); got != 1 {
		t.Errorf("a single face takes %d steps", got)
	}
}

package restate_test

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Every number of the data enters the Lagrangian, so that one wrong digit anywhere would show.
func TestTheLagrangianIsKeptExactly(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		point := randomPoint(f.rng, f.given, 0)
		got, want := lagrangian(f.standard, f.Push(point)), lagrangian(f.given, point)
		want.Add(want, coneTerms(f.given, point, f.Dualised()))
		if f.Dualised() {
			got.Neg(got)
		}
		if got.Cmp(want) != 0 {
			t.Errorf("the standard form's is %s, and the problem's %s", got.FloatString(30), want.FloatString(30))
		}
	})
}

func TestEntriesAreSortedNonzeroAndRounded(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		for i, entries := range f.standard.F {
			for k, e := range entries {
				exact, block := f.standard.Decimals.Exact(e.Decimal, e.Value), f.standard.Blocks[e.Block]
				rounded, _ := exact.Float64()
				inBlock := e.Row <= e.Col && int(e.Col) < block.Size && (e.Row == e.Col || !block.IsVector())
				if exact.Sign() == 0 || rounded != e.Value || !inBlock || k > 0 && sdlcp.ComparePositions(entries[k-1], e) >= 0 {
					t.Fatalf("entry %d of F_%d is %v, or exactly %v", k, i, e, exact)
				}
			}
		}
	})
}

func TestOnlyTheSolversFormHasEqualities(t *testing.T) {
	p := assembled(sdlcp.Triplets{Variables: cones(sdlcp.Free, 5), Constraints: slices.Concat(cones(sdlcp.Nonpositive, 4), cones(sdlcp.Zero, 1, 2))})
	if got := applied(t, restate.ForSolver(p), p).Blocks; !slices.Equal(got, slices.Concat(cones(sdlcp.Zero, 3), cones(sdlcp.Nonnegative, 4))) {
		t.Errorf("the solver gets %v", got)
	}
	if got := applied(t, restate.ForFiles(p), p).Blocks; !slices.Equal(got, cones(sdlcp.Nonnegative, 10)) {
		t.Errorf("a file gets %v", got)
	}
}

// texts lists a point exactly and in its order, without the entries of X in the cones that are zero, nor those of Y in their duals.
func texts(point sdlcp.Solution, isZero func(block int32, isDual bool) bool) (all []string) {
	for _, x := range point.Variables {
		all = append(all, rational(x).String())
	}
	for side, entries := range []iter.Seq[entry]{point.X, point.Y} {
		for e := range entries {
			if !isZero(e.Block, side == 1) {
				all = append(all, fmt.Sprint(side, e.Position(), rational(e.Value)))
			}
		}
	}
	return all
}

func expectSame(t *testing.T, got, want []string) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("got %s, want %s", got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("got %d items, want %d", len(got), len(want))
	}
}

func TestLiftUndoesPushAndClearsTheZeroCones(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		blocks := f.given.Structure()
		isZero := func(block int32, isDual bool) bool {
			return blocks[block].Cone == sdlcp.Zero && !isDual || blocks[block].Cone == sdlcp.Free && isDual
		}
		for _, bits := range []uint{0, 200} {
			point := randomPoint(f.rng, f.given, bits)
			expectSame(t, texts(f.Lift(f.Push(point)), func(int32, bool) bool { return false }), texts(point, isZero))
		}
	})
}

// The Lagrangian sees only the difference of the two multipliers, so it would miss a negative one.
func TestAnEqualitysMultiplierGoesToTheRowWhereItIsPositive(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	p := denseProblem(r, false, cones(sdlcp.Free, 30), cones(sdlcp.Zero, 20))
	y := slices.Collect(restate.NewMap(p, false, true).Push(randomPoint(r, p, 0)).Y)
	if len(y) != 20 || slices.ContainsFunc(y, func(e entry) bool { return e.Value.Float64() <= 0 }) {
		t.Errorf("Y is %v", y)
	}
}

func TestTheSmallerSideIsChosen(t *testing.T) {
	for i, c := range []struct {
		variables, constraints []sdlcp.Block
		dualised               bool
		m                      int
	}{
		{cones(sdlcp.Semidefinite, 100), cones(sdlcp.Zero, 100), true, 100},
		{cones(sdlcp.Free, 100), cones(sdlcp.Semidefinite, 100), false, 100},
		{cones(sdlcp.Free, 5), cones(sdlcp.Zero, 3), false, 5},
		{append(cones(sdlcp.Free, 2), cones(sdlcp.SecondOrder, 9)...), append(cones(sdlcp.Zero, 8), cones(sdlcp.Nonnegative, 2)...), true, 10},
		{nil, nil, false, 0},
	} {
		p := assembled(sdlcp.Triplets{Variables: c.variables, Constraints: c.constraints})
		for _, m := range []*restate.Map{restate.ForSolver(p), restate.ForFiles(p)} {
			if standard := applied(t, m, p); m.Dualised() != c.dualised || standard.M() != c.m || standard.N() == 0 {
				t.Errorf("case %d: dualised is %v, with %d variables and %d rows", i, m.Dualised(), standard.M(), standard.N())
			}
		}
	}
}

func TestWhatIsTooLargeIsRefused(t *testing.T) {
	for words, given := range map[string]sdlcp.Triplets{
		"120000 rows in one real matrix":                                  {Variables: cones(sdlcp.Hermitian, 60_000)},
		"variables, and the limit is " + strconv.Itoa(sdlcp.MaxVariables): {Variables: cones(sdlcp.Semidefinite, 20_000), Constraints: cones(sdlcp.Semidefinite, 20_000)},
		"rows, and the limit is " + strconv.Itoa(sdlcp.MaxOrder):          {Constraints: cones(sdlcp.Zero, sdlcp.MaxOrder/2+1)},
	} {
		if err := restate.CheckLimits(assembled(given)); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("error = %v, want %q", err, words)
		}
	}
	if err := restate.CheckLimits(assembled(sdlcp.Triplets{Variables: cones(sdlcp.Hermitian, sdlcp.MaxDenseOrder/2)})); err != nil {
		t.Errorf("a matrix at the limit is refused: %v", err)
	}
}

func TestASumBeyondFloat64IsRefused(t *testing.T) {
	huge := sdlcp.Value{Float: math.MaxFloat64}
	p := assembled(sdlcp.Triplets{Constraints: cones(sdlcp.Rotated, 3), Constant: []sdlcp.Term{{Value: huge}, {Position: sdlcp.Position{Row: 1, Col: 1}, Value: huge}}})
	for _, m := range []*restate.Map{restate.ForSolver(p), restate.ForFiles(p)} {
		if _, err := m.Apply(p); err == nil || !strings.Contains(err.Error(), "too large for double precision") {
			t.Errorf("error = %v", err)
		}
	}
}

func pairTexts(p *proof.Problem) []string {
	all := []string{fmt.Sprint(p.Blocks, len(p.F))}
	for i, cost := range p.Cost {
		all = append(all, fmt.Sprintf("c_%d = %v", i+1, cost.Rat()))
	}
	for i, f := range p.F {
		for _, e := range f {
			all = append(all, fmt.Sprintf("F_%d(%d, %d, %d) = %v", i, e.Block, e.Row, e.Col, e.Value.Rat()))
		}
	}
	return all
}

// A proof is found for the one and checked against the other, and they share no code.
func TestTheFormOfFilesIsThePairThatTheCheckerDerives(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		// Each side is tried with pairs. The other forms stand in for the side that ForFiles picks.
		m := f.Map
		if !f.pairs {
			m = restate.ForFiles(f.given)
		}
		expectSame(t, pairTexts(prove.Exact(applied(t, m, f.given), nil)), pairTexts(prove.Exact(f.given, m)))
	})
}

func TestAStandardFormIsItsOwn(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		if restate.ForSolver(f.standard) != nil || f.pairs && restate.ForFiles(f.standard) != nil {
			t.Error("it would be restated again")
		}
		triplets := sdlcp.TripletsOf(f.standard)
		asModel := assembled(*triplets)
		back := applied(t, restate.NewMap(asModel, false, f.pairs), asModel)
		expectSame(t, pairTexts(prove.Exact(back, nil)), pairTexts(prove.Exact(f.standard, nil)))
		if got, want := back.Decimals.Exact(back.OffsetDecimal, back.Offset), triplets.Decimals.Exact(triplets.Offset.Decimal, triplets.Offset.Float); got.Cmp(want) != 0 {
			t.Errorf("the offset is %v, want %v", got, want)
		}
	})
}

func TestNegatedTellsTheSignOfTheOffset(t *testing.T) {
	inEveryForm(t, func(t *testing.T, f form) {
		exact := func(p *sdlcp.Conic) int { return p.Decimals.Exact(p.OffsetDecimal, p.Offset).Sign() }
		if f.Negated() != (exact(f.standard) != exact(f.given)) {
			t.Errorf("Negated is %v, and the offset %g became %g", f.Negated(), f.given.Offset, f.standard.Offset)
		}
	})
}

func TestEmbeddedNamesTheRealFormsOfHermitianMatrices(t *testing.T) {
	p := assembled(sdlcp.Triplets{Constraints: slices.Concat(cones(sdlcp.Semidefinite, 4), cones(sdlcp.Hermitian, 1, 3))})
	m := restate.ForSolver(p)
	if got, blocks := m.Embedded(), applied(t, m, p).Blocks; len(got) != 1 || blocks[got[0]].Size != 6 {
		t.Errorf("blocks %v of %v are embedded", got, blocks)
	}
}

package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func engineOf(t *testing.T, a linalg.Arithmetic[float64]) (*linalg.Engine[float64], *parallel.Team) {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return linalg.NewEngine(a, team), team
}

func newEngine(t *testing.T) *linalg.Engine[float64] {
	t.Helper()
	e, _ := engineOf(t, linalg.Float64(kernel.Default()))
	return e
}

func ratsOf(text string) (values []*big.Rat) {
	for word := range strings.FieldsSeq(text) {
		value, _ := new(big.Rat).SetString(word)
		values = append(values, value)
	}
	return values
}

// formsOf reads the coefficients of some forms, with ";" between the forms.
func formsOf(text string) (forms []linear) {
	for coefficients := range strings.SplitSeq(text, ";") {
		var terms []term
		for k, value := range ratsOf(coefficients) {
			terms = append(terms, term{k, value})
		}
		forms = append(forms, collected(terms))
	}
	return forms
}

func ballAt(radius float64, centre ...float64) ball[float64] {
	return ball[float64]{centre, make([]int, len(centre)), radius}
}

func valueAt(f linear, point []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range f {
		sum.Add(sum, times(t.value, point[t.unknown]))
	}
	return sum
}

func twoByTwo(a, b, c float64) linalg.Matrix[float64] {
	m := linalg.NewMatrix[float64](2, 2)
	m.Set(0, 0, a)
	m.Set(0, 1, b)
	m.Set(1, 1, c)
	return m
}

func TestTheBoundOnAFormHolds(t *testing.T) {
	e := newEngine(t)
	for name, c := range map[string]struct {
		form, point string
		// ball is about the rounded point, unless it is given.
		ball ball[float64]
	}{
		"the radius":                    {"1 -1", "1.07 0.93", ballAt(0.1, 1, 1)},
		"a radius that is a little low": {"1", "1.1000001", ballAt(0.1, 1)},
		"cancellation":                  {form: "1 1e-17 -1", point: "1 1 1"},
		"a long sum":                    {form: "1" + strings.Repeat(" 1e-16", 1000), point: strings.Repeat("1 ", 1001)},
		"a coefficient underflows":      {form: "1e-324", point: "-1e300"},
		"an unknown underflows":         {form: "-1e300", point: "1e-324"},
		"a product underflows":          {form: "1e-310", point: "1e-310"},
	} {
		f, point, b := formsOf(c.form)[0], ratsOf(c.point), c.ball
		if b.centre == nil {
			b = ballAt(0, make([]float64, len(point))...)
			for k, x := range point {
				b.centre[k], _ = x.Float64()
			}
		}
		value, bound := b.evaluate(e, f, 0)
		if miss := new(big.Rat).Sub(valueAt(f, point), exactly(e, value)); miss.Abs(miss).Cmp(exactly(e, bound)) > 0 {
			t.Errorf("%s: %g is not within %g of the value", name, value, bound)
		}
	}
}

// Each claim holds at the centre, and fails somewhere in the wider ball.
func TestAClaimHoldsThroughoutTheBall(t *testing.T) {
	e := newEngine(t)
	positive := func(b ball[float64], forms []linear) bool { return b.isPositive(e, forms[0]) }
	inCone := func(b ball[float64], forms []linear) bool { return b.isInCone(e, forms) }
	definite := func(b ball[float64], forms []linear) bool { return b.isDefinite(e, formMatrix{2, forms}) }
	for name, c := range map[string]struct {
		claim func(ball[float64], []linear) bool
		forms string
		ball  ball[float64]
	}{
		"a positive form":     {positive, "1 -1", ballAt(0.1, 1, 0.9)},
		"the head of a cone":  {inCone, "1; 0 0.01", ballAt(1.5, 1, 1)},
		"its first other row": {inCone, "1; 0 100; 0", ballAt(0.02, 1, 0)},
		"its last row":        {inCone, "1; 0; 0 100", ballAt(0.02, 1, 0)},
		"a negative row":      {inCone, "1; 0 100", ballAt(0.008, 1, -0.009)},
		"a diagonal entry":    {definite, "1; 0.9; 1 100", ballAt(0.0025, 1, 0)},
		"one off it":          {definite, "1; 0 100; 1", ballAt(0.02, 1, 0)},
	} {
		forms := formsOf(c.forms)
		if narrow, wide := c.claim(ballAt(1e-9, c.ball.centre...), forms), c.claim(c.ball, forms); !narrow || wide {
			t.Errorf("%s: proven %v in a narrow ball, and %v in a wide one", name, narrow, wide)
		}
	}
}

func TestSmallRowsOfAConeAddUp(t *testing.T) {
	// float64 loses each square of 1e-8, though together they raise the norm by 5e-13.
	if ballAt(0, 1).isInCone(newEngine(t), formsOf("1.0000000000002; 1"+strings.Repeat("; 1e-8", 10_000))) {
		t.Error("a vector outside the cone is proven inside")
	}
}

func TestDoubtCountsInBothTriangles(t *testing.T) {
	const n = 10
	e, b, m := newEngine(t), ballAt(0.06, 1, 0), formMatrix{n: n}
	for i := range n {
		m.entries = append(m.entries, formsOf("1"+strings.Repeat("; 0 1", n-1-i))...)
	}
	// The identity is singular once each entry off its diagonal is lowered by 1/(n − 1).
	if _, bound := b.evaluate(e, m.entries[1], 0); bound < 1.0/(n-1) || b.isDefinite(e, m) {
		t.Errorf("definite, with entries in doubt by %g", bound)
	}
}

func TestASingularMatrixIsNotDefinite(t *testing.T) {
	e, rng := newEngine(t), rand.New(rand.NewPCG(1, 2))
	for range 100 {
		// The products are exact.
		u, v := float64(1<<20+rng.IntN(1<<19))/(1<<20), float64(1<<20+rng.IntN(1<<19))/(1<<20)
		if exceeds(e, twoByTwo(u*u, u*v, v*v), 0) {
			t.Fatalf("the square of (%v, %v) is definite", u, v)
		}
	}
}

// longRoots spoils a Cholesky factorisation, which then goes through on some indefinite matrices.
type longRoots struct{ linalg.Arithmetic[float64] }

func (longRoots) Sqrt(x float64) float64 { return 1.2 * math.Sqrt(x) }

func TestAFactorisationIsNotTrusted(t *testing.T) {
	e, _ := engineOf(t, longRoots{linalg.Float64(kernel.Default())})
	if !e.Cholesky(twoByTwo(1, 1.1, 1)) || exceeds(e, twoByTwo(1, 1.1, 1), 0) {
		t.Error("the factorisation must go through, and prove nothing")
	}
}

func TestTheLeastEigenvalueAllowsForTheDistance(t *testing.T) {
	const distance = 4e-4
	e := newEngine(t)
	for least, want := range map[float64]bool{3e-4: false, 7e-4: false, 9e-4: true, 1.2e-3: true, 0.5: true} {
		if level, ok := leastEigenvalue(e, twoByTwo(1, 0, least), distance); ok != want || ok && level > least-distance {
			t.Errorf("the level under %g is %g, %v", least, level, ok)
		}
	}
}

// distanceTo returns the square of the distance from a ball's centre to the multiples of a vector.
func distanceTo(e *linalg.Engine[float64], b ball[float64], vector string) *big.Rat {
	var centre []*big.Rat
	var asForm linear
	for k, x := range b.centre {
		centre, asForm = append(centre, exactly(e, x)), append(asForm, term{k, exactly(e, x)})
	}
	along := valueAt(asForm, ratsOf(vector))
	along.Mul(along, along).Quo(along, valueAt(formsOf(vector)[0], ratsOf(vector)))
	return along.Sub(valueAt(asForm, centre), along)
}

func TestAProjectedBallHoldsASolution(t *testing.T) {
	e := newEngine(t)
	// The two equations of each pair grow alike, and their solutions are the multiples of one vector.
	for text, solution := range map[string]string{"1/3 -1/7; 1.%[1]s -3/7 -0.%[1]s": "3 7 3", "1 1; 1 1.%[1]s": "0 0 1"} {
		for zeros := range 20 {
			equations := fmt.Sprintf(text, strings.Repeat("0", zeros)+"1")
			b, ok := projected(e, ballAt(0, 1, 0.5, 0.25), formsOf(equations))
			if !ok && zeros < 4 || ok && distanceTo(e, b, solution).Cmp(exactly(e, b.radius*b.radius)) > 0 {
				t.Errorf("%s: %v, %v", equations, b, ok)
			}
		}
	}
}

func TestEliminationSolvesEveryEquation(t *testing.T) {
	// The last is a combination of the first two, and the solutions are the multiples of (1, 2, 3, 4).
	equations := formsOf("1 1 -1; 0 2 0 -1; 1/3 1/3 1 -1; 1 3 -1 -1")
	e := newEngine(t)
	b, ok := eliminated(e, ballAt(0, 1, 1, 1, 1), equations)
	if !ok || b.centre[0] == 0 || distanceTo(e, b, "1 2 3 4").Cmp(exactly(e, 1e-30)) > 0 {
		t.Error(b, ok)
	}
}

func TestOnlyMultiplesAreDropped(t *testing.T) {
	forms := formsOf("1 2; -2 -4; 0; 1 2.0000000000000000000000001; 1 0 2; 1 2 3")
	if got := withoutRepeats(slices.Clone(forms)); len(got) != 4 || forms[0].isMultiple(forms[4]) {
		t.Errorf("%d forms are left, or forms in other unknowns are multiples", len(got))
	}
}

func TestAFaceIsNoRayOutsideItsCone(t *testing.T) {
	for last, kept := range map[float64]int{4: 1, 4.5: 3} {
		s := coneSpectrum[float64]{v: []float64{5, 3, last}, upper: 2, lower: math.Inf(-1)}
		if f := s.cut(newEngine(t), 0, big.NewRat(1, 1000)); f.kept != kept {
			t.Errorf("(5, 3, %g) keeps %d rows", last, f.kept)
		}
	}
}

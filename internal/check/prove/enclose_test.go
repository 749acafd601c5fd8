package prove

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func newTeam(t *testing.T) *parallel.Team {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return team
}

func newEngine(t *testing.T) *linalg.Engine[float64] {
	t.Helper()
	return linalg.NewEngine(linalg.Float64(kernel.Default()), newTeam(t))
}

func twoByTwo(a, b, c float64) linalg.Matrix[float64] {
	m := linalg.NewMatrix[float64](2, 2)
	m.Set(0, 0, a)
	m.Set(0, 1, b)
	m.Set(1, 1, c)
	return m
}

// Each candidate is a ray, but some point within the radius of it is none.
func TestAClaimHoldsThroughoutTheEnclosure(t *testing.T) {
	const matrix, cone = false, true
	star := "2;1;10;-1 0;1 1 1 1 1"
	for i := 2; i <= 10; i++ {
		star += fmt.Sprintf(";1 1 %[1]d %[1]d 1;2 1 1 %[1]d 1", i)
	}
	for name, c := range map[string]struct {
		side        proof.Side
		secondOrder bool
		text        string
		candidate   []float64
		radii       string
	}{
		"c·x":                    {proof.X, matrix, "2;1;-1;-1 1;1 1 1 1 1", []float64{1, 0.9}, "0 0.1"},
		"a scalar":               {proof.X, matrix, "2;1;-1;-1 0;1 1 1 1 1;2 1 1 1 -100", []float64{1, 0}, "0 0.02"},
		"terms of both signs":    {proof.X, matrix, "3;1;-1;-1 0 0;1 1 1 1 1;2 1 1 1 100;3 1 1 1 -100", []float64{1, 0, 0}, "0 0.006 0.006"},
		"the head of a cone":     {proof.X, cone, "2;1;-2;-1 0;1 1 1 1 1;1 1 2 2 0.5;2 1 1 1 1", []float64{1, 0}, "0 0.6"},
		"its first other row":    {proof.X, cone, "2;1;-3;-1 0;1 1 1 1 1;2 1 2 2 100", []float64{1, 0}, "0 0.02"},
		"its last row":           {proof.X, cone, "2;1;-3;-1 0;1 1 1 1 1;2 1 3 3 100", []float64{1, 0}, "0 0.02"},
		"a positive row":         {proof.X, cone, "2;1;-2;-1 0;1 1 1 1 1;2 1 2 2 100", []float64{1, 0.009}, "0 0.002"},
		"a negative row":         {proof.X, cone, "2;1;-2;-1 0;1 1 1 1 1;2 1 2 2 100", []float64{1, -0.009}, "0 0.002"},
		"a diagonal entry":       {proof.X, matrix, "2;1;2;-1 0;1 1 1 1 1;1 1 1 2 0.9;1 1 2 2 1;2 1 2 2 100", []float64{1, 0}, "0 0.002"},
		"one off it":             {proof.X, matrix, "2;1;2;-1 0;1 1 1 1 1;1 1 2 2 1;2 1 1 2 100", []float64{1, 0}, "0 0.011"},
		"a small first row":      {proof.X, matrix, "2;1;2;-1 0;1 1 1 1 1e-20;1 1 2 2 1;2 1 1 2 1e-10", []float64{1, 0}, "0 1.1"},
		"a small last row":       {proof.X, matrix, "2;1;2;-1 0;1 1 1 1 1;1 1 2 2 1e-20;2 1 1 2 1e-10", []float64{1, 0}, "0 1.1"},
		"a row's changes add up": {proof.X, matrix, star, []float64{1, 0}, "0 0.34"},
		"F_0•Y":                  {proof.Y, matrix, "0;1;-2;;0 1 1 1 1;0 1 2 2 -1", []float64{1, 0.9}, "0 0.1"},
		"a scalar of Y":          {proof.Y, matrix, "0;1;-2;;0 1 1 1 1;0 1 2 2 1", []float64{1, 0.1}, "0 0.2"},
		"a row of Y's cone":      {proof.Y, cone, "0;1;-2;;0 1 1 1 1;0 1 2 2 1", []float64{1, 0.9}, "0 0.2"},
		"Y off its diagonal":     {proof.Y, matrix, "0;1;2;;0 1 1 1 1;0 1 1 2 1", []float64{1, 0.9, 0.9, 1}, "0 0.11"},
	} {
		p, fill := stated(t, c.text, c.secondOrder, c.side, c.candidate)
		data := Exact(p, nil)
		ray, err := newCandidate(t.Context(), data, Trial{c.side, pointOf(t, p, fill), true}, newFace(data.Blocks, nil), AllDigits, rayTerms)
		if err != nil {
			t.Fatal(err)
		}
		radii := systemOf("", c.radii).values
		wide := ray.holdsWithin(t.Context(), radii)
		for k := range radii {
			radii[k] = radii[k].Mul(parsed("1e-4"))
		}
		if narrow := ray.holdsWithin(t.Context(), radii); narrow != nil || wide == nil {
			t.Errorf("%s: %v in a narrow enclosure, and %v in a wide one", name, narrow, wide)
		}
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
	e := linalg.NewEngine[float64](longRoots{linalg.Float64(kernel.Default())}, newTeam(t))
	if !e.Cholesky(twoByTwo(1, 1.1, 1)) || exceeds(e, twoByTwo(1, 1.1, 1), 0) {
		t.Error("the factorisation must go through, and prove nothing")
	}
}

func TestStoppedWorkProvesNothing(t *testing.T) {
	s := systemOf("1 -1", "1 1")
	near := newProjector(newTeam(t), s, precision.Float64)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.enclose(ctx, near, 100); err == nil {
		t.Error("a result is reported")
	}
}

func TestTheLeastSingularValueAllowsForTheDistance(t *testing.T) {
	const distance = 4e-4
	for least, want := range map[float64]bool{3e-4: false, 7e-4: false, 9e-4: true, 0.5: true} {
		p := normalEquations[float64]{e: newEngine(t), gram: twoByTwo(1, 0, least), distance: distance}
		if log, ok := p.logSingular(); ok != want || ok && math.Ldexp(1, 2*log) > least-distance {
			t.Errorf("the bound under the root of %g is 2^%d, %v", least, log, ok)
		}
	}
}

func TestTheDistanceCoversTheRoundingOfALongSum(t *testing.T) {
	// float64 loses each square of 1e-8, though together they are 1e-12.
	const n = 10_000
	s := systemOf("1"+strings.Repeat(" 1e-8", n), strings.Repeat("1 ", n+1))
	p := newProjector(newTeam(t), s, precision.Float64).(*normalEquations[float64])
	if miss := math.Abs(p.gram.At(0, 0) - (1 + 1e-12)); miss > p.distance {
		t.Errorf("A·Aᵀ is wrong by %g, and its bound is %g", miss, p.distance)
	}
}

// holdsMultiple reports whether some multiple of a positive vector lies within the radii of the values.
func holdsMultiple(values, radii, vector []proof.Number) bool {
	var lows, highs []*big.Rat
	for k, v := range vector {
		low, high := plusProduct(values[k], radii[k], one.Neg()).Rat(), plusProduct(values[k], radii[k], one).Rat()
		lows, highs = append(lows, low.Quo(low, v.Rat())), append(highs, high.Quo(high, v.Rat()))
	}
	return slices.MaxFunc(lows, (*big.Rat).Cmp).Cmp(slices.MinFunc(highs, (*big.Rat).Cmp)) <= 0
}

type unmoving struct{ projector }

func (unmoving) step() {}

func TestAnEnclosureHoldsASolution(t *testing.T) {
	// The two equations of each pair grow alike, and their solutions are the multiples of one vector.
	for text, solution := range map[string]string{"1/3 -1/7; 1.%[1]s -3/7 -0.%[1]s": "3 7 3", "1 -1; 1e-400 -1.%[1]se-400 0.%[1]se-400": "1 1 1"} {
		for zeros := range 20 {
			// With no step, the radii must cover the first residuals.
			for _, moves := range []bool{false, true} {
				for _, scale := range []int{-1500, 0, 1500} {
					equations := fmt.Sprintf(text, strings.Repeat("0", zeros)+"1")
					s := systemOf(equations, "3 3.000001 0.25")
					s.scales = slices.Repeat([]int{scale}, 3)
					near := newProjector(newTeam(t), s, precision.Float64)
					if !moves && near != nil {
						near = unmoving{near}
					}
					radii, err := s.enclose(t.Context(), near, 3000)
					if err != nil && zeros < 4 || err == nil && !holdsMultiple(s.values, radii, systemOf("", solution).values) {
						t.Errorf("%s, with steps %v, in the scale 2^%d: %v", equations, moves, scale, err)
					}
				}
			}
		}
	}
}

func TestDependentEquationsAreNotEnclosed(t *testing.T) {
	s := systemOf("1 1 -1; 1 -1 0; 2 0 -1", "1 1 2.1")
	if _, err := s.enclose(t.Context(), newProjector(newTeam(t), s, precision.Float64), 100); err == nil {
		t.Error("they are taken for independent")
	}
}

// Each ray is singular. Its ties give equations, which must be independent for an enclosure.
func TestARayOnAFaceIsEnclosed(t *testing.T) {
	for text, secondOrder := range map[string]bool{
		"4;1;3;-1 0 0 0;1 1 1 1 1;1 1 1 2 1;1 1 1 3 1;1 1 2 2 1;1 1 2 3 1;1 1 3 3 1;2 1 2 2 1;2 1 3 3 0.5;3 1 2 3 1;4 1 3 3 1": false,
		"4;1;-3;-1 0 0 0;1 1 1 1 5;1 1 2 2 3;1 1 3 3 4;2 1 2 2 1;3 1 3 3 1":                                                    true,
	} {
		p, fill := stated(t, text, secondOrder, proof.X, []float64{1, -1e-9, 2e-9, -1e-9})
		if !isEnclosed(t, Exact(p, nil), proof.X, sdlcp.OnlyVariables(pointOf(t, p, fill).Variables)) {
			t.Errorf("%s is not", text)
		}
	}
}

func TestAFaceIsNoRayOutsideItsCone(t *testing.T) {
	for last, ties := range map[float64]int{4: 2, 4.5: 0} {
		g := guess{tolerance: big.NewRat(1, 1000)}
		if vectorSpectrum(newEngine(t), 0, []float64{5, 3, last}).cut(&g); len(g.ties) != ties {
			t.Errorf("(5, 3, %g) has %d ties", last, len(g.ties))
		}
	}
}

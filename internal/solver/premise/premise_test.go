package premise_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/premise"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// check returns the refusal, or nil.
func check(t *testing.T, p *sdlcp.General) *premise.Error {
	t.Helper()
	team := parallel.NewTeam(1)
	defer team.Close()
	before := fmt.Sprint(p)
	err := premise.Check(team, p, func(int) error { return nil })
	if fmt.Sprint(p) != before {
		t.Error("the problem was modified")
	}
	var refusal *premise.Error
	if err != nil && !errors.As(err, &refusal) {
		t.Fatalf("the error %v is no refusal", err)
	}
	return refusal
}

// inEveryForm runs a test on problems whose L is G·Gᵀ + shift·I and a skew part.
func inEveryForm(t *testing.T, shift float64, test func(t *testing.T, p *sdlcp.General)) {
	for name, form := range map[string]struct {
		free            int
		mixed, exchange bool
	}{
		"Y given by X": {}, "X given by Y": {exchange: true}, "implicit": {mixed: true},
		"free variables": {free: 2}, "implicit with free variables": {free: 2, mixed: true},
	} {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for _, sizes := range [][]int{{4}, {-9}, {3, -2, 1, 5}} {
				// The unit of X changes nothing.
				for _, unit := range []float64{1, 1e3} {
					p, _ := sdptest.Monotone{Blocks: sdptest.Blocks(sizes...), Free: form.free, Shift: shift, Mixed: form.mixed}.Planted(rng)
					for _, f := range p.P {
						for k := range f {
							f[k].Value *= unit
						}
					}
					if form.exchange {
						p.P, p.Q = p.Q, p.P
					}
					test(t, p)
				}
			}
		})
	}
}

func TestASparseMapIsJudgedAsADenseOne(t *testing.T) {
	// The first is checked as a dense matrix, and the second as a sparse one.
	for _, lone := range []int{50, 400} {
		dents := map[float64]bool{0: true, 0.99: true, 2.01: false, 1e3: false}
		if testing.Short() && lone > 50 {
			dents = map[float64]bool{0.99: true}
		}
		for dent, monotone := range dents {
			p := sdptest.Banded(rand.New(rand.NewPCG(1, 2)), sdptest.Blocks(-lone, 3, 4), dent)
			refusal := check(t, p)
			if (refusal == nil) != monotone {
				t.Fatalf("%d rows, with a dent of %g: %v", lone, dent, refusal)
			}
			if !monotone {
				d := sdptest.PointOf(&sdlcp.Conic{Blocks: p.Blocks}, *refusal.Direction)
				if miss, product := floats.Norm(sdptest.LeftSides(p, d), 2), sdptest.Inner(d.X, d.Y); !(miss < 1e-12 && product < 0) {
					t.Errorf("%d rows, with a dent of %g: the direction misses by %g, and has X•Y = %g", lone, dent, miss, product)
				}
			}
		}
	}
}

func TestMonotoneSubspacesPass(t *testing.T) {
	inEveryForm(t, 0, func(t *testing.T, p *sdlcp.General) {
		if refusal := check(t, p); refusal != nil {
			t.Errorf("blocks %v: %v", p.Blocks, refusal)
		}
	})
}

func TestOtherSubspacesAreRefusedWithADirection(t *testing.T) {
	inEveryForm(t, -0.7, requireDirection)
}

func requireDirection(t *testing.T, p *sdlcp.General) {
	t.Helper()
	refusal := check(t, p)
	if refusal == nil || refusal.Direction == nil {
		t.Fatalf("blocks %v: the refusal is %v, without a direction", p.Blocks, refusal)
	}
	d := sdptest.PointOf(&sdlcp.Conic{Blocks: p.Blocks}, *refusal.Direction)
	product, squares := sdptest.Inner(d.X, d.Y), sdptest.Inner(d.X, d.X)+sdptest.Inner(d.Y, d.Y)
	if miss := floats.Norm(sdptest.LeftSides(p, d), 2); !(product < 0 && miss < 1e-11 && math.Abs(squares-1) < 1e-12) {
		t.Errorf("blocks %v: the direction has X•Y = %g and the squared norm %g, and misses the equations by %g", p.Blocks, product, squares, miss)
	}
	if !strings.HasSuffix(refusal.Error(), fmt.Sprintf("X•Y = %.3g", product)) {
		t.Errorf("%q does not give the direction's X•Y, %g", refusal, product)
	}
}

// linear returns the problem in one diagonal block of order n whose equations have the given coefficients: of X, of Y, and then of z.
func linear(n int, equations ...[]float64) *sdlcp.General {
	p := &sdlcp.General{Blocks: sdptest.Blocks(-n), Free: len(equations[0]) - 2*n, RHS: make([]float64, len(equations))}
	for _, row := range equations {
		var parts [3]sdlcp.Sparse
		for j, value := range row {
			entry := sdlcp.Entry{Row: int32(j % n), Col: int32(j % n), Value: value}
			if j >= 2*n {
				entry.Row, entry.Col = 0, int32(j-2*n)
			}
			if part := min(2, j/n); value != 0 {
				parts[part] = append(parts[part], entry)
			}
		}
		p.P, p.Q, p.B = append(p.P, parts[0]), append(p.Q, parts[1]), append(p.B, parts[2])
	}
	return p
}

func TestTheEdgeOfMonotonicity(t *testing.T) {
	// Y = [d 1; −1 d]·X has X•Y = d·‖X‖². An SDP's subspace is like that of d = 0.
	for _, d := range []float64{1e-5, 0, -1e-10, -1e-5} {
		first, second := []float64{d, 1, -1, 0}, []float64{-1, d, 0, -1}
		sum := floats.AddTo(make([]float64, 4), first, second)
		for _, p := range []*sdlcp.General{linear(2, first, second), linear(2, sum, second)} {
			if d < -1e-8 {
				requireDirection(t, p)
			} else if refusal := check(t, p); refusal != nil {
				t.Errorf("d = %g: %v", d, refusal)
			}
		}
	}
	// X = 0 in one row and Y = 0 in the other.
	if refusal := check(t, linear(2, []float64{1, 0, 0, 0}, []float64{0, 0, 0, 1})); refusal != nil {
		t.Error(refusal)
	}
}

func TestOneBadGroupOfEquationsIsFound(t *testing.T) {
	for bad := range 3 {
		equations := [][]float64{{2, 0, 0, -1, 0, 0}, {0, 3, 0, 0, -1, 0}, {0, 0, 4, 0, 0, -1}}
		equations[bad][bad] *= -1
		requireDirection(t, linear(3, equations...))
	}
}

func TestASubspaceWithYEqualToMinusXIsRefused(t *testing.T) {
	// X + Y does not determine a point of it, though the equations have full rank.
	requireDirection(t, linear(2, []float64{1, 1, 1, 1}, []float64{1, -1, 1, -1}))
}

func TestRankDefectsAreNamed(t *testing.T) {
	type row = []float64
	for name, c := range map[string]struct {
		problem *sdlcp.General
		// The cause must have one of these.
		wants []string
	}{
		"too few equations": {linear(2, row{1, 1, -1, 0}), []string{"1 equations less 0 free variables must equal the 2 independent"}},
		"an empty equation": {linear(2, row{1, 1, -1, 0}, row{0, 0, 0, 0}), []string{"equation 2 has no entries"}},
		"an unused entry":   {linear(2, row{1, 0, 0, 0}, row{0, 0, 1, 0}), []string{"entry (2,2) of block 1 and the unknowns tied to it need 1 equations, but appear in 0"}},
		"an unused z":       {linear(1, row{1, 0, 0}, row{0, 1, 0}), []string{"z_1 and the unknowns tied to it"}},
		"dependent equations": {
			linear(3, row{1, 1, 1, -1, 0, 0}, row{1, 2, 0, 0, -1, -1}, row{3, 6, 0, 0, -3, -3}),
			[]string{"equation 2 is a combination", "equation 3 is a combination"},
		},
		"dependent free variables": {
			linear(1, row{1, 0, 1, 1, 2}, row{0, 1, 0, 1, 2}, row{1, -2, 3, 0, 0}, row{2, 1, 1, 5, 10}),
			[]string{"the column of z_2 is a combination", "the column of z_3 is a combination"},
		},
	} {
		refusal := check(t, c.problem)
		if refusal == nil || refusal.Direction != nil || !slices.ContainsFunc(c.wants, func(want string) bool { return strings.Contains(refusal.Cause, want) }) {
			t.Errorf("%s: the refusal is %v, want %q and no direction", name, refusal, c.wants)
		}
	}
}

func TestSparseImplicitEquations(t *testing.T) {
	// A free variable z with the side equation x_1 = 1 makes the equations implicit.
	implicit := func(dent float64) *sdlcp.General {
		p := sdptest.Banded(rand.New(rand.NewPCG(1, 2)), sdptest.Blocks(-400), dent)
		p.Free, p.B[0] = 1, sdlcp.Sparse{{Value: 1}}
		p.P, p.Q, p.B, p.RHS = append(p.P, sdlcp.Sparse{{Value: 1}}), append(p.Q, nil), append(p.B, nil), append(p.RHS, 1)
		return p
	}
	team := parallel.NewTeam(1)
	defer team.Close()
	noDenseMatrix := func(numbers int) error {
		if numbers >= 400*400 {
			return errors.New("a dense matrix was asked for")
		}
		return nil
	}
	if err := premise.Check(team, implicit(0), noDenseMatrix); err != nil {
		t.Error(err)
	}
	repeated := implicit(0)
	repeated.P[400], repeated.Q[400] = repeated.P[7], repeated.Q[7]
	for name, p := range map[string]*sdlcp.General{"a dent": implicit(2.01), "a repeated equation": repeated} {
		if check(t, p) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

package prove

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// hair is decimals that float64 does not see after a point.
const hair = "0000000000000000000000001"

func pointOf(t *testing.T, p *sdlcp.Conic, fill func(sdlcp.Point[float64])) sdlcp.Solution {
	t.Helper()
	point := sdlcp.NewPoint[float64](sdlcp.NewLayout(p.Blocks, p.F), p.M())
	fill(point)
	return point.Solution(newEngine(t))
}

// proves reports whether the prover finds a ray. An enclosure alone, which it would not need here, must not find more.
func proves(t *testing.T, p *sdlcp.Conic, side proof.Side, fill func(sdlcp.Point[float64])) bool {
	t.Helper()
	data, near := Exact(p, nil), pointOf(t, p, fill)
	_, proven := NewProver(func() *proof.Problem { return data }, number.Of(1e-8), newTeam(t)).Ray(t.Context(), side, near)
	if !proven && isEnclosed(t, data, side, near) {
		t.Error("a ray is enclosed where none was found")
	}
	return proven
}

func isEnclosed(t *testing.T, data *proof.Problem, side proof.Side, near sdlcp.Solution) bool {
	t.Helper()
	if slices.ContainsFunc(near.Variables, func(x number.Number) bool { return !isFinite(x) }) {
		return false
	}
	ctx, team, matrix, logSize := t.Context(), newTeam(t), near.Y, math.Inf(-1)
	if side == proof.X {
		matrix, logSize = slackOf(data, near.Variables, precision.Float64)
	}
	for face := range Faces(team, data.Blocks, matrix, logSize) {
		c, err := newCandidate(ctx, data, Trial{side, near, true}, face, AllDigits, rayTerms)
		if err != nil {
			continue
		}
		radii, err := c.enclose(ctx, newProjector(team, &c.system, precision.Float64), 100)
		if err == nil && c.holdsWithin(ctx, radii) == nil {
			return true
		}
	}
	return false
}

func TestNoDataAreBuiltInVain(t *testing.T) {
	p := NewProver(func() *proof.Problem { panic("the data were asked for") }, number.Of(1e-8), newTeam(t))
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for x, ctx := range map[float64]context.Context{1: stopped, 0: t.Context(), math.Inf(1): t.Context(), math.NaN(): t.Context()} {
		if _, proven := p.Ray(ctx, proof.X, sdlcp.OnlyVariables([]number.Number{number.Of(x)})); proven {
			t.Errorf("x = %g is a ray", x)
		}
	}
}

// Each pair of problems has the same float64s, or nearly, and the candidate is a perfect certificate of those.
func TestAProofIsOfTheExactDecimals(t *testing.T) {
	ones := func(at sdlcp.Point[float64]) {
		for k := range at.Y {
			at.Y[k] = 1
		}
		for i := range at.Variables {
			at.Variables[i] = 1
		}
	}
	for name, c := range map[string]struct {
		side                 proof.Side
		text                 string
		infeasible, feasible string
	}{
		"a·x ≥ 1": {proof.Y, "1\n1\n-1\n0\n0 1 1 1 1\n1 1 1 1 %s\n", "0", "1e-400"},
		"x₁ + x₂ ≥ 1 and x₁ + a·x₂ ≤ 0": {
			proof.Y, "2\n1\n-2\n0 0\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n2 1 1 1 1\n2 1 2 2 -%s\n", "1", "1." + hair,
		},
		"x·[1 −1; −1 a] ⪰ I":                         {proof.Y, "1\n1\n2\n0\n0 1 1 1 1\n0 1 2 2 1\n1 1 1 1 1\n1 1 1 2 -1\n1 1 2 2 %s\n", "1", "1." + hair},
		"[1 1; 1 a]•Y = −1":                          {proof.X, "1\n1\n2\n-1\n1 1 1 1 1\n1 1 1 2 1\n1 1 2 2 %s\n", "1", "0.9999999999999999999999999"},
		"0.1·(y₁ − y₂) = −1 and a·y₂ − 0.1·y₁ = 0.5": {proof.X, "2\n1\n-2\n-1 0.5\n1 1 1 1 0.1\n1 1 2 2 -0.1\n2 1 1 1 -0.1\n2 1 2 2 %s\n", "0.1", "0.09999999999999999999999999"},
	} {
		for value, want := range map[string]bool{c.infeasible: true, c.feasible: false} {
			p, err := readSDP(fmt.Sprintf(c.text, value))
			if err != nil {
				t.Fatal(err)
			}
			if got := proves(t, p, c.side, ones); got != want {
				t.Errorf("%s with a = %s: proven %v", name, value, got)
			}
		}
	}
}

// A dense problem is beyond exact elimination, and must be proven by enclosure.
func TestAnInteriorRayNeedsOnlyToBeNear(t *testing.T) {
	const n, m = 30, 150
	rng := rand.New(rand.NewPCG(1, 2))
	p := sdptest.Recipe{Blocks: sdptest.Blocks(n), M: m, Textures: []sdptest.Texture{sdptest.Full}}.Constraints(rng)
	p.F[0], p.F[1] = p.F[1], nil
	// The traces are now zero only up to rounding, so I is no exact certificate.
	for _, f := range p.F[2:] {
		f[0].Value -= sdptest.Inner(sdptest.Dense(p, slices.Values(f)), sdptest.Identity(n))
	}
	nearIdentity := func(at sdlcp.Point[float64]) {
		for offset := range at.Diagonals() {
			at.Y[offset] = 1 + 0.01*rng.Float64()
		}
	}
	if !proves(t, p, proof.Y, nearIdentity) {
		t.Error("no proof was found")
	}
	data, near := Exact(p, nil), pointOf(t, p, nearIdentity)
	c, err := newCandidate(t.Context(), data, Trial{proof.Y, near, true}, support(data.Blocks, near.Y), AllDigits, rayTerms)
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := c.solve(t.Context(), quickWork); !errors.Is(err, errBudget) {
		t.Errorf("the exact solve ends with %v", err)
	}
	p.F[1] = p.F[0]
	if proves(t, p, proof.Y, nearIdentity) {
		t.Error("x_1·I ⪰ I was proven infeasible")
	}
}

// Each ray lies on the boundary of a second-order cone, where a hair decides.
func TestAProofOnTheBoundaryOfASecondOrderCone(t *testing.T) {
	for name, c := range map[string]struct {
		side                 proof.Side
		text                 string
		infeasible, feasible string
	}{
		"5x − 1 ≥ ‖(3x, a·x)‖":  {proof.Y, "1\n1\n-3\n0\n0 1 1 1 1\n1 1 1 1 5\n1 1 2 2 3\n1 1 3 3 %s\n", "4", "3.9999999999999999999999999"},
		"5y₀ + 3y₁ + a·y₂ = −1": {proof.X, "1\n1\n-3\n-1\n1 1 1 1 5\n1 1 2 2 3\n1 1 3 3 %s\n", "4", "4." + hair},
	} {
		for value, want := range map[string]bool{c.infeasible: true, c.feasible: false} {
			p, err := readSDP(fmt.Sprintf(c.text, value))
			if err != nil {
				t.Fatal(err)
			}
			p.Blocks = sdptest.SecondOrder(3)
			got := proves(t, p, c.side, func(at sdlcp.Point[float64]) {
				at.Variables[0] = 1
				copy(at.Y, []float64{5 + 1e-9, -3, -4})
			})
			if got != want {
				t.Errorf("%s with a = %s: proven %v", name, value, got)
			}
		}
	}
}

func provesFrom(t *testing.T, text string, secondOrder bool, side proof.Side, values ...float64) bool {
	t.Helper()
	p, fill := stated(t, text, secondOrder, side, values)
	return proves(t, p, side, fill)
}

// stated reads a problem with ";" between its lines, and puts forward x, or a Y with one block, given by its rows.
func stated(t *testing.T, text string, secondOrder bool, side proof.Side, values []float64) (*sdlcp.Conic, func(sdlcp.Point[float64])) {
	t.Helper()
	p, err := readSDP(strings.ReplaceAll(text, ";", "\n"))
	if err != nil {
		t.Fatal(err)
	}
	if secondOrder {
		p.Blocks = sdptest.SecondOrder(p.Blocks[0].Size)
	}
	return p, func(at sdlcp.Point[float64]) {
		copy(at.Variables, values)
		if side == proof.X || p.Blocks[0].IsVector() {
			copy(at.Y, values)
			return
		}
		n := p.Blocks[0].Size
		for k, value := range values {
			at.Y[at.Offset(0, int32(k/n), int32(k%n))] = value
		}
	}
}

// With the second value the problem is feasible, and only the named condition stops the candidate.
func TestEachConditionOnARay(t *testing.T) {
	const above, below = "1." + hair, "0.9999999999999999999999999"
	const matrix, cone = false, true
	ones := []float64{1, 1}
	for name, c := range map[string]struct {
		side                 proof.Side
		secondOrder          bool
		text                 string
		infeasible, feasible string
		candidate            []float64
	}{
		"Y is definite":       {proof.Y, matrix, "1;1;2;0;0 1 1 1 -1;0 1 2 2 -%s;0 1 1 2 1", "0", "1", []float64{1, 1.000001, 1.000001, 1}},
		"Y is in its cone":    {proof.Y, cone, "1;1;-2;0;0 1 1 1 -1;0 1 2 2 %s", "3", "1", []float64{1, 1.000001}},
		"F_0•Y stays above 0": {proof.Y, matrix, "1;1;-2;0;0 1 1 1 1;0 1 2 2 -%s;1 1 1 1 1;1 1 2 2 -1", "0.9", "1", []float64{1.001, 1}},
		"the first equation":  {proof.Y, matrix, "2;1;-2;0 0;0 1 1 1 1;1 1 1 1 %s;1 1 2 2 -1;2 1 1 1 1;2 1 2 2 -1", "1", above, ones},
		"the last equation":   {proof.Y, matrix, "2;1;-2;0 0;0 1 1 1 1;1 1 1 1 1;1 1 2 2 -1;2 1 1 1 %s;2 1 2 2 -1", "1", above, ones},

		"X is definite":       {proof.X, matrix, "1;1;2;-1;1 1 1 1 1;1 1 2 2 1;1 1 1 2 %s", "0.5", "2", ones},
		"so is a later block": {proof.X, matrix, "1;2;1 2;-1;1 1 1 1 1;1 2 1 1 1;1 2 2 2 1;1 2 1 2 %s", "0.5", "2", ones},
		"so is a scalar":      {proof.X, matrix, "2;1;-2;-1 0;1 1 1 1 1;2 1 1 1 -%s;1 1 2 2 -1;2 1 2 2 1", "0.5", "2", []float64{3, 3}},
		"c·x stays below 0":   {proof.X, matrix, "2;1;-3;%s -1;1 1 1 1 1;2 1 1 1 -1;1 1 2 2 -1;2 1 2 2 1;1 1 3 3 1", "0.9", "1", []float64{1, 1 + 1e-9}},
		"an earlier column":   {proof.X, matrix, "1;1;2;-1;1 1 1 1 1;1 1 1 2 %[1]s;1 1 2 2 %[1]s", "1", above, ones},
		"a later column":      {proof.X, matrix, "1;1;2;-1;1 1 1 1 %s;1 1 2 2 4", "1;1 1 1 2 2", above + ";1 1 1 2 2.0000000000000000000000002", ones},
		"a row's own column":  {proof.X, matrix, "1;1;2;-1;1 1 1 1 1;1 1 1 2 1;1 1 2 2 %s", "1", below, ones},
		"another tied column": {proof.X, matrix, "1;1;3;-1;1 1 1 1 1;1 1 2 3 %s", "0", "1e-30", ones},
		"a zero scalar":       {proof.X, matrix, "1;1;-2;-1;1 1 1 1 1;1 1 2 2 %s", "0", "-1e-400", ones},
		"X is in its cone":    {proof.X, cone, "1;1;-3;-1;1 1 1 1 2;1 1 2 2 1;1 1 3 3 %s", "1", "2", ones},
		"the head at the tip": {proof.X, cone, "1;1;-2;-1;1 1 1 1 %s", "0", "-1e-400", ones},
		"a row at the tip":    {proof.X, cone, "1;1;-2;-1;1 1 2 2 %s", "0", "1e-400", ones},
		"a row on a ray":      {proof.X, cone, "1;1;-3;-1;1 1 1 1 5;1 1 2 2 %s;1 1 3 3 4", "3", "3." + hair, ones},
	} {
		for value, want := range map[string]bool{c.infeasible: true, c.feasible: false} {
			if got := provesFrom(t, fmt.Sprintf(c.text, value), c.secondOrder, c.side, c.candidate...); got != want {
				t.Errorf("%s, with %s: proven %v", name, value, got)
			}
		}
	}
}

func TestACandidateThatIsNotFiniteProvesNothing(t *testing.T) {
	for _, side := range []proof.Side{proof.Y, proof.X} {
		if provesFrom(t, "1;1;-1;-1;0 1 1 1 1;1 1 1 1 1", false, side, math.Inf(1)) {
			t.Errorf("side %d is proven infeasible", side)
		}
	}
}

// The equations of this face outgrow their budget before the last row, which is the one that fails.
func TestAFaceThatIsLeftUnfinishedProvesNothing(t *testing.T) {
	const half = 50
	text := []byte("1;1;100;-1;1 1 100 100 49.9999999999999999999999999")
	for i := 1; i <= half; i++ {
		text = fmt.Appendf(text, ";1 1 %d %d 10000", i, i)
		for j := half + 1; j <= 2*half; j++ {
			text = fmt.Appendf(text, ";1 1 %d %d 100", i, j)
			if half+i <= j && i < half {
				text = fmt.Appendf(text, ";1 1 %d %d 50", half+i, j)
			}
		}
	}
	if provesFrom(t, string(text), false, proof.X, 1) {
		t.Error("an indefinite X is taken for a ray")
	}
}

func readSDP(text string) (*sdlcp.Conic, error) {
	problem, err := format.ReadProblem(strings.NewReader(text), "test", textfile.Options{})
	sdp, _ := problem.(*sdlcp.Conic)
	return sdp, err
}

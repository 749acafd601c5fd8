package conic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Every number of the data enters the Lagrangian, so that one wrong digit anywhere would show.
func TestTheLagrangianIsKeptExactly(t *testing.T) {
	inEveryForm(t, func(t *testing.T, r *rand.Rand, m *Model, sdp *sdlcp.SDP, e *Embedding) {
		point := randomPoint(r, 0)
		pushed, err := e.Push(point)
		if err != nil {
			t.Fatal(err)
		}
		got, want := sdpLagrangian(sdp, pushed), lagrangian(m, point, e.Dualised)
		if e.Dualised {
			got.Neg(got)
		}
		if got.Cmp(want) != 0 {
			t.Errorf("the SDP's is %s, and the model's %s", got.FloatString(30), want.FloatString(30))
		}
	})
}

func TestEntriesAreSortedNonzeroAndRounded(t *testing.T) {
	inEveryForm(t, func(t *testing.T, _ *rand.Rand, _ *Model, sdp *sdlcp.SDP, _ *Embedding) {
		for i, f := range sdp.F {
			for k, e := range f {
				exact, block := sdp.Decimals.Exact(e.Decimal, e.Value), sdp.Blocks[e.Block]
				rounded, _ := exact.Float64()
				inBlock := e.Row <= e.Col && int(e.Col) < block.Size && (e.Row == e.Col || !block.IsVector())
				if exact.Sign() == 0 || rounded != e.Value || !inBlock || k > 0 && sdlcp.ComparePositions(f[k-1], e) >= 0 {
					t.Fatalf("entry %d of F_%d is %v, or exactly %v", k, i, e, exact)
				}
			}
		}
	})
}

func TestLiftUndoesPush(t *testing.T) {
	inEveryForm(t, func(t *testing.T, r *rand.Rand, _ *Model, _ *sdlcp.SDP, e *Embedding) {
		for _, bits := range []uint{0, 200} {
			point := randomPoint(r, bits)
			pushed, err := e.Push(point)
			if err != nil {
				t.Fatal(err)
			}
			back := e.Lift(pushed)
			got, want := slices.Concat(slices.Concat(back.X, back.Z, back.S, back.Y)...), slices.Concat(slices.Concat(point.X, point.Z, point.S, point.Y)...)
			if !slices.EqualFunc(got, want, func(a, b number.Number) bool { return rational(a).Cmp(rational(b)) == 0 }) {
				t.Errorf("%v comes back as %v", point, back)
			}
		}
	})
}

func TestPushRefusesAMalformedPoint(t *testing.T) {
	_, e, _ := restate(&Model{Variables: everyCone, Constraints: everyCone}, false)
	for words, spoil := range map[string]func(*Point){
		"z has 0 cones, and the model 12": func(p *Point) { p.Z = nil },
		"s has 1 numbers in cone 9":       func(p *Point) { p.S[9] = p.S[9][:1] },
		"not a finite number":             func(p *Point) { p.Y[0][1] = number.Of(math.Inf(1)) },
	} {
		point := NewPoint(everyCone, everyCone)
		spoil(&point)
		if _, err := e.Push(point); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("error = %v, want %q", err, words)
		}
	}
}

func TestTheSmallerSideIsChosen(t *testing.T) {
	for i, c := range []struct {
		variables, constraints []Cone
		dualised               bool
		m                      int
	}{
		{[]Cone{{Semidefinite, 100}}, []Cone{{Zero, 100}}, true, 100},
		{[]Cone{{Free, 100}}, []Cone{{Semidefinite, 100}}, false, 100},
		{[]Cone{{Free, 5}}, []Cone{{Zero, 3}}, false, 5},
		{[]Cone{{Free, 2}, {SecondOrder, 9}}, []Cone{{Zero, 8}, {Nonnegative, 2}}, true, 10},
		{nil, nil, false, 0},
	} {
		sdp, e, err := Restate(&Model{Variables: c.variables, Constraints: c.constraints})
		if err != nil || e.Dualised != c.dualised || sdp.M() != c.m || sdp.N() == 0 {
			t.Errorf("case %d gives %+v (%v)", i, e, err)
		}
	}
}

func TestWhatIsTooLargeIsRefused(t *testing.T) {
	huge, rotated := Value{Float: math.MaxFloat64}, []Cone{{Rotated, 3}}
	for words, m := range map[string]*Model{
		"120000 rows in one real matrix":                   {Variables: []Cone{{Hermitian, 60_000}}},
		"the limit is " + strconv.Itoa(sdlcp.MaxVariables): {Variables: []Cone{{Semidefinite, 20_000}}, Constraints: []Cone{{Semidefinite, 20_000}}},
		"too large for double precision":                   {Constraints: rotated, Constant: []Term{{Place{0, 0, 0}, huge}, {Place{0, 1, 1}, huge}}},
	} {
		if _, _, err := Restate(m); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("error = %v, want %q", err, words)
		}
	}
}

func TestAnSDPSurvivesTheTripThroughAModel(t *testing.T) {
	texts := func(p *sdlcp.SDP) (all []string) {
		for i, f := range p.F {
			for _, e := range f {
				all = append(all, fmt.Sprint(i, e.Block, e.Row, e.Col, p.Decimals.Exact(e.Decimal, e.Value)))
			}
		}
		for i, cost := range p.Cost {
			all = append(all, p.Decimals.Exact(p.CostDecimals[i], cost).String())
		}
		return append(all, fmt.Sprint(p.Blocks, p.Decimals.Exact(p.OffsetDecimal, p.Offset)))
	}
	inEveryForm(t, func(t *testing.T, _ *rand.Rand, _ *Model, sdp *sdlcp.SDP, _ *Embedding) {
		back, _, err := Restate(OfSDP(sdp))
		if err != nil || !slices.Equal(texts(back), texts(sdp)) {
			t.Errorf("the SDP changed (%v)", err)
		}
	})
}

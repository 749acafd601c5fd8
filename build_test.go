package sdlcpsolve

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// fileOf spells out every index and exact decimal that the solver will see.
func fileOf(t *testing.T, problem *Problem) string {
	t.Helper()
	var text strings.Builder
	var err error
	switch data := problem.data.(type) {
	case *sdlcp.Conic:
		err = sdpa.WriteSparse(&text, data)
	case *sdlcp.General:
		err = sdpa.WriteGeneral(&text, data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func smallSDP() SDP[float64] {
	return SDP[float64]{
		Blocks: []Block{{Size: 2}, {Cone: Nonnegative, Size: 2}},
		Cost:   []float64{0.1},
		F:      [][]Entry[float64]{{{1, 1, 1, 3}, {0, 1, 0, -2}, {0, 0, 0, 0}}, {{0, 1, 1, 1}, {0, 0, 0, 4}}},
	}
}

const long = "0.12345678901234567890123"

func smallSDLCP() SDLCP[string] {
	return SDLCP[string]{Blocks: []Block{{Size: 1}}, Free: 2, Equations: []Equation[string]{
		{P: []Entry[string]{{Value: "1e-400"}}, Q: []Entry[string]{{Value: "-0.0"}}, R: "0"},
		{Q: []Entry[string]{{Value: "2"}}, B: map[int]string{1: long, 0: "5"}, R: "-" + long},
		{B: map[int]string{0: "0", 1: "1"}, R: "7"},
	}}
}

func TestABuiltProblemIsThatOfItsFileAndIsACopy(t *testing.T) {
	sdp, general := smallSDP(), smallSDLCP()
	built := map[string]*Problem{
		"1\n2\n2 -2\n0.1\n0 1 1 2 -2\n0 2 2 2 3\n1 1 1 1 4\n1 1 2 2 1\n":                                       must(NewSDP(sdp)),
		"3\n2\n1\n1\n0 -" + long + " 7\n1 X 1 1 1 1e-400\n2 Y 1 1 1 2\n2 z 1 5\n2 z 2 " + long + "\n3 z 2 1\n": must(NewSDLCP(general)),
		"1\n1\n1\n" + long + "\n": must(NewSDP(SDP[string]{Blocks: []Block{{Size: 1}}, Cost: []string{long}, F: make([][]Entry[string], 2)})),
		"1\n1\n1\n-2/6\n":         must(NewSDP(SDP[string]{Blocks: []Block{{Size: 1}}, Cost: []string{"-1/3"}, F: make([][]Entry[string], 2)})),
	}
	if !slices.Equal(sdp.F[0], smallSDP().F[0]) {
		t.Errorf("the caller's entries became %v", sdp.F[0])
	}
	sdp.Blocks[0].Size, sdp.Cost[0], sdp.F[1][0].Value = 9, 9, 9
	general.Equations[1].B[0], general.Equations[0].P[0].Value = "9", "9"
	for text, problem := range built {
		problem.Blocks()[0].Size = 9
		if got, want := fileOf(t, problem), fileOf(t, parsed(text)); got != want {
			t.Errorf("built\n%s\nread\n%s", got, want)
		}
	}
	if got := must(NewSDP(smallSDP())).Blocks(); !slices.Equal(got, smallSDP().Blocks) {
		t.Errorf("blocks = %v", got)
	}
}

func TestAMalformedSDPIsRefused(t *testing.T) {
	type sdp = SDP[float64]
	for words, spoil := range map[string]func(*sdp){
		"the number of blocks must be from 1":            func(p *sdp) { p.Blocks = nil },
		"in Blocks[1], Size must be from 1":              func(p *sdp) { p.Blocks[1].Size = -2 },
		"there is no cone 77":                            func(p *sdp) { p.Blocks[0].Cone = 77 },
		"the length of F is 1, but must be 2":            func(p *sdp) { p.F = p.F[:1] },
		"in Cost[0], NaN is not a finite":                func(p *sdp) { p.Cost[0] = math.NaN() },
		"in F[1], entry 1: -Inf is not a finite":         func(p *sdp) { p.F[1][1].Value = math.Inf(-1) },
		"Block must be from 0 to 1, not 2":               func(p *sdp) { p.F[0][0].Block = 2 },
		"Row must be from 0 to 1, not -1":                func(p *sdp) { p.F[0][1].Row = -1 },
		"Col must be from 0 to 1, not 2":                 func(p *sdp) { p.F[0][1].Col = 2 },
		"block 1 is diagonal, so it has no entry (0, 1)": func(p *sdp) { p.F[0][0].Row = 0 },
		"in F[0], (0, 1) of block 0 is given twice":      func(p *sdp) { p.F[0][2].Col = 1 },
		"in F[1], (0, 0) of block 0 is given twice":      func(p *sdp) { p.F[1][0] = p.F[1][1] },
	} {
		p := smallSDP()
		spoil(&p)
		wantError(t, errorOf(NewSDP(p)), ErrInput, words)
	}
}

func TestAMalformedSDLCPIsRefused(t *testing.T) {
	type general = SDLCP[string]
	for words, spoil := range map[string]func(*general){
		"Free must be from 0":                     func(p *general) { p.Free = -1 },
		"number of equations is 3, but must be 2": func(p *general) { p.Free = 1 },
		"but Free is 0":                           func(p *general) { p.Free, p.Equations = 0, p.Equations[2:] },
		"in Equations[0].P, entry 0: Row":         func(p *general) { p.Equations[0].P[0].Row = 1 },
		`in Equations[1].Q, entry 0: "1/0": the`:  func(p *general) { p.Equations[1].Q[0].Value = "1/0" },
		"in Equations[2].B, the index of z":       func(p *general) { p.Equations[2].B[2] = "1" },
		`in Equations[2].B, index 1: "Inf": not`:  func(p *general) { p.Equations[2].B[1] = "Inf" },
		`in Equations[2].R, "": not a decimal`:    func(p *general) { p.Equations[2].R = "" },
		`"1 2": not a decimal`:                    func(p *general) { p.Equations[2].R = "1 2" },
	} {
		p := smallSDLCP()
		spoil(&p)
		wantError(t, errorOf(NewSDLCP(p)), ErrInput, words)
	}
}

func TestAMalformedModelIsRefused(t *testing.T) {
	type model = Conic[float64]
	for words, spoil := range map[string]func(*model){
		"in Variables[0], there is no cone -1":    func(m *model) { m.Variables[0].Cone = -1 },
		"in Constraints[0], Size must be from 2":  func(m *model) { m.Constraints[0].Cone = Rotated },
		"rows in one real matrix":                 func(m *model) { m.Variables[0].Size = sdlcp.MaxDenseOrder },
		"in Cost[0], block 0 is not Hermitian":    func(m *model) { m.Variables[0].Cone = Semidefinite },
		"in Cost[0], an imaginary part must have": func(m *model) { m.Cost[0].Place.Row = 1 },
		"in Cost[2], the place is that of entry 1": func(m *model) {
			m.Cost = append(m.Cost, Term[float64]{Place{Col: 1}, 1}, Term[float64]{Place{Row: 1}, 0})
		},
		"in Constant[0], NaN is not":                     func(m *model) { m.Constant[0].Value = math.NaN() },
		"in Constant[0], block 0 is a vector":            func(m *model) { m.Constraints[0].Size, m.Constant[0].Place.Col = 2, 1 },
		"in Matrix[1].Constraint, there is no block 1":   func(m *model) { m.Matrix[1].Constraint.Block = 1 },
		"in Matrix[1].Variable, Row must be from 0 to 1": func(m *model) { m.Matrix[1].Variable.Row = 2 },
		"in Matrix[1], the place is that of entry 0":     func(m *model) { m.Matrix[1].Variable = Place{} },
		"in Offset, +Inf is not":                         func(m *model) { m.Offset = math.Inf(1) },
	} {
		m := largestEigenvalue()
		spoil(&m)
		wantError(t, errorOf(NewConic(m)), ErrInput, words)
	}
	wantError(t, errorOf(NewSDP(SDP[float64]{Blocks: []Block{{Cone: SecondOrder, Size: 3}}})), ErrInput, "only NewConic takes a second-order cone")
}

func TestTheLimitsAreTheReaders(t *testing.T) {
	for _, c := range []struct {
		blocks []Block
		cost   string
		valid  bool
	}{
		{[]Block{{Size: sdlcp.MaxDenseOrder}}, "1", true},
		{[]Block{{Size: sdlcp.MaxDenseOrder + 1}}, "1", false},
		{[]Block{{Cone: Nonnegative, Size: sdlcp.MaxOrder}}, "1", true},
		{[]Block{{Cone: Nonnegative, Size: sdlcp.MaxOrder}, {Size: 1}}, "1", false},
		{[]Block{{Size: 1}}, "0." + strings.Repeat("1", sdlcp.MaxNumberBytes-2), true},
		{[]Block{{Size: 1}}, "0." + strings.Repeat("1", sdlcp.MaxNumberBytes-1), false},
		{[]Block{{Size: 1}}, "1e-100000", true},
		{[]Block{{Size: 1}}, "1e-100002", false},
		{[]Block{{Size: 1}}, "1e308", true},
		{[]Block{{Size: 1}}, "1e309", false},
	} {
		text := fmt.Sprintln("1\n", len(c.blocks))
		for _, b := range c.blocks {
			text += fmt.Sprint(map[Cone]string{Semidefinite: " ", Nonnegative: " -"}[b.Cone], b.Size)
		}
		_, readErr := ReadProblem(strings.NewReader(text+"\n"+c.cost+"\n"), "text", ReadOptions{})
		_, buildErr := NewSDP(SDP[string]{Blocks: c.blocks, Cost: []string{c.cost}, F: make([][]Entry[string], 2)})
		if (readErr == nil) != c.valid || (buildErr == nil) != c.valid {
			t.Errorf("%v, %.20s: reading gives %v, and building %v", c.blocks, c.cost, readErr, buildErr)
		}
	}
	// Problems of these sizes are too large to try, but the reader names its limit.
	for header, limit := range map[string]int{"2000000000\n": sdlcp.MaxVariables, "1\n2000000000\n": sdlcp.MaxBlocks} {
		_, err := ReadProblem(strings.NewReader(header), "text", ReadOptions{})
		if !strings.Contains(fmt.Sprint(err), fmt.Sprintf(" to %d,", limit)) {
			t.Errorf("error = %v, want the limit %d", err, limit)
		}
	}
}

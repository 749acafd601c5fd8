package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type deaf struct{}

func (deaf) Start(solver.Setup)      {}
func (deaf) Iteration(solver.Record) {}

func drawn(t *testing.T, f Figure, format Format) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestTraceKeepsNamesAsText(t *testing.T) {
	trace := &Trace{Observer: deaf{}}
	trace.Start(solver.Setup{Options: solver.Options{Method: solver.AHO, Order: 4, ThetaStar: 0.1}})
	trace.Iteration(solver.Record{Iteration: 1, Log10Theta: -2, ObservedOrder: math.NaN(), PrimalObjective: number.Of(1)})
	trace.Iteration(solver.Record{Iteration: 2, Log10Theta: -3000, Switched: true, AlphaCorrector: math.Inf(1)})
	figure := trace.Figure("<script>&", solver.Optimal)

	svg := drawn(t, figure, SVG)
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &parsed); err != nil || strings.Contains(svg.String(), "NaN") {
		t.Fatalf("%v in\n%s", err, svg)
	}
	for _, want := range []string{"<script>&: aho order 4, optimal", "1e-3000", "θ ≤ θ* = 0.1", "gap"} {
		if !slices.Contains(parsed.Texts, want) {
			t.Errorf("no %q in %q", want, parsed.Texts)
		}
	}
}

func TestEmptyFiguresAreDrawn(t *testing.T) {
	for _, figure := range []Figure{new(Trace).Figure("p", solver.TimeLimit), Compare(nil, nil)} {
		if _, err := png.Decode(drawn(t, figure, PNG)); err != nil {
			t.Error(err)
		}
	}
}

func TestProfile(t *testing.T) {
	figure := Compare([]string{"a", "b"}, []Run{
		{Problem: "p", Variant: 0, Solved: true, Seconds: 1}, {Problem: "p", Variant: 1, Solved: true, Seconds: 4},
		{Problem: "q", Variant: 0, Solved: false, Seconds: 1}, {Problem: "q", Variant: 1, Solved: true, Seconds: 9},
	})
	for i, want := range [][]point{{{0, 0}, {0, 0.5}, {2, 0.5}}, {{0, 0}, {0, 0.5}, {2, 0.5}, {2, 1}}} {
		if got := slices.Compact(figure.charts[0].series[i].curves[0]); !slices.Equal(got, want) {
			t.Errorf("variant %d: %v, want %v", i, got, want)
		}
	}
}

package sdlcp_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

func TestASolutionOwnsItsNumbersAndRoundTrips(t *testing.T) {
	checkSolutions(t, linalg.Float64(kernel.Default()))
	checkSolutions(t, doubledouble.New(kernel.Default()))
	checkSolutions(t, bigfloat.New(256))
}

// filledPoint returns a point whose numbers use more bits than float64 has, where T allows, and its nonzero entries in order.
func filledPoint[T any](e *linalg.Engine[T], rng *rand.Rand) (p sdlcp.Point[T], X, Y []sdlcp.EntryOf[number.Number]) {
	problem := scattered(rng)
	p = sdlcp.NewPoint[T](sdlcp.NewLayout(problem.Blocks, problem.F), 3)
	random := func() T { return e.Import(e.Export(e.Div(e.From(rng.NormFloat64()), e.From(3)))) }
	fill := func(all []T) (entries []sdlcp.EntryOf[number.Number]) {
		for _, entry := range sdlcp.AllEntries[number.Number](problem.Blocks) {
			if at := p.Offset(entry.Block, entry.Row, entry.Col); at >= 0 && rng.IntN(4) > 0 {
				all[at] = random()
				all[p.Offset(entry.Block, entry.Col, entry.Row)] = all[at]
				entry.Value = e.Export(all[at])
				entries = append(entries, entry)
			}
		}
		return entries
	}
	p.Variables[0], p.Variables[2] = random(), random()
	return p, fill(p.X), fill(p.Y)
}

func checkSolutions[T any](t *testing.T, a linalg.Arithmetic[T]) {
	t.Run(a.Name(), func(t *testing.T) {
		e := newEngine(t, a)
		same := func(x, y T) bool { return e.IsZero([]T{e.Sub(x, y)}) }
		sameEntry := func(x, y sdlcp.EntryOf[number.Number]) bool {
			return x.Block == y.Block && x.Row == y.Row && x.Col == y.Col && x.Value.Sub(y.Value).IsZero()
		}
		for seed := range uint64(10) {
			p, X, Y := filledPoint(e, rand.New(rand.NewPCG(seed, 3)))
			s, before := p.Solution(e), slices.Concat(p.Variables, p.X, p.Y)
			for _, part := range [][]T{p.Variables, p.X, p.Y} {
				e.Scale(part, e.From(-7), part)
			}
			// A reader that stops early must not disturb the next.
			for entry := range s.X {
				if !sameEntry(entry, X[0]) {
					t.Fatalf("seed %d: the first entry is %v, want %v", seed, entry, X[0])
				}
				break
			}
			if !slices.EqualFunc(slices.Collect(s.X), X, sameEntry) || !slices.EqualFunc(slices.Collect(s.Y), Y, sameEntry) {
				t.Fatalf("seed %d: the solution has not the nonzero entries that the point had, in order", seed)
			}
			back := sdlcp.Gather(e, p.Layout, s)
			if !slices.EqualFunc(slices.Concat(back.Variables, back.X, back.Y), before, same) {
				t.Fatalf("seed %d: the point changed on the way", seed)
			}
		}
	})
}

func TestGatherLeavesOutWhatTheLayoutHoldsToBeZero(t *testing.T) {
	e := newEngine(t, linalg.Float64(kernel.Default()))
	l := sdlcp.NewLayout(sdptest.Blocks(3), []sdlcp.Sparse{{{Row: 0, Col: 2}}})
	entries := slices.Values([]sdlcp.EntryOf[number.Number]{
		{Row: 0, Col: 1, Value: number.Of(9)}, {Row: 0, Col: 2, Value: number.Of(2)}, {Row: 1, Col: 1, Value: number.Of(5)}, {Row: 1, Col: 2, Value: number.Of(9)},
	})
	p := sdlcp.Gather(e, l, sdlcp.Solution{X: entries, Y: entries})
	if got, want := fmt.Sprint(p.X, p.Y), "[5 0 2 2 0] [5 0 2 2 0]"; got != want {
		t.Errorf("X and Y are %s, want %s", got, want)
	}
}

package sdpa

import (
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func stream(entries ...sdlcp.Entry) iter.Seq[sdlcp.EntryOf[number.Number]] {
	var all []sdlcp.EntryOf[number.Number]
	for _, e := range entries {
		all = append(all, sdlcp.EntryOf[number.Number]{Block: e.Block, Row: e.Row, Col: e.Col, Value: number.Of(e.Value)})
	}
	return slices.Values(all)
}

func TestWriteSolution(t *testing.T) {
	x := stream(at(1, 1, 2, 1.0/3), at(2, 10, 10, 5e-324))
	y := stream(at(1, 2, 2, 4))
	for want, solution := range map[string]sdlcp.Solution{
		"1e-01 -2.5e+03 \n1 1 1 2 3.333333333333333e-01 \n1 2 10 10 5e-324 \n2 1 2 2 4e+00 \n": {Variables: []number.Number{number.Of(0.1), number.Of(-2500)}, X: x, Y: y},
		"\n2 1 2 2 4e+00 \n": {Y: y},
	} {
		var got strings.Builder
		if err := WriteSolution(&got, solution); err != nil || got.String() != want {
			t.Errorf("wrote %q (%v), want %q", got.String(), err, want)
		}
	}
}

func TestWriteSolutionStopsAtAnError(t *testing.T) {
	endless := func(yield func(sdlcp.EntryOf[number.Number]) bool) {
		for more := true; more; {
			more = yield(sdlcp.EntryOf[number.Number]{Value: number.Of(1)})
		}
	}
	_, closed := io.Pipe()
	if err := closed.Close(); err != nil {
		t.Fatal(err)
	}
	for _, solution := range []sdlcp.Solution{{Variables: []number.Number{number.Of(1)}}, {X: endless, Y: endless}} {
		if err := WriteSolution(closed, solution); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("error %v, want the writer's", err)
		}
	}
}

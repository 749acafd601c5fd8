package report

import (
	"fmt"
	"io"
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func isGeneral(problem sdlcp.Problem) bool {
	_, general := problem.(*sdlcp.General)
	return general
}

// generalErrors picks the four that a general SDLCP has: of the equations, X's cone, Y's cone and X•Y.
func generalErrors(d sdlcp.DIMACS) []number.Number {
	return []number.Number{d[sdlcp.DualEquations], d[sdlcp.PrimalCone], d[sdlcp.DualCone], d[sdlcp.Complementarity]}
}

// Direction shows the direction that proves a subspace not monotone, or only its size if it is long.
func Direction(w io.Writer, direction sdlcp.Solution) {
	// most keeps the cause on the screen.
	const most = 16
	const digits = 6
	var lines []string
	nonzeros := 0
	add := func(value number.Number, place string, indices ...any) {
		nonzeros++
		if nonzeros <= most {
			lines = append(lines, fmt.Sprintf(place, indices...)+" = "+value.Rounded(digits))
		}
	}
	for i, matrix := range []iter.Seq[sdlcp.EntryOf[number.Number]]{direction.X, direction.Y} {
		for e := range matrix {
			add(e.Value, "%c, block %d, (%d, %d)", "XY"[i], e.Block+1, e.Row+1, e.Col+1)
		}
	}
	for j, z := range direction.Variables {
		if !z.IsZero() {
			add(z, "z %d", j+1)
		}
	}
	p := NewPrinter(w)
	if nonzeros > most {
		p.Printf("A direction with %d nonzeros meets the equations with r = 0, and has X•Y < 0.\nsolve --solution writes it to a file.\n", nonzeros)
		return
	}
	p.Printf("This direction meets the equations with r = 0, and has X•Y < 0:\n")
	for _, line := range lines {
		p.Printf("  %s\n", line)
	}
}

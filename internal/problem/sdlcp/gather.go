package sdlcp

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// NewPoint allocates a zero point with m variables.
func NewPoint[T any](l *Layout, m int) Point[T] {
	return Point[T]{Layout: l, Variables: memory.Make[T](m), X: memory.Make[T](l.Size), Y: memory.Make[T](l.Size)}
}

// Gather rounds a solution to the engine's precision. Entries that the layout holds to be zero are left out.
func Gather[T any](e *linalg.Engine[T], l *Layout, s Solution) Point[T] {
	p := NewPoint[T](l, len(s.Variables))
	for i, x := range s.Variables {
		p.Variables[i] = e.Import(x)
	}
	fill := func(all []T, entries iter.Seq[EntryOf[number.Number]]) {
		for entry := range entries {
			if at := l.Offset(entry.Block, entry.Row, entry.Col); at >= 0 {
				all[at] = e.Import(entry.Value)
			}
		}
		Mirror(e, l, all)
	}
	fill(p.X, s.X)
	fill(p.Y, s.Y)
	return p
}

// LayoutWith returns the finest layout that holds both a problem and a solution.
func LayoutWith(problem Problem, s Solution) *Layout {
	j := newJoiner(problem.Structure())
	switch p := problem.(type) {
	case *SDP:
		for _, f := range p.F {
			joinAll(j, f)
		}
	case *General:
		joinAll(j, AllEntries[float64](p.Blocks))
	}
	for _, entries := range []iter.Seq[EntryOf[number.Number]]{s.X, s.Y} {
		for entry := range entries {
			j.join(entry.Block, entry.Row, entry.Col)
		}
	}
	return j.layout()
}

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

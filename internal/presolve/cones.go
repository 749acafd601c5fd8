package presolve

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// The rows of a curved cone are stored like those that stand alone, but are no inequalities.
// So a rule keeps or drops a cone as a whole, and scales all its rows alike.

// vectorRows yields the rows that are stored as one number each: those on their own, and those of the cones.
func vectorRows(l *sdlcp.Layout) iter.Seq[sdlcp.LoneRow] {
	return func(yield func(sdlcp.LoneRow) bool) {
		for block, shape := range l.Structure() {
			for row := range int32(shape.Size) {
				where := l.Place(int32(block), row)
				if where.Component == sdlcp.InDiagonal && !yield(sdlcp.LoneRow{Block: int32(block), Row: row, At: int(where.Index)}) {
					return
				}
			}
		}
	}
}

// coneOf returns a curved cone's part of a slice in the layout.
func coneOf[E any](l *sdlcp.Layout, block int32, all []E) []E {
	return all[l.Place(block, 0).Index:][:l.Structure()[block].Size]
}

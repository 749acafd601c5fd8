package chordal

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// A point of the split problem is settled if each entry of X lies in the clique that owns it alone, each entry of Y
// is the same in all the cliques that hold it, and the added variables are zero. Its residuals, objectives, X•Y and the cone
// of its Y are then those of a point of the problem itself. Only X's cone is not that of the blocks.

// Settle adds up the shares of each entry of X, and takes each of Y from its owner.
func Settle[T any](e *linalg.Engine[T], c *Cover, p sdlcp.Point[T]) {
	clear(p.Variables[c.variables:])
	set := func(all []T, at position, value T) {
		all[at.offset(p.Layout)], all[at.mirror().offset(p.Layout)] = value, value
	}
	cliques := slices.Collect(c.cliques)
	for _, k := range cliques {
		for child, parent := range k.links() {
			set(p.X, parent, e.Add(p.X[parent.offset(p.Layout)], p.X[child.offset(p.Layout)]))
			set(p.X, child, e.Zero)
		}
	}
	for _, k := range slices.Backward(cliques) {
		for child, parent := range k.links() {
			set(p.Y, child, p.Y[parent.offset(p.Layout)])
		}
	}
}

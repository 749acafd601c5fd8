package chordal

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// OfOpenBlocks returns a cover of the blocks that are too large to complete and in which a solution has some of Y, or nil if there are none.
// Its pattern is that of the data and the solution together, and l is their layout. Where making that pattern chordal adds an entry, Y counts as zero.
func OfOpenBlocks(p *sdlcp.SDP, s sdlcp.Solution, l *sdlcp.Layout) *Cover {
	forests := map[int]*forest{}
	for _, component := range l.Components {
		block, b := int(component.Block), p.Blocks[component.Block]
		if component.N <= MostCompleted || forests[block] != nil || isEmpty(positionsIn(s.Y, component.Block)) {
			continue
		}
		edges := edgesOf(b.Size, func(yield func(row, col int32) bool) {
			dataPositions(p, int32(block))(yield)
			positionsIn(s.X, int32(block))(yield)
			positionsIn(s.Y, int32(block))(yield)
		})
		forests[block] = newForest(supernodal.InOrder(perfectOrder(b.Size, edges), edges))
		forests[block].merge(isWithin)
	}
	if len(forests) == 0 {
		return nil
	}
	return newCover(p, forests)
}

func positionsIn(entries iter.Seq[entry], block int32) iter.Seq2[int32, int32] {
	return func(yield func(row, col int32) bool) {
		for e := range entries {
			if e.Block > block || e.Block == block && !yield(e.Row, e.Col) {
				return
			}
		}
	}
}

func isEmpty(positions iter.Seq2[int32, int32]) bool {
	for range positions {
		return false
	}
	return true
}

// Spread returns a solution on the cover's pattern as a point of the split problem, with so many variables.
// Each entry goes to the clique that owns it; Settle then copies those of Y to the others.
func (c *Cover) Spread(s sdlcp.Solution, variables int) sdlcp.Solution {
	move := func(entries iter.Seq[entry]) iter.Seq[entry] {
		var all []entry
		for e := range entries {
			all = append(memory.Reserve(all, 1), moved(c, e))
		}
		slices.SortStableFunc(all, func(a, b entry) int { return int(a.Block - b.Block) })
		return slices.Values(all)
	}
	spread := sdlcp.Solution{Variables: memory.Make[number.Number](variables), X: move(s.X), Y: move(s.Y)}
	copy(spread.Variables, s.Variables)
	return spread
}

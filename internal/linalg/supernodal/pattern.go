package supernodal

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// patternFinder finds the supernodes of the head, one after another.
type patternFinder struct {
	*Structure
	cliques, cliquesOf Cliques
	// stamp has, for each column, one more than the first row of the latest node that holds it.
	stamp []int32
	// child and sibling link the nodes that pass their pattern to a row. They count from 1.
	child, sibling []int32
}

// addNode adds the supernode that begins at a row, and returns its end.
func (f *patternFinder) addNode(first int) int {
	from, mark := len(f.columns), int32(first+1)
	f.columns = memory.Reserve(f.columns, len(f.stamp))
	add := func(col int32) bool {
		if f.stamp[col] != mark {
			f.stamp[col] = mark
			f.columns = append(f.columns, col)
		}
		return true
	}
	add(int32(first))
	f.inherited(first, add)
	slices.Sort(f.columns[from:])
	known := func(col int32) bool { return f.stamp[col] == mark }
	end := first + 1
	for end < f.Head && f.isNegative(end) == f.isNegative(first) && known(int32(end)) && f.inherited(end, known) {
		end++
	}
	f.finishNode(first, end, from)
	if rest := f.columns[from+end-first:]; len(rest) > 0 {
		id := int32(len(f.nodes))
		f.sibling[id], f.child[rest[0]] = f.child[rest[0]], id
	}
	return end
}

// inherited visits the columns that cliques and finished nodes give a row, for as long as visit returns true.
func (f *patternFinder) inherited(row int, visit func(col int32) bool) bool {
	own, _ := f.cliquesOf.Row(row)
	for _, c := range own {
		members, _ := f.cliques.Row(int(c))
		for _, i := range members {
			if !visit(f.Rank[i]) {
				return false
			}
		}
	}
	for id := f.child[row]; id != 0; id = f.sibling[id] {
		for _, col := range f.side(f.nodes[id-1]) {
			if !visit(col) {
				return false
			}
		}
	}
	return true
}

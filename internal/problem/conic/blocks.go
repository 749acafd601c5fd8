package conic

import (
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// blockMatrix is X or Y, with room for every entry on and above the diagonal.
type blockMatrix struct {
	blocks []sdlcp.Block
	values []Member
}

type numberEntry = sdlcp.EntryOf[number.Number]

func newBlockMatrix(blocks []sdlcp.Block) blockMatrix {
	return blockMatrix{blocks, zeros(len(blocks), func(i int) int { return ConeOf(blocks[i]).Dimension() })}
}

// zeros returns so many members of the given lengths, in one array.
func zeros(count int, length func(int) int) []Member {
	total := 0
	for i := range count {
		total += length(i)
	}
	members, room := memory.Make[Member](count), memory.Make[number.Number](total)
	for i := range members {
		n := length(i)
		members[i], room = room[:n:n], room[n:]
	}
	return members
}

func gather(blocks []sdlcp.Block, entries iter.Seq[numberEntry]) blockMatrix {
	m := newBlockMatrix(blocks)
	for entry := range entries {
		*m.at(entry.Block, entry.Row, entry.Col) = entry.Value
	}
	return m
}

func (m blockMatrix) at(block, row, col int32) *number.Number {
	return &m.values[block][ConeOf(m.blocks[block]).Rank(Place{block, row, col})]
}

// entries yields the nonzero ones, in order.
func (m blockMatrix) entries(yield func(numberEntry) bool) {
	for entry := range sdlcp.Positions[number.Number](m.blocks) {
		entry.Value = *m.at(entry.Block, entry.Row, entry.Col)
		if !entry.Value.IsZero() && !yield(entry) {
			return
		}
	}
}

// inner returns the product with a column of a site's T.
func (m blockMatrix) inner(s site, c *column) (sum number.Number) {
	for _, to := range c.all() {
		sum = plus(sum, times(*m.at(s.block, to.row, to.col), to.factor))
	}
	return sum
}

// add adds a multiple of such a column.
func (m blockMatrix) add(s site, c *column, multiple number.Number) {
	for _, to := range c.all() {
		entry := m.at(s.block, to.row, to.col)
		*entry = plus(*entry, times(multiple, to.factor))
	}
}

package chordal

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Cover puts cliques in the place of some of a problem's blocks. It holds none of the data.
type Cover struct {
	// parts has one for each block of the problem, and partOf names that of each block that takes their place.
	parts  []part
	partOf []int32
	blocks []sdlcp.Block
	// variables counts the problem's own.
	variables int
}

type part struct {
	// first is the first block that takes its place.
	first int32
	// tree is nil for a block that stays whole.
	tree *tree
}

func newCover(p *sdlcp.Conic, forests map[int]*forest) *Cover {
	c := &Cover{parts: memory.Make[part](len(p.Blocks)), variables: p.M()}
	add := func(block int, b sdlcp.Block) {
		c.blocks, c.partOf = append(memory.Reserve(c.blocks, 1), b), append(memory.Reserve(c.partOf, 1), int32(block))
	}
	for block, b := range p.Blocks {
		c.parts[block].first = int32(len(c.blocks))
		if forests[block] == nil {
			add(block, b)
			continue
		}
		c.parts[block].tree = forests[block].tree()
		for _, k := range c.parts[block].tree.cliques {
			add(block, sdlcp.Block{Size: len(k.rows)})
		}
	}
	return c
}

// Count returns the number of cliques.
func (c *Cover) Count() (cliques int) {
	for range c.cliques {
		cliques++
	}
	return cliques
}

// largestOrder returns that of the largest connected part of any block that was split.
func (c *Cover) largestOrder() (n int) {
	for _, p := range c.parts {
		if p.tree != nil {
			n = max(n, p.tree.largest)
		}
	}
	return n
}

// placed is a clique, with its block in the split problem and its parent's.
type placed struct {
	*clique
	block, parentBlock int32
}

func (p part) place(k int) placed {
	c := &p.tree.cliques[k]
	return placed{c, p.first + int32(k), p.first + c.parent}
}

// cliques yields each before its parent.
func (c *Cover) cliques(yield func(placed) bool) {
	for _, p := range c.parts {
		for k := 0; p.tree != nil && k < len(p.tree.cliques); k++ {
			if !yield(p.place(k)) {
				return
			}
		}
	}
}

// position is a place in the upper triangle of a block.
type position struct{ block, row, col int32 }

// links yields the entries that the clique shares with its parent, as they lie in each.
func (k placed) links() iter.Seq2[position, position] {
	return func(yield func(inChild, inParent position) bool) {
		for a := range k.shared {
			for b := a; b < len(k.shared); b++ {
				if !yield(position{k.block, k.shared[a], k.shared[b]}, position{k.parentBlock, k.inParent[a], k.inParent[b]}) {
					return
				}
			}
		}
	}
}

// moved returns an entry of the pattern as it lies in the clique that owns it.
func moved[T any](c *Cover, e sdlcp.EntryOf[T]) sdlcp.EntryOf[T] {
	p := c.parts[e.Block]
	e.Block = p.first
	if p.tree != nil {
		var k int32
		k, e.Row, e.Col = p.tree.locate(e.Row, e.Col)
		e.Block += k
	}
	return e
}

// Split returns the problem on the cliques, which has the same optimum. Each entry of the data goes to the clique that owns it.
// Each entry that a clique shares with its parent adds a variable, which moves X from one to the other, and whose equation makes Y agree.
func (c *Cover) Split(p *sdlcp.Conic) *sdlcp.Conic {
	split := *p
	split.Blocks, split.F = c.blocks, memory.Make[sdlcp.Sparse](len(p.F))
	for i, f := range p.F {
		split.F[i] = memory.Make[sdlcp.Entry](len(f))
		for k, entry := range f {
			split.F[i][k] = moved(c, entry)
		}
		// Within a clique the order holds.
		slices.SortStableFunc(split.F[i], func(a, b sdlcp.Entry) int { return int(a.Block - b.Block) })
	}
	var entries sdlcp.Sparse
	for k := range c.cliques {
		for child, parent := range k.links() {
			entries = append(memory.Reserve(entries, 2),
				sdlcp.Entry{Block: child.block, Row: child.row, Col: child.col, Value: 1}, sdlcp.Entry{Block: parent.block, Row: parent.row, Col: parent.col, Value: -1})
		}
	}
	split.F = slices.AppendSeq(memory.Reserve(split.F, len(entries)/2), slices.Chunk(entries, 2))
	split.Cost = memory.Make[float64](len(split.F) - 1)
	copy(split.Cost, p.Cost)
	return &split
}

package chordal

import (
	"cmp"
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// nearZero stands for a zero on the pattern of a Y that is left open, since a solution lists no zeros.
const nearZero = 1e-300

type entry = sdlcp.EntryOf[number.Number]

// LeavesOpen reports whether Join gives some block's Y on its pattern alone.
func (c *Cover) LeavesOpen() bool { return c.largestOrder() > sdlcp.MostCompleted }

// Join returns a point of the split problem, whose numbers have so many bits, as one of the problem itself.
// X is the sum of its shares. Y is completed anew each time that it is read, a few rows at a time, unless it is to stay open.
func (c *Cover) Join(s sdlcp.Solution, bits precision.Bits, open bool) sdlcp.Solution {
	completed := func(t *tree, entries []entry) iter.Seq[entry] {
		known := t.onPattern(entries)
		if !open && t.largest <= sdlcp.MostCompleted {
			return complete(t, known, bits)
		}
		for i := range known {
			if known[i].Value.IsZero() {
				known[i].Value = number.Of(nearZero)
			}
		}
		return slices.Values(known)
	}
	return sdlcp.Solution{Variables: s.Variables[:c.variables], X: c.byPart(s.X, (*tree).sum), Y: c.byPart(s.Y, completed)}
}

// byPart passes on the entries of the blocks that stayed whole. It replaces those of each tree, whose blocks it counts from its first clique.
func (c *Cover) byPart(entries iter.Seq[entry], join func(*tree, []entry) iter.Seq[entry]) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		var held []entry
		var block int32
		flush := func() bool {
			if len(held) == 0 {
				return true
			}
			for e := range join(c.parts[block].tree, held) {
				e.Block = block
				if !e.Value.IsZero() && !yield(e) {
					return false
				}
			}
			held = nil
			return true
		}
		for e := range entries {
			if c.partOf[e.Block] != block && !flush() {
				return
			}
			block = c.partOf[e.Block]
			if p := c.parts[block]; p.tree != nil {
				e.Block -= p.first
				held = append(held, e)
				continue
			}
			e.Block = block
			if !yield(e) {
				return
			}
		}
		flush()
	}
}

func byPosition(a, b entry) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Col, b.Col)) }

// inBlock returns an entry of a clique as it lies in the whole block.
func (t *tree) inBlock(e entry) entry {
	rows := t.cliques[e.Block].rows
	return entry{Row: rows[e.Row], Col: rows[e.Col], Value: e.Value}
}

func (t *tree) sum(shares []entry) iter.Seq[entry] {
	for i, e := range shares {
		shares[i] = t.inBlock(e)
	}
	slices.SortStableFunc(shares, byPosition)
	sums := shares[:1]
	for _, e := range shares[1:] {
		if last := &sums[len(sums)-1]; byPosition(*last, e) == 0 {
			last.Value = number.Sum(last.Value, e.Value)
		} else {
			sums = append(sums, e)
		}
	}
	return slices.Values(sums)
}

// onPattern returns every entry of the pattern, zeros too, as the clique that owns it has it.
func (t *tree) onPattern(entries []entry) (known []entry) {
	for k, c := range t.cliques {
		for i, row := range c.rows {
			for j := i; j < len(c.rows); j++ {
				e := entry{Block: int32(k), Row: int32(i), Col: int32(j)}
				if len(entries) > 0 && entries[0].Block == e.Block && byPosition(entries[0], e) == 0 {
					e, entries = entries[0], entries[1:]
				}
				if min(t.owner[row], t.owner[c.rows[j]]) == e.Block {
					known = append(known, t.inBlock(e))
				}
			}
		}
	}
	slices.SortFunc(known, byPosition)
	return known
}

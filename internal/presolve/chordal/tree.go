// Package chordal splits a large sparse block into the cliques of a chordal graph that holds its pattern.
//
// On such a pattern, X is semidefinite exactly if it is a sum of semidefinite matrices on the cliques (Agler and others).
// And Y can be completed to a semidefinite matrix exactly if it is semidefinite on each clique (Grone and others).
package chordal

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// none is the parent of a root.
const none = -1

// tree is a block's cliques, each before its parent. Those that hold a row are connected, and the last of them owns it.
type tree struct {
	cliques []clique
	owner   []int32
	// largest is the order of the block's largest connected part.
	largest int
}

type clique struct {
	// rows ascend. own and shared are places in rows: of those that it owns, and of those that its parent has too.
	rows, own, shared []int32
	// root is its last ancestor, or itself.
	parent, root int32
	// inParent has the places of the shared rows in the parent's.
	inParent []int32
}

// locate returns the clique that owns an entry of the pattern, which is the last that holds it, and the entry's place there.
func (t *tree) locate(row, col int32) (k, i, j int32) {
	k = min(t.owner[row], t.owner[col])
	return k, place(t.cliques[k].rows, row), place(t.cliques[k].rows, col)
}

func place(rows []int32, row int32) int32 {
	at, _ := slices.BinarySearch(rows, row)
	return int32(at)
}

// node is a clique while the tree is being made.
type node struct {
	shape
	// columns are its shared rows, by rank of elimination.
	columns []int32
	parent  int32
	// merged tells that it has become part of its parent.
	merged bool
}

// shape is what a clique's cost depends on. links counts the entries that it shares with its children.
type shape struct{ own, shared, links int }

func (s shape) order() int { return s.own + s.shared }

// with returns the shape once a child has become part of it.
func (s shape) with(child shape) shape {
	return shape{s.own + child.own, s.shared, s.links - triangle(child.shared) + child.links}
}

func triangle(n int) int { return n * (n + 1) / 2 }

// forest is the supernodes of an elimination, with the node of each rank.
type forest struct {
	nodes  []node
	nodeOf []int32
	order  []int32
}

func newForest(s *supernodal.Structure) *forest {
	f := &forest{nodeOf: memory.Make[int32](len(s.Order))[:0], order: s.Order}
	for width, side := range s.Nodes {
		for range width {
			f.nodeOf = append(f.nodeOf, int32(len(f.nodes)))
		}
		f.nodes = append(memory.Reserve(f.nodes, 1), node{shape: shape{own: width, shared: len(side)}, columns: side, parent: none})
	}
	for k := range f.nodes {
		if n := &f.nodes[k]; n.shared > 0 {
			n.parent = f.nodeOf[n.columns[0]]
			f.nodes[n.parent].links += triangle(n.shared)
		}
	}
	return f
}

// merge offers each node its children, those that share most first, from the leaves up.
func (f *forest) merge(accepts func(parent, child shape) bool) {
	var children []*node
	for k := range f.nodes {
		if f.nodes[k].parent != none {
			children = append(memory.Reserve(children, 1), &f.nodes[k])
		}
	}
	slices.SortStableFunc(children, func(a, b *node) int { return cmp.Or(cmp.Compare(a.parent, b.parent), cmp.Compare(b.shared, a.shared)) })
	for _, child := range children {
		if parent := &f.nodes[child.parent]; accepts(parent.shape, child.shape) {
			parent.shape, child.merged = parent.with(child.shape), true
		}
	}
}

// isWithin reports whether a child holds all of its parent's rows, so that merging adds nothing to the pattern.
func isWithin(parent, child shape) bool { return child.shared == parent.order() }

// tree makes a clique of each node that is not merged.
func (f *forest) tree() *tree {
	t, cliqueOf := &tree{owner: memory.Make[int32](len(f.order))}, memory.Make[int32](len(f.nodes))
	for k, n := range f.nodes {
		if n.merged {
			continue
		}
		cliqueOf[k] = int32(len(t.cliques))
		rows := memory.Make[int32](n.order())[:0]
		for _, rank := range n.columns {
			rows = append(rows, f.order[rank])
		}
		t.cliques = append(memory.Reserve(t.cliques, 1), clique{rows: rows, parent: none})
	}
	for k, n := range slices.Backward(f.nodes) {
		switch {
		case n.merged:
			cliqueOf[k] = cliqueOf[n.parent]
		case n.parent != none:
			t.cliques[cliqueOf[k]].parent = cliqueOf[n.parent]
		}
	}
	for rank, row := range f.order {
		k := cliqueOf[f.nodeOf[rank]]
		t.owner[row], t.cliques[k].rows = k, append(t.cliques[k].rows, row)
	}
	t.finish()
	return t
}

// finish derives the rest of each clique from its rows, its parent and the owners.
func (t *tree) finish() {
	orders := memory.Make[int](len(t.cliques))
	for k := range slices.Backward(t.cliques) {
		c := &t.cliques[k]
		slices.Sort(c.rows)
		c.root = int32(k)
		if c.parent != none {
			c.root = t.cliques[c.parent].root
		}
		for at, row := range c.rows {
			if t.owner[row] == int32(k) {
				c.own = append(c.own, int32(at))
			} else {
				c.shared, c.inParent = append(c.shared, int32(at)), append(c.inParent, place(t.cliques[c.parent].rows, row))
			}
		}
		orders[c.root] += len(c.own)
		t.largest = max(t.largest, orders[c.root])
	}
}

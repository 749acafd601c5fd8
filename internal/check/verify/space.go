package verify

import (
	"iter"
	"maps"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Point is a point of a problem, laid out for measuring. Its X is s and x, and its Y is y and z.
type Point[T any] struct {
	*space
	Variables, X, Y []T
}

// space is a layout, followed by lists of the entries of the matrices that a layout cannot hold: Hermitian ones, and those
// that are too large. The lists come twice, the second time as their mirror images, so that inner products are dot products.
type space struct {
	*sdlcp.Layout
	// lists has one for each such block, and listed counts their entries.
	lists  map[int32]*list
	listed int
}

type list struct {
	sdlcp.Block
	positions []sdlcp.Position
	at        int
	// open tells that a matrix may be given on a pattern alone: Y of a constraint, and otherwise X.
	open, isConstraint bool
}

// Dense takes a point as it lies, in a layout of its problem's blocks.
func Dense[T any](p sdlcp.Point[T]) Point[T] {
	return Point[T]{&space{Layout: p.Layout}, p.Variables, p.X, p.Y}
}

// Place lays a solution out, in the engine's precision. From the given order on, a real matrix may be left open.
func Place[T any](e *linalg.Engine[T], problem sdlcp.Problem, s sdlcp.Solution, openFrom int) Point[T] {
	return gather(e, newSpace(problem, s, openFrom), s)
}

// newSpace returns the finest one that holds both a problem and a solution.
func newSpace(problem sdlcp.Problem, s sdlcp.Solution, openFrom int) *space {
	p, isConic := problem.(*sdlcp.Conic)
	if !isConic {
		return &space{Layout: sdlcp.NewLayout(problem.Structure(), []sdlcp.Sparse{sdlcp.AllEntries[float64](problem.Structure())})}
	}
	in, blocks := &space{lists: map[int32]*list{}}, slices.Clone(p.Structure())
	for k, b := range blocks {
		if open := b.Cone == sdlcp.Semidefinite && b.Size >= openFrom || b.Cone == sdlcp.Hermitian && 2*b.Size >= openFrom; open || b.Cone == sdlcp.Hermitian {
			in.lists[int32(k)], blocks[k].Size = &list{Block: b, open: open, isConstraint: k < len(p.Blocks)}, 0
		}
	}
	in.Layout = sdlcp.LayoutOf(blocks, func(yield func(sdlcp.Position) bool) {
		for at := range positionsOf(p, s) {
			if blocks[at.Block].Size == 0 {
				l := in.lists[at.Block]
				l.positions = append(memory.Reserve(l.positions, 1), at)
			} else if !yield(at) {
				return
			}
		}
	})
	for _, k := range slices.Sorted(maps.Keys(in.lists)) {
		l := in.lists[k]
		slices.SortFunc(l.positions, sdlcp.Position.Compare)
		l.positions, l.at = slices.Compact(l.positions), in.Size+in.listed
		in.listed += len(l.positions)
	}
	return in
}

// positionsOf yields those that a problem or a solution mentions.
func positionsOf(p *sdlcp.Conic, s sdlcp.Solution) iter.Seq[sdlcp.Position] {
	return func(yield func(sdlcp.Position) bool) {
		for _, entries := range [...]iter.Seq[sdlcp.EntryOf[number.Number]]{s.X, s.Y} {
			for entry := range entries {
				if !yield(entry.Position()) {
					return
				}
			}
		}
		for i, f := range p.F {
			for _, entry := range f {
				if !yield(entry.Position()) {
					return
				}
			}
			if i < len(p.Positions) && !yield(variableAt(p, i)) {
				return
			}
		}
	}
}

// variableAt returns where in a point the variable of Cost[i] lies, if x lies in cones.
func variableAt[T any](p *sdlcp.ConicOf[T], i int) sdlcp.Position {
	at := p.Positions[i]
	at.Block += int32(len(p.Blocks))
	return at
}

func (s *space) length() int { return s.Size + 2*s.listed }

// offset takes a position that the space holds.
func (s *space) offset(at sdlcp.Position) int {
	if s.listed == 0 || s.Structure()[at.Block].Size > 0 {
		return s.Offset(at.Block, at.Row, at.Col)
	}
	l := s.lists[at.Block]
	k, _ := slices.BinarySearchFunc(l.positions, at, sdlcp.Position.Compare)
	return l.at + k
}

// mirror completes a matrix whose positions have been set.
func mirror[T any](e *linalg.Engine[T], s *space, all []T) {
	sdlcp.Mirror(e, s.Layout, all)
	for _, l := range s.lists {
		for k, at := range l.positions {
			all[s.listed+l.at+k] = all[l.at+k]
			if at.Row == at.Col {
				all[s.listed+l.at+k] = e.Zero
			}
		}
	}
}

func newPoint[T any](s *space, variables int) Point[T] {
	return Point[T]{s, memory.Make[T](variables), memory.Make[T](s.length()), memory.Make[T](s.length())}
}

func gather[T any](e *linalg.Engine[T], in *space, s sdlcp.Solution) Point[T] {
	p := newPoint[T](in, len(s.Variables))
	for i, x := range s.Variables {
		p.Variables[i] = e.Import(x)
	}
	fill := func(all []T, entries iter.Seq[sdlcp.EntryOf[number.Number]]) {
		for entry := range entries {
			all[in.offset(entry.Position())] = e.Import(entry.Value)
		}
		mirror(e, in, all)
	}
	fill(p.X, s.X)
	fill(p.Y, s.Y)
	return p
}

// solution is the reverse of gather.
func (p Point[T]) solution(e *linalg.Engine[T]) sdlcp.Solution {
	s := sdlcp.Point[T]{Layout: p.Layout, Variables: p.Variables, X: p.X, Y: p.Y}.Solution(e)
	withLists := func(laidOut iter.Seq[sdlcp.EntryOf[number.Number]], all []T) iter.Seq[sdlcp.EntryOf[number.Number]] {
		entries := slices.Collect(laidOut)
		for _, l := range p.lists {
			for k, at := range l.positions {
				if value := e.Export(all[l.at+k]); !value.IsZero() {
					entries = append(entries, sdlcp.EntryOf[number.Number]{Block: at.Block, Row: at.Row, Col: at.Col, Value: value})
				}
			}
		}
		slices.SortFunc(entries, sdlcp.ComparePositions)
		return slices.Values(entries)
	}
	if p.listed > 0 {
		s.X, s.Y = withLists(s.X, p.X), withLists(s.Y, p.Y)
	}
	return s
}

// conesOf returns the cone of the whole space.
func conesOf[T any](s *space) cone.Product[T] {
	cones := cone.Of[T](s.Layout)
	for _, l := range s.lists {
		listed := &cone.Listed[T]{Block: l.Block, Positions: l.positions, At: l.at, Open: l.open}
		if l.isConstraint {
			listed.Completed = cone.Dual
		}
		cones = append(cones, listed)
	}
	return cones
}

// traceOf returns the sum of the magnitudes on the diagonal.
func traceOf[T any](e *linalg.Engine[T], s *space, a []T) (trace T) {
	for at := range s.Diagonals() {
		trace = e.Add(trace, e.Abs(a[at]))
	}
	for at := s.Size; at < s.Size+s.listed; at++ {
		trace = e.Add(trace, e.Abs(e.Sub(a[at], a[at+s.listed])))
	}
	return trace
}

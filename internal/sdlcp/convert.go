package sdlcp

import (
	"iter"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
)

// Convert rounds a problem's exact decimals to the engine's precision.
func Convert[T any](e *linalg.Engine[T], p *SDP) *SDPOf[T] {
	if same, ok := any(p).(*SDPOf[T]); ok {
		return same
	}
	exact := func(name Decimal, rounded float64) T {
		if name == 0 && rounded == math.Trunc(rounded) && math.Abs(rounded) < 1e15 {
			return e.From(rounded)
		}
		const guardBits = 16
		return e.Import(number.OfBig(p.Decimals.Value(name, rounded, uint(e.Bits()+guardBits))))
	}
	out := &SDPOf[T]{Blocks: p.Blocks, Cost: memory.Make[T](p.M()), F: make([]SparseOf[T], len(p.F))}
	for i, c := range p.Cost {
		var name Decimal
		if i < len(p.CostDecimals) {
			name = p.CostDecimals[i]
		}
		out.Cost[i] = exact(name, c)
	}
	for i, f := range p.F {
		out.F[i] = memory.Make[EntryOf[T]](len(f))
		for k, entry := range f {
			out.F[i][k] = EntryOf[T]{Block: entry.Block, Row: entry.Row, Col: entry.Col}
			if k > 0 && entry.Decimal == 0 && f[k-1].Decimal == 0 && entry.Value == f[k-1].Value {
				out.F[i][k].Value = out.F[i][k-1].Value
			} else {
				out.F[i][k].Value = exact(entry.Decimal, entry.Value)
			}
		}
	}
	return out
}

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

// LayoutWith returns the finest layout that holds both the problem and a solution.
func (p *SDPOf[T]) LayoutWith(s Solution) *Layout {
	l := newJoiner(p.Blocks)
	for _, f := range p.F {
		joinAll(l, f)
	}
	for _, entries := range []iter.Seq[EntryOf[number.Number]]{s.X, s.Y} {
		for entry := range entries {
			l.join(entry.Block, entry.Row, entry.Col)
		}
	}
	return l.layout()
}

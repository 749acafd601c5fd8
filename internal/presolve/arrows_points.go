package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// otherRow returns a row of the component that has t.
func (a arrow) otherRow() int32 {
	if a.hub == 0 {
		return 1
	}
	return 0
}

// appendCones appends what a matrix has in the cones.
func (s *arrows[T]) appendCones(e *linalg.Engine[T], dst, f sdlcp.SparseOf[T], l *sdlcp.Layout) sdlcp.SparseOf[T] {
	terms, half := s.scratch[:0], e.From(0.5)
	for _, entry := range f {
		where := l.Place(entry.Block, entry.Row)
		if where.Component == sdlcp.InDiagonal || s.shapes[where.Component].hub == noHub {
			continue
		}
		a, row, col := s.shapes[where.Component], where.Index, l.Place(entry.Block, entry.Col).Index
		add := func(at int32, value T) {
			terms = append(memory.Reserve(terms, 1), term[T]{keyOf(a.cone, at), value})
		}
		switch {
		case row != col:
			add(a.spoke(row+col-a.hub), entry.Value)
		case row == a.hub && !a.rotated:
			add(0, entry.Value)
		case row == a.hub:
			add(0, e.Mul(half, entry.Value))
			add(1, e.Mul(half, entry.Value))
		case row == a.otherRow() && a.rotated:
			add(0, e.Mul(half, entry.Value))
			add(1, e.Neg(e.Mul(half, entry.Value)))
		}
	}
	s.scratch = terms
	terms = collect(e, terms)
	dst = memory.Reserve(dst, len(terms))
	for _, t := range terms {
		cone, row := pairOf(t.key)
		dst = append(dst, sdlcp.EntryOf[T]{Block: cone, Row: row, Col: row, Value: t.value})
	}
	return dst
}

func (s *arrows[T]) lift(st *stage[T], from sdlcp.Point[T], how lifting[T]) {
	s.restriction.lift(st, from, how)
	for i, a := range s.shapes {
		if a.hub != noHub {
			liftArrow(st.e, a, sdlcp.MatrixOf(&st.layout.Components[i], st.point.Y), coneOf(from.Layout, a.cone, from.Y), st.work)
		}
	}
}

// liftArrow sets a matrix of zeros to one that has the same inner products with arrows as y has with their vectors.
// Those fix its hub's row (σ, w) and the trace τ of the rest, which is made w·wᵀ/σ + δ·I. That is definite if y is inside its cone.
func liftArrow[T any](e *linalg.Engine[T], a arrow, dst linalg.Matrix[T], y, work []T) {
	half, hub, w := e.From(0.5), int(a.hub), work[:dst.Rows]
	sigma := e.Mul(half, y[0])
	if a.rotated {
		sigma = e.Mul(half, e.Add(y[0], y[1]))
	}
	rest, spokes := e.Sub(y[0], sigma), y[a.head():]
	e.Scale(w[:hub], half, spokes[:hub])
	e.Scale(w[hub+1:], half, spokes[hub:])
	w[hub] = sigma
	if e.Less(e.Zero, sigma) {
		for row := range dst.Rows {
			e.Scale(dst.Row(row), e.Div(w[row], sigma), w)
		}
		rest = e.Sub(rest, e.Div(e.Dot(spokes, spokes), e.Mul(e.From(4), sigma)))
	}
	delta := e.Div(rest, e.From(float64(dst.Rows-1)))
	for row := range dst.Rows {
		dst.Set(row, row, e.Add(dst.At(row, row), delta))
		dst.Set(min(row, hub), max(row, hub), w[row])
	}
	e.Mirror(dst)
}

// push takes t to be the mean of its copies.
func (s *arrows[T]) push(st *stage[T], to, from sdlcp.Point[T]) {
	s.restriction.push(st, to, from)
	e, half := st.e, st.e.From(0.5)
	for i, a := range s.shapes {
		if a.hub == noHub {
			continue
		}
		c, hub := &st.layout.Components[i], int(a.hub)
		X, Y, x, y := sdlcp.MatrixOf(c, from.X), sdlcp.MatrixOf(c, from.Y), coneOf(to.Layout, a.cone, to.X), coneOf(to.Layout, a.cone, to.Y)
		var t, trace T
		for row := range c.N {
			if row != hub {
				at := a.spoke(int32(row))
				x[at], y[at] = X.At(hub, row), e.Add(Y.At(hub, row), Y.At(hub, row))
				t, trace = e.Add(t, X.At(row, row)), e.Add(trace, Y.At(row, row))
			}
		}
		t = e.Div(t, e.From(float64(c.N-1)))
		x[0], y[0] = e.Mul(half, e.Add(X.At(hub, hub), t)), e.Add(Y.At(hub, hub), trace)
		if a.rotated {
			x[1], y[1] = e.Mul(half, e.Sub(X.At(hub, hub), t)), e.Sub(Y.At(hub, hub), trace)
		}
	}
}

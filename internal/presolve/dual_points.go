package presolve

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// exchange pairs the entries of one form's X and Y with those of the other's Y and X, outside the equalities.
func (d *dual[T]) exchange(stated, restated sdlcp.Point[T], assign func(stated, restated *T)) {
	for _, at := range d.positions {
		if at.block < d.firstCone {
			continue
		}
		here, there := at.offset(stated.Layout), d.moved(at).offset(restated.Layout)
		if there >= 0 {
			assign(&stated.X[here], &restated.Y[there])
			assign(&stated.Y[here], &restated.X[there])
		}
	}
}

// lift finds x from X's entries at the pivots. Both matrices stay inside their cones.
func (d *dual[T]) lift(s *stage[T], from sdlcp.Point[T], how lifting[T]) {
	e, p := s.e, s.point
	d.exchange(p, from, func(stated, restated *T) { *stated = *restated })
	// The equalities have the first positions, and none is a pivot.
	copy(p.Y[:p.Zero], from.Variables)
	rest := s.work
	copy(rest, p.X)
	s.problem.F[0].AddTo(e, p.Layout, rest, how.constant)
	set := func(i int, x T) {
		p.Variables[i] = x
		s.problem.F[i+1].AddTo(e, p.Layout, rest, e.Neg(x))
	}
	for k, i := range d.unsolved {
		set(i, e.Neg(from.Y[k]))
	}
	for _, v := range d.solved {
		entry := s.problem.F[v.row+1][v.entry]
		set(int(v.row), e.Div(rest[p.Offset(entry.Block, entry.Row, entry.Col)], entry.Value))
	}
	sdlcp.Mirror(e, p.Layout, p.X)
	sdlcp.Mirror(e, p.Layout, p.Y)
}

func (d *dual[T]) push(s *stage[T], to, from sdlcp.Point[T]) {
	d.exchange(from, to, func(stated, restated *T) { *restated = *stated })
	for j, q := range d.free {
		to.Variables[j] = from.Y[d.positions[q].offset(from.Layout)]
	}
	for k, i := range d.unsolved {
		to.Y[k] = s.e.Neg(from.Variables[i])
	}
	sdlcp.Mirror(s.e, to.Layout, to.X)
	sdlcp.Mirror(s.e, to.Layout, to.Y)
}

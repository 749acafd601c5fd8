package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// Every block of order two is an arrow. They are replaced only from leastOfOrderTwo on, where the time
	// saved begins to show, since a cone loses a matrix's indifference to the scales of its two rows.
	leastOfOrderTwo = 100
	// noHub is the hub of a component that is no arrow.
	noHub = -1
)

// arrows replaces connected blocks of one shape with second-order cones:
//
//	[s  uᵀ ]
//	[u  t·I] ⪰ 0   exactly if   ((s + t)/2, (s − t)/2, u) lies in the cone.
//
// The hub, whose row has s and u, may be any row. Where s is t in every F_i, the cone does without its second entry.
type arrows[T any] struct {
	*restriction[T]
	// shapes has one for each component.
	shapes  []arrow
	scratch []term[T]
}

type arrow struct {
	// hub counts within the component.
	hub int32
	// rotated tells that s is not t.
	rotated bool
	// cone is its block in the reduced problem.
	cone int32
}

// head returns the number of the cone's entries before u.
func (a arrow) head() int32 {
	if a.rotated {
		return 2
	}
	return 1
}

// spoke returns the cone's entry for a row of the component, other than the hub.
func (a arrow) spoke(row int32) int32 {
	if row > a.hub {
		row--
	}
	return a.head() + row
}

func (r *Reduction[T]) replaceArrows() {
	e, p, l := r.e, r.Reduced, r.Layout
	s := &arrows[T]{shapes: findHubs(p, l)}
	if !slices.ContainsFunc(s.shapes, func(a arrow) bool { return a.hub != noHub }) {
		return
	}
	s.checkDiagonals(e, p, l)
	dropped := newRowSet(p.Blocks)
	var cones []sdlcp.Block
	for i, a := range s.shapes {
		if a.hub == noHub {
			continue
		}
		c := &l.Components[i]
		s.shapes[i].cone = int32(len(cones))
		cones = append(memory.Reserve(cones, 1), sdlcp.Block{Cone: sdlcp.SecondOrder, Size: int(a.head()) + c.N - 1})
		for _, row := range c.Rows {
			dropped.add(c.Block, row)
		}
	}
	if len(cones) == 0 {
		return
	}
	var reduced *sdlcp.ConicOf[T]
	s.restriction, reduced = dropRows(e, p, allBut(p.M(), nil), dropped)
	if dropped.count == p.N() {
		// The cones take the placeholder's place.
		reduced.Blocks, reduced.F[0] = nil, nil
	}
	for i := range s.shapes {
		s.shapes[i].cone += int32(len(reduced.Blocks))
	}
	reduced.Blocks = append(reduced.Blocks, cones...)
	for i, f := range p.F {
		e.Poll()
		reduced.F[i] = s.appendCones(e, reduced.F[i], f, l)
	}
	r.record(s, reduced, counted(FoundArrows, len(cones)))
}

// findHubs finds for each component the row that all its entries off the diagonal share, if there is one.
func findHubs[T any](p *sdlcp.ConicOf[T], l *sdlcp.Layout) []arrow {
	// Either end of a component's first entry may be its hub, until another rules that out.
	type candidates struct {
		ends [2]int32
		seen bool
	}
	all, open := memory.Make[candidates](len(l.Components)), len(l.Components)
	for i := 0; i < len(p.F) && open > 0; i++ {
		for k := 0; k < len(p.F[i]) && open > 0; k++ {
			entry := &p.F[i][k]
			if entry.Row == entry.Col {
				continue
			}
			c := &all[l.Place(entry.Block, entry.Row).Component]
			if !c.seen {
				c.ends, c.seen = [2]int32{entry.Row, entry.Col}, true
			}
			before := max(c.ends[0], c.ends[1])
			for side, end := range c.ends {
				if end != entry.Row && end != entry.Col {
					c.ends[side] = noHub
				}
			}
			if before != noHub && max(c.ends[0], c.ends[1]) == noHub {
				open--
			}
		}
	}
	shapes, ofOrderTwo := memory.Make[arrow](len(all)), 0
	for i := range l.Components {
		if l.Components[i].N == 2 {
			ofOrderTwo++
		}
	}
	for i, c := range all {
		shapes[i].hub = noHub
		row := max(c.ends[0], c.ends[1])
		if row != noHub && (l.Components[i].N > 2 || ofOrderTwo >= leastOfOrderTwo) {
			shapes[i].hub = l.Place(l.Components[i].Block, row).Index
		}
	}
	return shapes
}

// arrowDiagonal is one matrix's diagonal in one component: s, and t with the number of rows that have it.
type arrowDiagonal[T any] struct {
	s, t  T
	count int
	met   bool
}

// checkDiagonals rules out the components where some F_i is no multiple of I beside the hub, and notes which are rotated.
func (s *arrows[T]) checkDiagonals(e *linalg.Engine[T], p *sdlcp.ConicOf[T], l *sdlcp.Layout) {
	differ := func(a, b T) bool { return e.Less(a, b) || e.Less(b, a) }
	diagonals := memory.Make[arrowDiagonal[T]](len(s.shapes))
	var met []int32
	for _, f := range p.F {
		e.Poll()
		for k := range f {
			where := l.Place(f[k].Block, f[k].Row)
			if f[k].Row != f[k].Col || where.Component == sdlcp.InDiagonal {
				continue
			}
			d := &diagonals[where.Component]
			if !d.met {
				met, d.met = append(met, where.Component), true
			}
			switch {
			case where.Index == s.shapes[where.Component].hub:
				d.s = f[k].Value
			case d.count == 0 || !differ(d.t, f[k].Value):
				d.t, d.count = f[k].Value, d.count+1
			}
		}
		for _, i := range met {
			d, a := diagonals[i], &s.shapes[i]
			if d.count > 0 && d.count < l.Components[i].N-1 {
				a.hub = noHub
			}
			a.rotated, diagonals[i] = a.rotated || differ(d.s, d.t), arrowDiagonal[T]{}
		}
		met = met[:0]
	}
}

package presolve

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// freePrecision is the factor within which the least sufficient size of the free variables is found.
const freePrecision = 3

// face is a facial reduction. If F_i is semidefinite and c_i = 0, then
// F_i•Y = 0 forces F_i·Y = 0: no Y is positive definite, and the path ends in
// rounding errors. Confining Y to F_i's null space restores an interior. X need
// then be semidefinite only on that space, since a large x_i, which costs
// nothing, takes care of the rest.
type face[T any] struct {
	*restriction[T]
	free []freeVariable[T]
	// direction is the free variables' Σ unit·F_i, and trial is scratch space, both for lifting.
	direction, trial []T
	// added is the norm of what the last lift added to X, over 1 plus that of the rest.
	added T
}

type freeVariable[T any] struct {
	index int
	// unit is the x_i that makes the largest diagonal entry of x_i·F_i equal to 1.
	unit T
}

func (r *Reduction[T]) restrictToFace() {
	e, p, gone := r.e, r.Reduced, memory.Make[bool](r.Reduced.M())
	var f face[T]
	var excluded []blockVector[T]
	var scratch []T
	for i := range p.Cost {
		if !e.IsZero(p.Cost[i : i+1]) {
			continue
		}
		e.Poll()
		if span, sign, ok := rangeOf(e, p.Blocks, p.F[i+1], &scratch); ok {
			var largest T
			for k := range p.F[i+1] {
				if entry := &p.F[i+1][k]; entry.Row == entry.Col {
					largest = e.Max(largest, e.Abs(entry.Value))
				}
			}
			excluded = append(excluded, span...)
			f.free = append(f.free, freeVariable[T]{i, e.Div(sign, largest)})
			gone[i] = true
		}
	}
	if len(f.free) > 0 {
		var reduced *sdlcp.ConicOf[T]
		f.restriction, reduced = restrict(e, p, allBut(p.M(), gone), excluded)
		r.record(&f, reduced, counted(ConfinedToFace, len(f.free)))
	}
}

// lift makes the free variables about as small as leaves X + slack·I positive
// definite. Where the optimum is not attained they grow as the slack shrinks,
// and their rounding errors with them.
func (f *face[T]) lift(s *stage[T], from sdlcp.Point[T], how lifting[T]) {
	f.restriction.lift(s, from, how)
	e, p := s.e, s.point
	if f.direction == nil {
		f.direction, f.trial = memory.Make[T](p.Size), memory.Make[T](p.Size)
		for _, v := range f.free {
			s.problem.F[v.index+1].AddTo(e, p.Layout, f.direction, v.unit)
		}
		sdlcp.Mirror(e, p.Layout, f.direction)
	}
	// Beyond high, rounding in X exceeds the slack.
	high := e.Log(e.Div(how.slack, e.Epsilon())) - 0.5*math.Log(float64(s.problem.N()))
	low := min(high-1, e.Log(how.slack))
	for high-low > math.Log(freePrecision) {
		middle := (low + high) / 2
		e.Copy(f.trial, p.X)
		e.Axpy(f.trial, e.Exp(middle), f.direction)
		clear(f.trial[:p.Zero])
		if cone.Of[T](p.Layout).IsWithin(e, cone.Primal, f.trial, s.work, how.slack) {
			high = middle
		} else {
			low = middle
		}
	}
	for _, v := range f.free {
		p.Variables[v.index] = e.Mul(e.Exp(high), v.unit)
	}
	f.added = e.Div(e.Mul(e.Exp(high), e.Norm(f.direction)), e.Add(e.One, e.Norm(p.X)))
	e.Axpy(p.X, e.Exp(high), f.direction)
}

package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// step is what one rule did to a stage's problem.
type step[T any] interface {
	// lift completes the stage's point, whose parts are zero, from a point of the problem that the step made.
	lift(s *stage[T], from sdlcp.Point[T], how lifting[T])
	// push goes the other way: it completes to, whose parts are zero.
	push(s *stage[T], to, from sdlcp.Point[T])
}

// lifting says what kind of point is lifted.
type lifting[T any] struct {
	// constant multiplies F_0 and c: it is 1 for a point, and 0 for a ray.
	constant T
	// slack is how far X may leave its cone.
	slack T
}

// stage is a step with the problem that it was applied to.
type stage[T any] struct {
	e       *linalg.Engine[T]
	problem *sdlcp.ConicOf[T]
	layout  *sdlcp.Layout
	step    step[T]
	// point and work are allocated when first needed.
	point sdlcp.Point[T]
	work  []T
}

func (s *stage[T]) clear() {
	if s.point.Layout == nil {
		s.point, s.work = sdlcp.NewPoint[T](s.layout, s.problem.M()), memory.Make[T](s.layout.Size)
		return
	}
	clear(s.point.Variables)
	clear(s.point.X)
	clear(s.point.Y)
}

// formX sets the point's X to Σ x_i F_i − constant·F_0.
func (s *stage[T]) formX(constant T) {
	e, p := s.e, s.point
	clear(p.X)
	s.problem.F[0].AddTo(e, p.Layout, p.X, e.Neg(constant))
	for i := range p.Variables {
		if !e.IsZero(p.Variables[i : i+1]) {
			s.problem.F[i+1].AddTo(e, p.Layout, p.X, p.Variables[i])
		}
	}
	sdlcp.Mirror(e, p.Layout, p.X)
}

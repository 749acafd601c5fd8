// Package presolve rewrites a problem into one that interior-point methods
// handle better, and carries points of that one back.
package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// maxRounds bounds the passes over the rules. Each rule can open the way for another.
const maxRounds = 10

// Reduction is a problem, what presolve made of it, and the way back.
type Reduction[T any] struct {
	Original, Reduced *sdlcp.SDPOf[T]
	e                 *linalg.Engine[T]
	stages            []*stage[T]
}

// step is what one rule did.
type step[T any] interface {
	// lift completes the stage's point, whose parts are zero, from a point of the problem that the step made.
	// X may leave its cone by the slack.
	lift(e *linalg.Engine[T], s *stage[T], from sdlcp.Point[T], slack T)
}

// stage is a step with the problem that it was applied to.
type stage[T any] struct {
	problem *sdlcp.SDPOf[T]
	step    step[T]
	// point and work are allocated at the first lift.
	point sdlcp.Point[T]
	work  []T
}

// Reduce applies the rules until none finds anything.
func Reduce[T any](e *linalg.Engine[T], problem *sdlcp.SDPOf[T]) *Reduction[T] {
	r := &Reduction[T]{Original: problem, Reduced: problem, e: e}
	for range maxRounds {
		next, step := restrictToFace(e, r.Reduced)
		if step == nil {
			break
		}
		r.stages, r.Reduced = append(r.stages, &stage[T]{problem: r.Reduced, step: step}), next
	}
	return r
}

// coneShare is the share of the tolerance that lifting may spend on X's cone, over all the steps.
const coneShare = 0.45

// Lift carries a point of the reduced problem back to the original. The result holds until the next call.
func (r *Reduction[T]) Lift(p sdlcp.Point[T], tolerance float64) sdlcp.Point[T] {
	e, slack := r.e, coneShare*tolerance*r.Original.Scales(r.e).Constant
	for k := len(r.stages) - 1; k >= 0; k-- {
		s := r.stages[k]
		if s.point.Layout == nil {
			l := sdlcp.NewLayout(s.problem.Blocks, s.problem.F)
			s.point = sdlcp.Point[T]{Layout: l, Variables: memory.Make[T](s.problem.M()), X: memory.Make[T](l.Size), Y: memory.Make[T](l.Size)}
			s.work = memory.Make[T](l.Size)
		} else {
			clear(s.point.Variables)
			clear(s.point.X)
			clear(s.point.Y)
		}
		s.step.lift(e, s, p, e.From(slack/float64(k+1)))
		p = s.point
	}
	return p
}

// formX sets the point's X to Σ x_i F_i − F_0.
func (s *stage[T]) formX(e *linalg.Engine[T]) {
	p := s.point
	clear(p.X)
	s.problem.F[0].AddTo(e, p.Layout, p.X, e.MinusOne)
	for i := range p.Variables {
		if !e.IsZero(p.Variables[i : i+1]) {
			s.problem.F[i+1].AddTo(e, p.Layout, p.X, p.Variables[i])
		}
	}
	sdlcp.Mirror(e, p.Layout, p.X)
}

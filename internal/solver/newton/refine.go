package newton

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

const (
	// refinements bounds the passes that make up for rounding in a direction.
	refinements = 4
	// A reduction's first pass has refinementSteps products to cut the error by refinementFactor.
	refinementSteps, refinementFactor = 30, 1e-3
)

// refinable is a direction whose equations may be off by rounding.
type refinable[T any] interface {
	// misfit returns the norm of that error.
	misfit() T
	// correct solves for the error that misfit last measured, and takes it out of the direction.
	correct(pass int)
}

// refine corrects a direction while its error exceeds the slack, and each pass after the first halves it.
func refine[T any](e *linalg.Engine[T], d refinable[T], slack T) {
	var before T
	for pass := range refinements {
		now := d.misfit()
		if !e.Less(slack, now) || pass > 1 && !e.Less(e.Add(now, now), before) {
			return
		}
		before = now
		d.correct(pass)
	}
}

// completion finishes the directions of a reduction, by some factors of its Schur matrix.
type completion[T any] struct {
	reduction *reduction[T]
	matrix    preconditioned[T]
	krylov    *krylov[T]
	dx        []T
}

// solveByFactors sets dx to what the factors alone make of the excess, and returns the norm of its first half.
func (c *completion[T]) solveByFactors() T {
	copy(c.dx, c.reduction.excess)
	c.matrix.left(c.dx)
	norm := c.reduction.model.Engine.Norm(c.dx)
	c.matrix.right(c.dx)
	return norm
}

// complete takes the whole excess out of the direction.
func (c *completion[T]) complete() {
	c.solveByFactors()
	c.advance()
	c.refine()
}

// advance adds dx, which solves M·dx = excess, to the direction.
func (c *completion[T]) advance() {
	r, e := c.reduction, c.reduction.model.Engine
	// The high orders of a series can be huge. The step then gives them a small weight, so their slack grows with their local norm.
	if growth := e.Div(e.Dot(c.dx, r.excess), e.Dot(r.at.X, r.at.Traces)); e.Less(e.One, growth) {
		r.equations.Slack = e.Mul(r.equations.Slack, e.Sqrt(growth))
	}
	r.advance(c.dx)
}

func (c *completion[T]) refine() { refine(c.reduction.model.Engine, c, c.reduction.equations.Slack) }

func (c *completion[T]) misfit() T { return c.reduction.zero.norm(c.reduction.excess) }

// correct begins with a Krylov solve, for the eigenvalues of M that its factors
// miss. That can take a large dx, with new rounding errors, so the later
// passes use the regularised factors alone, whose corrections stay small.
func (c *completion[T]) correct(pass int) {
	if pass == 0 {
		c.krylov.cut(c.matrix, c.dx, c.reduction.excess, refinementFactor, refinementSteps)
	} else {
		c.solveByFactors()
	}
	c.reduction.advance(c.dx)
}

package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
)

// scaling is what tells search directions apart: the map D that takes S to
// the symmetric dY with H(X·dY) = H(S). Always D(X·Y) = Y and D(I) = X⁻¹.
//
// It works on one block at a time, and holds S in a form of its own, the state.
type scaling[T any] interface {
	schur.BlockScaling[T]
	// prepare inverts X, and reports whether it is positive definite.
	prepare(e *linalg.Engine[T], b *model.Block[T]) bool
	// enter turns S into a state.
	enter(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T])
	// add sets the state to that of dX·Y + beta·S.
	add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T])
	// traces sets dst to the constrained traces of D(S).
	traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T])
	// subtract sets dY to beta·dY − D(S). It overwrites the state.
	subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T])
}

// linearisation is what every scaling knows of the point that it was factored at.
type linearisation[T any] struct {
	at model.Point[T]
	// inverse is X⁻¹, in the full layout.
	inverse, inverseTraces []T
	// work is borrowed scratch space in the full layout, and threads has more for each thread.
	work    []T
	threads []threadScratch[T]
}

type threadScratch[T any] struct {
	sampler       model.Sampler[T]
	square, slots []T
}

func newLinearisation[T any](m *model.Model[T], work []T) *linearisation[T] {
	return &linearisation[T]{inverse: m.NewFull(), inverseTraces: m.NewCoordinates(), work: work, threads: make([]threadScratch[T], m.Engine.Threads())}
}

func (l *linearisation[T]) scratch(e *linalg.Engine[T]) *threadScratch[T] {
	return &l.threads[e.Worker()]
}

// semidefinite is the share of the connected blocks. To save products, begin
// holds D(S) back in the state, which lives in the equations' Cross, until the first advance.
type semidefinite[T any] struct {
	model   *model.Model[T]
	point   *linearisation[T]
	scaling scaling[T]
	// change multiplies by the reduction's change in dX.
	change *model.Operand[T]
	// failed has a flag for each group of blocks.
	failed []bool

	// The arguments of the block jobs. The weights are 1 while the state, and dY, hold something, and otherwise 0.
	equations                                 Equations[T]
	direction                                 Direction[T]
	traces, applyState                        []T
	stateWeight, directionWeight              float64
	factorJob, beginJob, advanceJob, applyJob model.BlockJob[T]
}

func newSemidefinite[T any](m *model.Model[T], point *linearisation[T], s scaling[T], change *model.Operand[T]) *semidefinite[T] {
	c := &semidefinite[T]{model: m, point: point, scaling: s, change: change, failed: make([]bool, m.Groups())}
	c.factorJob, c.beginJob, c.advanceJob, c.applyJob = c.factorBlock, c.beginBlock, c.advanceBlock, c.applyBlock
	return c
}

func (c *semidefinite[T]) factor(at model.Point[T]) bool {
	c.point.at = at
	clear(c.failed)
	c.model.Each(c.factorJob)
	return !slices.Contains(c.failed, true)
}

func (c *semidefinite[T]) factorBlock(e *linalg.Engine[T], b *model.Block[T]) {
	if !c.scaling.prepare(e, b) {
		c.failed[b.Group] = true
		return
	}
	b.Traces(e, b.Coordinates(c.point.inverseTraces), b.Matrix(c.point.inverse))
}

func (c *semidefinite[T]) begin(d Direction[T], equations Equations[T], traces []T) {
	e, first := c.model.Engine, c.model.Diagonal
	c.direction, c.equations, c.traces = d, equations, traces
	c.stateWeight, c.directionWeight = 0, 0
	if equations.HasCross || equations.Residuals.Primal != nil {
		c.stateWeight = 1
	}
	if e.Less(e.Zero, e.Add(e.Abs(equations.Product), e.Abs(equations.Identity))) {
		c.directionWeight = 1
	}
	own := traces[first:]
	clear(own)
	c.model.Each(c.beginJob)
	e.Scale(own, e.MinusOne, own)
	e.Axpy(own, equations.Product, c.point.at.Traces[first:])
	e.Axpy(own, equations.Identity, c.point.inverseTraces[first:])
}

func (c *semidefinite[T]) beginBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state, weight := b.Matrix(c.equations.Cross), 0.0
	if c.equations.HasCross {
		c.scaling.enter(e, b, state)
		weight = 1
	}
	if c.equations.Residuals.Primal != nil {
		c.direction.Operand.Load(e, b)
		c.scaling.add(e, b, state, weight, c.direction.Operand)
	}
	if c.stateWeight != 0 {
		c.scaling.traces(e, b, b.Coordinates(c.traces), state)
	}
	if c.directionWeight != 0 {
		e.Scale(b.Flat(c.direction.Y), c.equations.Product, b.Flat(c.point.at.Y))
		e.Axpy(b.Flat(c.direction.Y), c.equations.Identity, b.Flat(c.point.inverse))
	}
}

func (c *semidefinite[T]) advance(Direction[T], []T) {
	c.model.Each(c.advanceJob)
	c.stateWeight, c.directionWeight = 0, 1
}

func (c *semidefinite[T]) advanceBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state, d := b.Matrix(c.equations.Cross), c.direction
	c.change.Load(e, b)
	c.scaling.add(e, b, state, c.stateWeight, c.change)
	c.scaling.subtract(e, b, b.Matrix(d.Y), c.directionWeight, state)
	b.Traces(e, b.Coordinates(d.Traces), b.Matrix(d.Y))
	d.Operand.Load(e, b)
}

func (c *semidefinite[T]) apply(traces, _, work []T) {
	c.traces, c.applyState = traces, work
	c.model.Each(c.applyJob)
}

func (c *semidefinite[T]) applyBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state := b.Matrix(c.applyState)
	c.change.Load(e, b)
	c.scaling.add(e, b, state, 0, c.change)
	c.scaling.traces(e, b, b.Coordinates(c.traces), state)
}

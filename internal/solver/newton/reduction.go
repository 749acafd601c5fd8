package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// reduction eliminates dX and dY from the equations. With dX = R + Σ dx_j F_j and
//
//	dY = Product·Y + Identity·X⁻¹ − D(Cross + dX·Y),
//
// what is left is M·dx = r, for the Schur matrix M_ij = F_i•D(F_j·Y).
type reduction[T any] struct {
	*iterate[T]
	// change is a dX on its way to being multiplied, and sampled the traces of the result.
	change, sampled []T
	operand         *model.Operand[T]

	// The arguments of the block jobs.
	scaling                        scaling[T]
	equations                      Equations[T]
	direction                      Direction[T]
	applyState                     []T
	stateWeight, directionWeight   float64
	enterJob, applyJob, advanceJob model.BlockJob[T]
}

func newReduction[T any](it *iterate[T]) *reduction[T] {
	m := it.model
	r := &reduction[T]{iterate: it, change: m.NewCoordinates(), sampled: m.NewCoordinates()}
	r.operand = m.NewOperand(r.change)
	r.enterJob, r.applyJob, r.advanceJob = r.enterBlock, r.applyBlock, r.advanceBlock
	return r
}

// begin sets d to the part of the direction that does not depend on dx, less
// the D(·) term, which it holds back in the state. It sets rhs to r.
func (r *reduction[T]) begin(s scaling[T], d Direction[T], equations Equations[T], rhs []T) {
	m, e, primal := r.model, r.model.Engine, equations.Residuals.Primal
	r.scaling, r.direction, r.equations = s, d, equations
	clear(d.Variables)
	clear(r.sampled)
	state := equations.Cross[:m.Diagonal]
	if !equations.HasCross {
		clear(state)
	}
	if clear(d.X); primal != nil {
		copy(d.X, primal)
		e.MulEach(r.sampled[:m.Diagonal], primal, r.Y)
		e.Axpy(state, e.One, r.sampled)
	}
	e.MulEach(r.sampled[:m.Diagonal], state, r.inverse)
	r.stateWeight, r.directionWeight = 0, 0
	if equations.HasCross || primal != nil {
		r.stateWeight = 1
	}
	if e.Less(e.Zero, e.Add(e.Mul(equations.Product, equations.Product), e.Mul(equations.Identity, equations.Identity))) {
		r.directionWeight = 1
	}
	m.Each(r.enterJob)

	e.Scale(r.sampled, e.MinusOne, r.sampled)
	e.Axpy(r.sampled, equations.Product, r.Traces)
	e.Axpy(r.sampled, equations.Identity, r.inverseTraces)
	copy(d.Y[:m.Diagonal], r.sampled)
	r.excess(rhs, r.sampled)
	copy(d.Image, rhs)
}

func (r *reduction[T]) enterBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state, weight := b.Matrix(r.equations.Cross), 0.0
	if r.equations.HasCross {
		r.scaling.enter(e, b, state)
		weight = 1
	}
	if r.equations.Residuals.Primal != nil {
		r.direction.Operand.Load(e, b)
		r.scaling.add(e, b, state, weight, r.direction.Operand)
	}
	if r.stateWeight != 0 {
		r.scaling.traces(e, b, b.Coordinates(r.sampled), state)
	}
	if r.directionWeight != 0 {
		e.Scale(b.Flat(r.direction.Y), r.equations.Product, b.Flat(r.Y))
		e.Axpy(b.Flat(r.direction.Y), r.equations.Identity, b.Flat(r.inverse))
	}
}

// excess sets dst to F_i•dY less what it should be, given the traces of dY.
func (r *reduction[T]) excess(dst, traces []T) {
	r.model.Inner(dst, traces)
	if dual := r.equations.Residuals.Dual; dual != nil {
		r.model.Engine.Axpy(dst, r.model.Engine.MinusOne, dual)
	}
}

// advance adds dx to the direction, whose dX and dY follow by the scaling, and
// sets excess to what M·dx must still account for.
func (r *reduction[T]) advance(s scaling[T], dx, excess []T) {
	m, e, d := r.model, r.model.Engine, r.direction
	r.scaling = s
	m.Combine(r.change, dx)
	e.Axpy(d.Variables, e.One, dx)
	e.Axpy(d.X, e.One, r.change)
	e.MulEach(r.sampled[:m.Diagonal], r.change, r.ratio)
	e.Axpy(d.Y[:m.Diagonal], e.MinusOne, r.sampled)
	copy(d.Traces[:m.Diagonal], d.Y)
	m.Each(r.advanceJob)
	r.stateWeight, r.directionWeight = 0, 1
	r.excess(excess, d.Traces)
}

func (r *reduction[T]) advanceBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state, d := b.Matrix(r.equations.Cross), r.direction
	r.operand.Load(e, b)
	r.scaling.add(e, b, state, r.stateWeight, r.operand)
	r.scaling.subtract(e, b, b.Matrix(d.Y), r.directionWeight, state)
	b.Traces(e, b.Coordinates(d.Traces), b.Matrix(d.Y))
	d.Operand.Load(e, b)
}

// apply sets dst to M·dx without forming M. It overwrites state, in the full layout.
func (r *reduction[T]) apply(s scaling[T], dst, dx, state []T) {
	m := r.model
	r.scaling, r.applyState = s, state
	m.Combine(r.change, dx)
	m.Engine.MulEach(r.sampled[:m.Diagonal], r.change, r.ratio)
	m.Each(r.applyJob)
	m.Inner(dst, r.sampled)
}

func (r *reduction[T]) applyBlock(e *linalg.Engine[T], b *model.Block[T]) {
	state := b.Matrix(r.applyState)
	r.operand.Load(e, b)
	r.scaling.add(e, b, state, 0, r.operand)
	r.scaling.traces(e, b, b.Coordinates(r.sampled), state)
}

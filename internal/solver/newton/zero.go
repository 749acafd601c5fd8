package newton

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"

// zero is the share of the equalities: rows in which X stays 0 and Y is free.
// It cannot eliminate their dY, so η = −dY joins dx among the unknowns, and
// A·dx − δ·η = −R joins the equations. Without the tiny δ, refinement would meet equalities that
// depend on each other only up to rounding, with huge multipliers. The methods take vectors of both parts.
type zero[T any] struct {
	model *model.Model[T]
	// open is R + A·dx − δ·η so far, which the direction's dX leaves out.
	open, damping, damped []T
}

func (z *zero[T]) begin(d Direction[T], traces []T) {
	copy(z.open, d.X)
	clear(d.X[:len(z.open)])
	clear(d.Y[:len(z.open)])
	clear(traces[:len(z.open)])
}

// advance takes its part out of a change in dX.
func (z *zero[T]) advance(d Direction[T], change, unknowns []T) {
	if len(z.open) == 0 {
		return
	}
	e, dY, eta := z.model.Engine, d.Y[:len(z.open)], unknowns[z.model.M:]
	e.Axpy(z.open, e.One, change)
	z.damp(z.open, eta)
	e.Axpy(dY, e.MinusOne, eta)
	copy(d.Traces, dY)
	// The direction's Image is M·dx alone, so the share of η comes out of it.
	e.Scale(change[:len(eta)], e.MinusOne, eta)
	if d.Image != nil {
		e.SparseRowDots(d.Image, 1, z.model.Equalities, change)
	}
	clear(change[:len(eta)])
}

// measure sets its part of the excess.
func (z *zero[T]) measure(excess []T) {
	z.model.Engine.Scale(excess[z.model.M:], z.model.Engine.MinusOne, z.open)
}

// apply sets its part of the traces and of the product.
func (z *zero[T]) apply(product, traces, change, unknowns []T) {
	copy(traces, unknowns[z.model.M:])
	copy(product[z.model.M:], change)
	z.damp(product[z.model.M:], unknowns[z.model.M:])
}

// damp subtracts δ·η.
func (z *zero[T]) damp(dst, eta []T) {
	e := z.model.Engine
	e.MulEach(z.damped, z.damping, eta)
	e.Axpy(dst, e.MinusOne, z.damped)
}

// norm measures an excess in the units of Y's equations.
func (z *zero[T]) norm(excess []T) T {
	m, e := z.model, z.model.Engine
	if len(z.open) == 0 {
		return e.Norm(excess)
	}
	return e.Add(e.Norm(excess[:m.M]), e.Mul(e.From(m.Scales.Cost/m.Scales.Constant), e.Norm(excess[m.M:])))
}

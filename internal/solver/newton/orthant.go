package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// orthant is the share of the rows that stand alone. There every direction has D(s) = s/x.
type orthant[T any] struct {
	e  *linalg.Engine[T]
	at model.Point[T]
	// inverse is 1/x, and ratio is y/x.
	inverse, ratio, product []T
}

func newOrthant[T any](m *model.Model[T]) *orthant[T] {
	return &orthant[T]{e: m.Engine, inverse: memory.Make[T](m.Diagonal), ratio: memory.Make[T](m.Diagonal), product: memory.Make[T](m.Diagonal)}
}

// own returns the orthant's part of a slice in either layout.
func (o *orthant[T]) own(all []T) []T { return all[:len(o.inverse)] }

func (o *orthant[T]) factor(at model.Point[T]) bool {
	o.at = at
	o.e.Reciprocals(o.inverse, o.e.Zero, at.X)
	o.e.MulEach(o.ratio, o.inverse, at.Y)
	return true
}

func (o *orthant[T]) begin(d Direction[T], equations Equations[T], traces []T) {
	e, dY := o.e, o.own(d.Y)
	clear(dY)
	if equations.HasCross {
		copy(dY, equations.Cross)
	}
	if primal := equations.Residuals.Primal; primal != nil {
		e.MulEach(o.product, primal, o.at.Y)
		e.Axpy(dY, e.One, o.product)
	}
	e.MulEach(dY, dY, o.inverse)
	e.Scale(dY, e.MinusOne, dY)
	e.Axpy(dY, equations.Product, o.at.Y)
	e.Axpy(dY, equations.Identity, o.inverse)
	copy(traces, dY)
}

func (o *orthant[T]) advance(d Direction[T], change []T) {
	o.e.MulEach(o.product, change, o.ratio)
	o.e.Axpy(o.own(d.Y), o.e.MinusOne, o.product)
	copy(o.own(d.Traces), d.Y)
}

func (o *orthant[T]) apply(traces, change, _ []T) { o.e.MulEach(o.own(traces), change, o.ratio) }

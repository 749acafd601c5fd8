package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// orthant is the share of the inequalities that stand alone. There every direction has D(s) = s/x.
type orthant[T any] struct {
	e  *linalg.Engine[T]
	at model.Point[T]
	// first is where its rows begin, after the equalities.
	first int
	// inverse is 1/x. ratios has y/x in the orthant's part of the layout.
	inverse, ratios, product []T
}

func newOrthant[T any](m *model.Model[T]) *orthant[T] {
	size := m.Scalar - m.Zero
	return &orthant[T]{e: m.Engine, first: m.Zero, inverse: memory.Make[T](size), ratios: memory.Make[T](m.Scalar), product: memory.Make[T](size)}
}

// own returns the orthant's part of a slice in either layout.
func (o *orthant[T]) own(all []T) []T { return all[o.first:len(o.ratios)] }

func (o *orthant[T]) factor(at model.Point[T]) bool {
	o.at = at
	o.e.Reciprocals(o.inverse, o.e.Zero, o.own(at.X))
	o.e.MulEach(o.own(o.ratios), o.inverse, o.own(at.Y))
	return true
}

func (o *orthant[T]) begin(d Direction[T], equations Equations[T], traces []T) {
	e, dY := o.e, o.own(d.Y)
	clear(dY)
	if equations.HasCross {
		copy(dY, o.own(equations.Cross))
	}
	if primal := equations.Residuals.Primal; primal != nil {
		e.MulEach(o.product, o.own(primal), o.own(o.at.Y))
		e.Axpy(dY, e.One, o.product)
	}
	e.MulEach(dY, dY, o.inverse)
	e.Scale(dY, e.MinusOne, dY)
	e.Axpy(dY, equations.Product, o.own(o.at.Y))
	e.Axpy(dY, equations.Identity, o.inverse)
	copy(o.own(traces), dY)
}

func (o *orthant[T]) advance(d Direction[T], change []T) {
	o.e.MulEach(o.product, o.own(change), o.own(o.ratios))
	o.e.Axpy(o.own(d.Y), o.e.MinusOne, o.product)
	copy(o.own(d.Traces), o.own(d.Y))
}

func (o *orthant[T]) apply(traces, change, _ []T) {
	o.e.MulEach(o.own(traces), o.own(change), o.own(o.ratios))
}

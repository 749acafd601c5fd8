package cone

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// nonnegative is the inequalities that stand alone. Their product is taken entry by entry, so all directions agree.
type nonnegative[T any] struct {
	linear[T]
	scratch []T
}

// Start implements Barrier.
func (c *nonnegative[T]) Start(e *linalg.Engine[T], identity []T) int {
	for i := range c.own(identity) {
		c.own(identity)[i] = e.One
	}
	return c.end - c.begin
}

func (c *nonnegative[T]) product(e *linalg.Engine[T], x, y []T) []T {
	product := memory.Grow(&c.scratch, c.end-c.begin)
	e.MulEach(product, c.own(x), c.own(y))
	return product
}

// Centrality implements Barrier.
func (c *nonnegative[T]) Centrality(e *linalg.Engine[T], x, y []T, mu T) float64 {
	if !e.Less(e.Zero, e.Least(c.own(x))) {
		return math.Inf(-1)
	}
	return e.Float(e.Div(e.Least(c.product(e, x, y)), mu))
}

// ProductCentrality implements Jordan.
func (c *nonnegative[T]) ProductCentrality(e *linalg.Engine[T], x, y []T, mu T) float64 {
	return c.Centrality(e, x, y, mu)
}

// AddProduct implements Jordan.
func (c *nonnegative[T]) AddProduct(e *linalg.Engine[T], dst, x, y []T) {
	e.Axpy(c.own(dst), e.One, c.product(e, x, y))
}

// Project implements Projector.
func (c *nonnegative[T]) Project(e *linalg.Engine[T], x, v []T) {
	for i := c.begin; i < c.end; i++ {
		x[i] = e.Zero
		if e.Less(e.Zero, v[i]) {
			x[i] = v[i]
		}
	}
}

// Linearise implements Barrier.
func (c *nonnegative[T]) Linearise(e *linalg.Engine[T]) Linearisation[T] {
	return &ratios[T]{nonnegative: c, e: e, inverse: memory.Make[T](c.end - c.begin), ratio: memory.Make[T](c.end - c.begin)}
}

// LineariseProduct implements Jordan.
func (c *nonnegative[T]) LineariseProduct(e *linalg.Engine[T]) Linearisation[T] {
	return c.Linearise(e)
}

// ratios is the linearisation with H = y/x.
type ratios[T any] struct {
	*nonnegative[T]
	e                 *linalg.Engine[T]
	y, inverse, ratio []T
}

func (r *ratios[T]) Factor(x, y []T) bool {
	r.y = r.own(y)
	r.e.Reciprocals(r.inverse, r.e.Zero, r.own(x))
	r.e.MulEach(r.ratio, r.inverse, r.y)
	return true
}

func (r *ratios[T]) Remainder(dst []T, k int, x, y linalg.Matrix[T]) {
	clear(r.own(dst))
	for i := 1; i < k; i++ {
		r.AddProduct(r.e, dst, x.Row(i), y.Row(k-i))
	}
}

func (r *ratios[T]) Offset(dy []T, ofY, ofCentre T, remainder []T) {
	e := r.e
	e.Scale(r.own(dy), ofY, r.y)
	e.Axpy(r.own(dy), ofCentre, r.inverse)
	if remainder != nil {
		e.MulEach(r.own(remainder), r.own(remainder), r.inverse)
		e.Axpy(r.own(dy), e.MinusOne, r.own(remainder))
	}
}

func (r *ratios[T]) Apply(dst, dx []T)     { r.e.MulEach(r.own(dst), r.own(dx), r.ratio) }
func (r *ratios[T]) Describe(h Hessian[T]) { copy(r.own(h.Diagonal), r.ratio) }

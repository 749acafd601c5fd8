package cone

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// secondOrder is the cones v_0 ≥ ‖v_1‖. A member has the eigenvalues v_0 ± ‖v_1‖, and det v is their product.
//
// Each cone has a weight w, which is the number of cones of size 3 that would hold its tail, and its central path is x∘y = (w·μ, 0).
// With the weight 1, all the other rows would press the path against a wide cone's boundary, whose curvature then keeps every step short.
type secondOrder[T any] struct {
	span
	// each is scratch space with a number for each cone, and rows with one for each row.
	each [3][]T
	rows []T
}

func (c *secondOrder[T]) own(all []T) []T   { return all[c.begin:c.end] }
func (c *secondOrder[T]) weight(k int) int  { return int(c.segments[k+1]-c.segments[k]) / 2 }
func (c *secondOrder[T]) scratch(i int) []T { return memory.Grow(&c.each[i], c.segments.Count()) }

// Violation implements Cone.
func (c *secondOrder[T]) Violation(e *linalg.Engine[T], _ Side, a, work []T, _ T) (worst T) {
	v, squares := c.own(a), c.own(work)[:c.segments.Count()]
	e.SegmentDots(squares, c.segments, 0, 1, v, v)
	for k, square := range squares {
		at, norm := c.segments[k], e.Sqrt(square)
		worst = worse(e, worst, e.Add(e.Sub(norm, v[at]), e.Mul(rounding(e, int(c.segments[k+1]-at)), norm)))
	}
	return worst
}

// Start implements Barrier.
func (c *secondOrder[T]) Start(e *linalg.Engine[T], identity []T) (degree int) {
	for k := range c.segments.Count() {
		c.own(identity)[c.segments[k]] = e.Sqrt(e.From(float64(c.weight(k))))
		degree += c.weight(k)
	}
	return degree
}

// determinants returns those of x, or nil if x lies outside.
func (c *secondOrder[T]) determinants(e *linalg.Engine[T], x []T) []T {
	// With a positive determinant, x lies in the cone or in its negative.
	det := c.scratch(0)
	for k := range det {
		det[k] = x[c.segments[k]]
	}
	if !e.Less(e.Zero, e.Least(det)) {
		return nil
	}
	e.SegmentDots(det, c.segments, 1, -1, x, x)
	if !e.Less(e.Zero, e.Least(det)) {
		return nil
	}
	return det
}

// Centrality implements Barrier, by the eigenvalues of (W·x)∘(W⁻¹·y). They have the mean xᵀy and the product det x·det y.
func (c *secondOrder[T]) Centrality(e *linalg.Engine[T], x, y []T, mu T) float64 {
	x, y = c.own(x), c.own(y)
	detX, means, products, unit := c.determinants(e, x), c.scratch(1), c.scratch(2), e.Div(e.One, mu)
	if detX == nil {
		return math.Inf(-1)
	}
	e.SegmentDots(means, c.segments, 1, 1, x, y)
	e.SegmentDots(products, c.segments, 1, -1, y, y)
	e.Scale(means, unit, means)
	e.Scale(products, unit, products)
	e.MulEach(products, products, detX)
	e.Scale(products, unit, products)
	least := math.Inf(1)
	for k := range means {
		weight := float64(c.weight(k))
		mean, product := e.Float(means[k])/weight, e.Float(products[k])/(weight*weight)
		if spread := math.Sqrt(max(0, mean*mean-product)); mean > 0 {
			least = min(least, product/(mean+spread))
		} else {
			least = min(least, mean-spread)
		}
	}
	return least
}

// ProductCentrality implements Jordan.
func (c *secondOrder[T]) ProductCentrality(e *linalg.Engine[T], x, y []T, mu T) float64 {
	if c.determinants(e, c.own(x)) == nil {
		return math.Inf(-1)
	}
	product, squares := memory.Grow(&c.rows, c.end-c.begin), c.scratch(1)
	clear(product)
	e.AddJordanProducts(product, c.segments, c.own(x), c.own(y))
	e.Scale(product, e.Div(e.One, mu), product)
	e.SegmentDots(squares, c.segments, 0, 1, product, product)
	least := math.Inf(1)
	for k, square := range squares {
		least = min(least, (e.Float(product[c.segments[k]])-math.Sqrt(e.Float(square)))/float64(c.weight(k)))
	}
	return least
}

// AddProduct implements Jordan.
func (c *secondOrder[T]) AddProduct(e *linalg.Engine[T], dst, x, y []T) {
	e.AddJordanProducts(c.own(dst), c.segments, c.own(x), c.own(y))
}

// Project implements Projector. It sets a negative eigenvalue to zero.
func (c *secondOrder[T]) Project(e *linalg.Engine[T], x, v []T) {
	x, v = c.own(x), c.own(v)
	squares := c.scratch(0)
	e.SegmentDots(squares, c.segments, 0, 1, v, v)
	for k, square := range squares {
		at, end := c.segments[k], c.segments[k+1]
		switch head, tail := v[at], e.Sqrt(square); {
		case !e.Less(head, tail):
			copy(x[at:end], v[at:])
		case !e.Less(e.Neg(head), tail):
			clear(x[at:end])
		default:
			mean := e.Mul(e.From(0.5), e.Add(head, tail))
			e.Scale(x[at:end], e.Div(mean, tail), v[at:])
			x[at] = mean
		}
	}
}

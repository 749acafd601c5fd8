package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// secondOrderGauge is for the second-order cones, whose members have the eigenvalues v_0 ± ‖v_1‖.
type secondOrderGauge[T any] struct {
	probe *Probe[T]
	form  coneForm[T]
	detX  []T
}

// coneForm returns the least eigenvalue, over mu and the cone's weight, of a form of the cones' products, given det x.
type coneForm[T any] func(detX []T, mu T) float64

func (g *secondOrderGauge[T]) least(mu T, bound float64) float64 {
	m := g.probe.series.model
	e, x := m.Engine, m.InCones(g.probe.Point.X)
	// With a positive determinant, x lies in the cone or in its negative.
	e.SegmentDots(g.detX, m.Cones, 1, 0, x, m.InCones(m.Identity))
	if !e.Less(e.Zero, e.Least(g.detX)) {
		return math.Inf(-1)
	}
	e.SegmentDots(g.detX, m.Cones, 1, -1, x, x)
	if !e.Less(e.Zero, e.Least(g.detX)) {
		return math.Inf(-1)
	}
	if least := g.form(g.detX, mu); least > cone.Hopeless {
		return min(bound, least)
	}
	return math.Inf(-1)
}

// certify has nothing to do: with x inside, either form is positive only if y is inside.
func (*secondOrderGauge[T]) certify() bool { return true }

// scaledProduct is the form (W·x)∘(W⁻¹·y), whose eigenvalues have the mean xᵀy and the product det x·det y.
func scaledProduct[T any](p *Probe[T]) coneForm[T] {
	m := p.series.model
	weights := weightsOf(m)
	means, products := memory.Make[T](m.Cones.Count()), memory.Make[T](m.Cones.Count())
	return func(detX []T, mu T) float64 {
		e, y, unit := m.Engine, m.InCones(p.Point.Y), m.Engine.Div(m.Engine.One, mu)
		e.SegmentDots(means, m.Cones, 1, 1, m.InCones(p.Point.X), y)
		e.SegmentDots(products, m.Cones, 1, -1, y, y)
		e.Scale(means, unit, means)
		e.Scale(products, unit, products)
		e.MulEach(products, products, detX)
		e.Scale(products, unit, products)
		least := math.Inf(1)
		for k := range means {
			mean, product := e.Float(means[k])/weights[k], e.Float(products[k])/(weights[k]*weights[k])
			if spread := math.Sqrt(max(0, mean*mean-product)); mean > 0 {
				least = min(least, product/(mean+spread))
			} else {
				least = min(least, mean-spread)
			}
		}
		return least
	}
}

// jordanProduct is the form x∘y.
func jordanProduct[T any](p *Probe[T]) coneForm[T] {
	m := p.series.model
	weights := weightsOf(m)
	product, squares := memory.Make[T](m.Cones.Length()), memory.Make[T](m.Cones.Count())
	return func(_ []T, mu T) float64 {
		e := m.Engine
		clear(product)
		e.AddJordanProducts(product, m.Cones, m.InCones(p.Point.X), m.InCones(p.Point.Y))
		e.Scale(product, e.Div(e.One, mu), product)
		e.SegmentDots(squares, m.Cones, 0, 1, product, product)
		least := math.Inf(1)
		for k, square := range squares {
			least = min(least, (e.Float(product[m.Cones[k]])-math.Sqrt(e.Float(square)))/weights[k])
		}
		return least
	}
}

func weightsOf[T any](m *model.Model[T]) []float64 {
	weights := memory.Make[float64](len(m.Weights))
	for k, weight := range m.Weights {
		weights[k] = m.Engine.Float(weight)
	}
	return weights
}

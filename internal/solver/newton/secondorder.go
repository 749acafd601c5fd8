package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// secondOrder is the share of the second-order cones, where the product X·Y is x∘y.
type secondOrder[T any] struct {
	model   *model.Model[T]
	nt      *cone.NesterovTodd[T]
	scaling coneScaling[T]
	at      model.Point[T]
	// inverse is the y of the central path at μ = 1.
	inverse, product []T
}

// coneScaling is the map D of a direction on those cones. Its vectors hold their rows alone.
type coneScaling[T any] interface {
	// ofProduct replaces s with D(s).
	ofProduct(at model.Point[T], s []T)
	// ofChange sets dst to D(change∘y).
	ofChange(at model.Point[T], dst, change []T)
}

func newSecondOrder[T any](m *model.Model[T], nt *cone.NesterovTodd[T], scaling coneScaling[T]) *secondOrder[T] {
	return &secondOrder[T]{model: m, nt: nt, scaling: scaling, inverse: memory.Make[T](m.Cones.Length()), product: memory.Make[T](m.Cones.Length())}
}

func (c *secondOrder[T]) factor(at model.Point[T]) bool {
	m := c.model
	c.at = at
	if m.Cones.Count() > 0 && !c.nt.Factor(m.InCones(at.X), m.InCones(at.Y)) {
		return false
	}
	m.Engine.SegmentScale(c.inverse, m.Cones, m.Weights, c.nt.Inverse)
	return true
}

func (c *secondOrder[T]) begin(d Direction[T], equations Equations[T], traces []T) {
	m, e := c.model, c.model.Engine
	dY := m.InCones(d.Y)
	e.Scale(dY, equations.Product, m.InCones(c.at.Y))
	e.Axpy(dY, equations.Identity, c.inverse)
	if equations.HasCross {
		c.scaling.ofProduct(c.at, m.InCones(equations.Cross))
		e.Axpy(dY, e.MinusOne, m.InCones(equations.Cross))
	}
	if primal := equations.Residuals.Primal; primal != nil {
		c.subtract(dY, primal)
	}
	copy(m.InCones(traces), dY)
}

func (c *secondOrder[T]) subtract(dY, change []T) {
	c.scaling.ofChange(c.at, c.product, c.model.InCones(change))
	c.model.Engine.Axpy(dY, c.model.Engine.MinusOne, c.product)
}

func (c *secondOrder[T]) advance(d Direction[T], change []T) {
	c.subtract(c.model.InCones(d.Y), change)
	copy(c.model.InCones(d.Traces), c.model.InCones(d.Y))
}

func (c *secondOrder[T]) apply(traces, change, _ []T) {
	c.scaling.ofChange(c.at, c.model.InCones(traces), c.model.InCones(change))
}

// ntCones is the direction of Nesterov and Todd, whose product is (W·x)∘(W⁻¹·y). On these cones
// it costs no more than HKM's, and it treats both sides alike.
type ntCones[T any] struct{ nt *cone.NesterovTodd[T] }

func (s ntCones[T]) ofProduct(_ model.Point[T], product []T) {
	s.nt.Divide(product)
	s.nt.Apply(product, s.nt.Root, product)
}

func (s ntCones[T]) ofChange(_ model.Point[T], dst, change []T) { s.nt.Apply(dst, s.nt.Square, change) }

// ahoCones has D(s) solve x∘D = s.
type ahoCones[T any] struct {
	model *model.Model[T]
	nt    *cone.NesterovTodd[T]
	point *linearisation[T]
}

func (s *ahoCones[T]) ofProduct(at model.Point[T], product []T) {
	s.model.Engine.JordanDivide(product, s.model.Cones, s.model.InCones(at.X), s.nt.DetX)
}

func (s *ahoCones[T]) ofChange(at model.Point[T], dst, change []T) {
	clear(dst)
	s.model.Engine.AddJordanProducts(dst, s.model.Cones, change, s.model.InCones(at.Y))
	s.ofProduct(at, dst)
}

// Column implements schur.ConeScaling. It is ofChange for one cone alone.
func (s *ahoCones[T]) Column(e *linalg.Engine[T], cone int, dst, change []T) {
	alone, at := s.model.Cones[cone:cone+2], &s.point.at
	clear(dst[alone[0]:alone[1]])
	e.AddJordanProducts(dst, alone, change, s.model.InCones(at.Y))
	e.JordanDivide(dst, alone, s.model.InCones(at.X), s.nt.DetX[cone:])
}

// Arrays implements schur.ConeScaling.
func (s *ahoCones[T]) Arrays() [][]T {
	return [][]T{s.model.InCones(s.point.at.X), s.model.InCones(s.point.at.Y), s.nt.DetX}
}

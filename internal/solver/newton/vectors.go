package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
)

// linearised is one direction's linearisation of each kind of cone of vectors, but for the equalities.
type linearised[T any] struct {
	cones   []cone.Linearisation[T]
	hessian cone.Hessian[T]
}

// symmetricCones returns those that go with the HKM direction.
func symmetricCones[T any](m *model.Model[T]) linearised[T] {
	l := linearised[T]{hessian: cone.NewHessian[T](m.Layout)}
	for _, c := range m.Barriers {
		l.cones = append(l.cones, c.Linearise(m.Engine))
	}
	return l
}

// productCones returns those of the AHO direction.
func productCones[T any](m *model.Model[T]) linearised[T] {
	l := linearised[T]{hessian: cone.NewHessian[T](m.Layout)}
	for _, c := range m.Jordans {
		l.cones = append(l.cones, c.LineariseProduct(m.Engine))
	}
	return l
}

func (l linearised[T]) factor(at model.Point[T]) bool {
	for _, c := range l.cones {
		if !c.Factor(at.X, at.Y) {
			return false
		}
		c.Describe(l.hessian)
	}
	return true
}

// Remainder implements System.
func (l linearised[T]) Remainder(dst []T, k int, x, y linalg.Matrix[T]) {
	for _, c := range l.cones {
		c.Remainder(dst, k, x, y)
	}
}

// with returns all that the Schur matrix depends on, given the blocks' part.
func (l linearised[T]) with(blocks schur.BlockScaling[T]) schur.Scaling[T] {
	scaling := schur.Scaling[T]{Hessian: l.hessian, Blocks: blocks}
	for _, c := range l.cones {
		if unsymmetric, is := c.(cone.Unsymmetric[T]); is {
			scaling.Unsymmetric = append(scaling.Unsymmetric, unsymmetric)
		}
	}
	return scaling
}

// vectors is their share of a reduction.
type vectors[T any] struct {
	linearised[T]
	model *model.Model[T]
	image []T
}

// own returns their part of a slice in either layout.
func (v *vectors[T]) own(all []T) []T { return all[v.model.Zero:v.model.Diagonal] }

func (v *vectors[T]) begin(d Direction[T], equations Equations[T], traces []T) {
	var remainder []T
	if equations.HasCross {
		remainder = equations.Cross
	}
	for _, c := range v.cones {
		c.Offset(d.Y, equations.Product, equations.Identity, remainder)
	}
	if primal := equations.Residuals.Primal; primal != nil {
		v.subtract(d, primal)
	}
	copy(v.own(traces), v.own(d.Y))
}

func (v *vectors[T]) subtract(d Direction[T], change []T) {
	v.apply(v.image, change, nil)
	v.model.Engine.Axpy(v.own(d.Y), v.model.Engine.MinusOne, v.own(v.image))
}

func (v *vectors[T]) advance(d Direction[T], change []T) {
	v.subtract(d, change)
	copy(v.own(d.Traces), v.own(d.Y))
}

func (v *vectors[T]) apply(traces, change, _ []T) {
	for _, c := range v.cones {
		c.Apply(traces, change)
	}
}

package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// coneShare is what the cones of vectors, or the semidefinite blocks, add to a reduction. Each method
// takes whole slices, and writes only the cones' own part of them.
type coneShare[T any] interface {
	// factor linearises at a point, and reports whether that is possible.
	factor(at model.Point[T]) bool
	// begin starts the direction's dY for dx = 0, and sets traces to the constrained ones of that dY.
	begin(d Direction[T], equations Equations[T], traces []T)
	// advance completes the same direction's dY and its traces, after its dX has had a change.
	advance(d Direction[T], change []T)
	// apply sets traces to the constrained ones of D(change·Y). It overwrites work, in the full layout.
	apply(traces, change, work []T)
}

// reduction eliminates dX and dY from the equations. With dX = R + Σ dx_j F_j and
//
//	dY = Product·Y + Identity·X⁻¹ − D(Cross + dX·Y),
//
// what is left is M·dx = r, for the Schur matrix M_ij = F_i•D(F_j·Y), bordered by any equalities.
type reduction[T any] struct {
	model   *model.Model[T]
	cones   []coneShare[T]
	blocks  *semidefinite[T]
	vectors *vectors[T]
	zero    *zero[T]
	at      model.Point[T]
	// change is a dX on its way to being multiplied, and traces are those of the result.
	change, traces []T

	// The solve in progress. excess is what M·dx must still account for.
	direction Direction[T]
	equations Equations[T]
	excess    []T
}

func newReduction[T any](m *model.Model[T], cones linearised[T], point *linearisation[T], s scaling[T], damping []T) *reduction[T] {
	r := &reduction[T]{model: m, vectors: &vectors[T]{cones, m, memory.Make[T](m.Diagonal)}, change: m.NewCoordinates(), traces: m.NewCoordinates(), excess: memory.Make[T](m.Unknowns())}
	r.zero = &zero[T]{m, memory.Make[T](m.Zero), damping, memory.Make[T](m.Zero)}
	r.blocks = newSemidefinite(m, point, s, m.NewOperand(r.change))
	r.cones = []coneShare[T]{r.vectors, r.blocks}
	return r
}

// scaleBy sets the D of the blocks and of the other cones, for the calls that follow.
// It must not come between begin and the first advance, while the blocks hold a state in the form of the old scaling.
func (r *reduction[T]) scaleBy(blocks scaling[T], cones linearised[T]) {
	r.blocks.scaling, r.vectors.linearised = blocks, cones
}

func (r *reduction[T]) factor(at model.Point[T]) bool {
	r.at = at
	for _, c := range r.cones {
		if !c.factor(at) {
			return false
		}
	}
	return true
}

// begin starts d at dx = 0, which leaves r as the excess.
func (r *reduction[T]) begin(d Direction[T], equations Equations[T]) {
	r.direction, r.equations = d, equations
	clear(d.Variables)
	clear(d.X)
	copy(d.X, equations.Residuals.Primal)
	r.zero.begin(d, r.traces)
	for _, c := range r.cones {
		c.begin(d, equations, r.traces)
	}
	r.measure(r.traces)
	copy(d.Image, r.excess)
}

// advance adds dx to the direction, whose dX and dY follow.
func (r *reduction[T]) advance(dx []T) {
	e, d := r.model.Engine, r.direction
	r.model.Combine(r.change, dx[:r.model.M])
	r.zero.advance(d, r.change, dx)
	e.Axpy(d.Variables, e.One, dx)
	e.Axpy(d.X, e.One, r.change)
	for _, c := range r.cones {
		c.advance(d, r.change)
	}
	r.measure(d.Traces)
}

// measure sets the excess to F_i•dY less what it should be, given the traces of dY.
func (r *reduction[T]) measure(traces []T) {
	e := r.model.Engine
	r.model.Inner(r.excess[:r.model.M], traces)
	r.zero.measure(r.excess)
	if dual := r.equations.Residuals.Dual; dual != nil {
		e.Axpy(r.excess[:r.model.M], e.MinusOne, dual)
	}
}

// apply sets dst to M·dx without forming M. It overwrites work, in the full layout.
func (r *reduction[T]) apply(dst, dx, work []T) {
	r.model.Combine(r.change, dx[:r.model.M])
	r.zero.apply(dst, r.traces, r.change, dx)
	for _, c := range r.cones {
		c.apply(r.traces, r.change, work)
	}
	r.model.Inner(dst[:r.model.M], r.traces)
}

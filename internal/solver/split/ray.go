package split

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

// On an infeasible problem the residual tends to a limit R ≠ 0, along which V runs off. The part of R in the span of the F_i
// is then an X ⪰ 0 with c·x < 0, or zero. The rest, negated, is a Y ⪰ 0 with F_i•Y = 0 and F_0•Y > 0, or zero.
// Such a ray lies on a face of the cone that exact arithmetic can seldom name, so a proof needs one from the interior.

const (
	// A part that is within nearCone of its cone, relative to its norm, is pushed inside by as much as margin.
	nearCone, margin = 0.1, 1e-3
	// That takes at most mostPushes alternating projections, each of which goes overshoot times the distance.
	mostPushes, overshoot = 50, 1.9
)

// Rays sets p to those two parts of the residual that the last sweep left, each from the interior if that can be found.
func (m *Method[T]) Rays(p sdlcp.Point[T]) {
	e, q := m.e, m.equations
	x, y := m.trial.x, m.trial.v
	spanned := func(a []T) {
		q.coefficients(a)
		e.SparseRowDots(a, 0, q.columns, q.solved)
	}
	// The dual cone's Y is handled as −Y, in the polar cone.
	orthogonal := func(a []T) {
		q.coefficients(a)
		e.SparseRowDots(a, -1, q.columns, q.solved)
		e.Scale(a, e.MinusOne, a)
	}
	copy(x, m.current.residual)
	copy(y, x)
	spanned(x)
	orthogonal(y)
	m.pushInside(x, spanned, false)
	m.pushInside(y, orthogonal, true)
	e.Scale(y, e.MinusOne, y)
	q.coefficients(x)
	copy(p.Variables, q.solved)
	q.unscale(p, x, y)
	// The eigendecompositions are no longer those of V.
	m.current.exact = false
}

// pushInside moves a ray into the interior of the cone, or of its polar, within the subspace that restrict projects on. It leaves it alone if that fails.
func (m *Method[T]) pushInside(ray []T, restrict func([]T), polar bool) {
	e, at, shifted, gap := m.e, m.trial.residual, m.linear, m.scratch
	size := e.Norm(ray)
	inset := e.Div(e.Mul(e.From(margin), size), e.Sqrt(e.From(float64(m.plan.model.N))))
	copy(at, ray)
	for range mostPushes {
		// The gap goes from the point to the nearest one that is inset·I inside. A point is the sum of its projections on the two cones.
		copy(shifted, at)
		if polar {
			addIdentity(m.plan.model, m.plan.space, shifted, inset)
			m.projector.project(gap, shifted, true)
			e.Scale(gap, e.MinusOne, gap)
		} else {
			addIdentity(m.plan.model, m.plan.space, shifted, e.Neg(inset))
			m.projector.project(gap, shifted, true)
			e.Axpy(gap, e.MinusOne, shifted)
		}
		distance := e.Norm(gap)
		// Within half the inset of such a point, the ray is strictly inside.
		if e.Less(distance, e.Mul(e.From(0.5), inset)) {
			copy(ray, at)
			return
		}
		if !e.Less(distance, e.Mul(e.From(nearCone), size)) {
			return
		}
		e.Axpy(at, e.From(overshoot), gap)
		restrict(at)
	}
}

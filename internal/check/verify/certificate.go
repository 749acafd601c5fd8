package verify

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/prove"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// A certificate is written with enough digits that its error is at most sharpError, or the tolerance if that is less.
const sharpError = 1e-12

// Prover passes the near rays of an SDP to package prove, and measures the certificates that come back.
type Prover struct {
	ctx       context.Context
	problem   *sdlcp.Conic
	tolerance number.Number
	team      *parallel.Team
	// form carries rays to and from the terms of a proof. A fault in it can only make proofs fail.
	form  *restate.Map
	exact *prove.Prover
}

// NewProver costs nothing until a proof is tried. It proves nothing once the context is done.
func NewProver(ctx context.Context, problem *sdlcp.Conic, tolerance number.Number, team *parallel.Team) *Prover {
	form := restate.ForFiles(problem)
	return &Prover{ctx, problem, tolerance, team, form, prove.NewProver(func() *proof.Problem { return prove.Exact(problem, form) }, tolerance, team)}
}

// For returns a like prover of another problem.
func (p *Prover) For(other *sdlcp.Conic) *Prover { return NewProver(p.ctx, other, p.tolerance, p.team) }

// Prove returns a certificate near a point's Y, or its x, or else nil. It is an exact one, rounded.
// The data are the prover's problem, in the engine's precision.
func Prove[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.ConicOf[T], side Side, from Point[T]) (ray *Ray) {
	near := MeasureRay(e, data, side, from)
	if near == nil {
		return nil
	}
	inProof := [...]proof.Side{Primal: proof.Y, Dual: proof.X}[side.Exchanged(p.form.Dualised())]
	certificate, proven := p.exact.Ray(p.ctx, inProof, p.form.Push(near.Point))
	if !proven {
		return nil
	}
	certificate = p.form.Lift(certificate)
	layout := newSpace(p.problem, certificate, math.MaxInt)
	ray = MeasureRay(e, data, side, gather(e, layout, certificate))
	if ray != nil && max(ray.Error.Log(), e.Log(e.Epsilon())) <= min(math.Log(sharpError), p.tolerance.Log()) {
		return ray
	}
	// The proof outlasts a stop while it is measured in all its digits, which are more than float64's.
	defer memory.Catch(new(error))
	return precision.Generic[*Ray]{
		DoubleDouble: rayMeasurer[doubledouble.Float](p, layout, side, certificate), Big: rayMeasurer[bigfloat.Float](p, layout, side, certificate),
	}.Call(certificate.Precision())
}

func rayMeasurer[T any](p *Prover, layout *space, side Side, certificate sdlcp.Solution) func(linalg.Arithmetic[T]) *Ray {
	return func(a linalg.Arithmetic[T]) *Ray {
		e := linalg.NewEngine(a, p.team)
		return MeasureRay(e, sdlcp.Convert(e, p.problem), side, gather(e, layout, certificate))
	}
}

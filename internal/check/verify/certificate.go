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
	problem   *sdlcp.SDP
	tolerance number.Number
	team      *parallel.Team
	exact     *prove.Prover
}

// NewProver costs nothing until a proof is tried. It proves nothing once the context is done.
func NewProver(ctx context.Context, problem *sdlcp.SDP, tolerance number.Number, team *parallel.Team) *Prover {
	return &Prover{ctx, problem, tolerance, team, prove.NewProver(func() *proof.Problem { return prove.Exact(problem) }, tolerance, team)}
}

// For returns a like prover of another problem.
func (p *Prover) For(other *sdlcp.SDP) *Prover { return NewProver(p.ctx, other, p.tolerance, p.team) }

// Prove returns a certificate near a point's Y, or its x, or else nil. It is an exact one, rounded.
// The data are the prover's problem, in the engine's precision.
func Prove[T any](e *linalg.Engine[T], p *Prover, data *sdlcp.SDPOf[T], side Side, from sdlcp.Point[T]) (ray *Ray) {
	if objective, _ := objectiveOf(e, data, side, from); !e.Less(e.Zero, objective) {
		return nil
	}
	certificate, proven := p.exact.Ray(p.ctx, [...]proof.Side{Primal: proof.Y, Dual: proof.X}[side], from.Solution(e))
	if !proven {
		return nil
	}
	layout := sdlcp.LayoutWith(p.problem, certificate)
	ray = MeasureRay(e, data, side, sdlcp.Gather(e, layout, certificate))
	if ray != nil && max(ray.Error.Log(), e.Log(e.Epsilon())) <= min(math.Log(sharpError), p.tolerance.Log()) {
		return ray
	}
	// The proof outlasts a stop while it is measured in all its digits, which are more than float64's.
	defer memory.Catch(new(error))
	return precision.Generic[*Ray]{
		DoubleDouble: rayMeasurer[doubledouble.Float](p, layout, side, certificate), Big: rayMeasurer[bigfloat.Float](p, layout, side, certificate),
	}.Call(certificate.Precision())
}

func rayMeasurer[T any](p *Prover, layout *sdlcp.Layout, side Side, certificate sdlcp.Solution) func(linalg.Arithmetic[T]) *Ray {
	return func(a linalg.Arithmetic[T]) *Ray {
		e := linalg.NewEngine(a, p.team)
		return MeasureRay(e, sdlcp.Convert(e, p.problem), side, sdlcp.Gather(e, layout, certificate))
	}
}

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

// sdpForm is an SDP, after presolve.
type sdpForm[T any] struct {
	*model.Model[T]
	reduction *presolve.Reduction[T]
	plan      newton.Plan[T]
	scalable  bool
}

func newSDPForm[T any](e *linalg.Engine[T], given *sdlcp.SDP, options Options, b balance) *sdpForm[T] {
	f, problem := &sdpForm[T]{scalable: !options.NoPresolve}, sdlcp.Convert(e, given)
	if options.NoPresolve {
		f.reduction = presolve.Identity(e, problem)
	} else {
		f.reduction = presolve.Reduce(e, problem, e.Import(options.Tolerance))
	}
	if b.exponents != nil {
		f.reduction.ScaleRows(b.exponents)
	}
	f.Model = model.New(e, f.reduction.Reduced, f.reduction.Layout)
	f.plan = newton.NewPlan(f.Model)
	return f
}

func (f *sdpForm[T]) logInGap(r model.Residuals[T], at model.Point[T], quality sdlcp.Quality) float64 {
	e := f.Engine
	return e.Log(e.Add(e.Abs(e.Dot(r.Dual, at.Variables)), e.Abs(e.Dot(r.Primal, at.Traces)))) - math.Log(quality.GapScale())
}

// sizes: X is a combination of the F_i, and F_i•Y = c_i needs a Y of at least |c_i|/‖F_i‖.
func (f *sdpForm[T]) sizes() origin {
	e, o := f.Engine, origin{1, 1}
	for i, matrix := range f.reduction.Reduced.F {
		norm := matrix.Norm(e)
		if o.x = max(o.x, norm); i > 0 && norm > 0 {
			o.y = max(o.y, math.Abs(e.Float(f.Cost[i-1]))/norm)
		}
	}
	return o
}

func (f *sdpForm[T]) systems(work []T) systems[T] {
	hkm := newton.NewHKM(f.plan, work)
	return systems[T]{hkm, hkm.Costs(), func() newton.System[T] { return newton.NewAHO(hkm) }}
}

func (f *sdpForm[T]) push(s sdlcp.Solution) sdlcp.Point[T] { return f.reduction.Push(s) }

func (f *sdpForm[T]) lift(p sdlcp.Point[T], slack T) sdlcp.Point[T] {
	return f.reduction.Lift(p, slack)
}

func (f *sdpForm[T]) verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict {
	return verify.SDP(f.Engine, f.reduction.Original, p, tolerance, work)
}

func (f *sdpForm[T]) describe() description {
	r := f.reduction
	return description{
		notes: r.Notes, stages: r.Stages(), blocks: r.Reduced.Blocks, entries: r.Reduced.Nonzeros(),
		systemSize: f.plan.SchurSize(), sparse: f.plan.IsSparse(), scalable: f.scalable, inflation: f.Engine.Float(r.FreeSize()),
	}
}

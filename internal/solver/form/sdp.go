package form

import (
	"math"
	"slices"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// sdp is a conic problem, after presolve.
type sdp[T any] struct {
	e       *linalg.Engine[T]
	options Options
	// given is the problem as given, in this precision.
	given     func() *sdlcp.ConicOf[T]
	reduction *presolve.Reduction[T]
	model     *model.Model[T]
	plan      schur.Plan[T]
	// suspectTried tells that presolve's suspect has been examined. rays is made when it is first needed.
	suspectTried bool
	rays         *rays[T]
}

func newSDP[T any](e *linalg.Engine[T], options Options) *sdp[T] {
	f, problem := &sdp[T]{e: e, options: options}, sdlcp.Convert(e, options.Exact.Reduced)
	f.given = sync.OnceValue(func() *sdlcp.ConicOf[T] {
		if f.isAsGiven() {
			return problem
		}
		return sdlcp.Convert(e, options.Exact.Given)
	})
	if options.Presolve.Off {
		f.reduction = presolve.Identity(e, problem)
	} else {
		f.reduction = presolve.Reduce(e, problem, e.Import(options.Tolerance), options.Presolve.Faces)
	}
	if options.RowExponents != nil {
		f.reduction.ScaleRows(options.RowExponents)
	}
	f.model = model.New(e, f.reduction.Reduced, f.reduction.Layout)
	f.plan = schur.Choose(f.model, f.reduction.Reduced, options.Grid)
	return f
}

func (f *sdp[T]) Model() *model.Model[T]           { return f.model }
func (f *sdp[T]) Reduced() *sdlcp.ConicOf[T]       { return f.reduction.Reduced }
func (f *sdp[T]) NewResiduals() model.Residuals[T] { return f.model.NewResiduals() }

func (f *sdp[T]) Measure(p model.Point[T], r model.Residuals[T], work []T) sdlcp.Quality {
	return f.model.Measure(p, r, work)
}

func (f *sdp[T]) LogInGap(r model.Residuals[T], at model.Point[T], quality sdlcp.Quality) float64 {
	e := f.e
	return e.Log(e.Add(e.Abs(e.Dot(r.Dual, at.Variables)), e.Abs(e.Dot(r.Primal, at.Traces)))) - math.Log(quality.GapScale())
}

// Sizes reckons that X is a combination of the F_i, and that F_i•Y = c_i needs a Y of at least |c_i|/‖F_i‖.
func (f *sdp[T]) Sizes() path.Sizes {
	sizes := path.Sizes{X: 1, Y: 1}
	for i, matrix := range f.reduction.Reduced.F {
		norm := matrix.Norm(f.e)
		sizes.X = max(sizes.X, norm)
		if i > 0 && norm > 0 {
			sizes.Y = max(sizes.Y, math.Abs(f.e.Float(f.model.Cost[i-1]))/norm)
		}
	}
	return sizes
}

func (f *sdp[T]) Systems(work []T) newton.Systems[T] {
	hkm := newton.NewHKM(f.model, f.plan, work)
	aho, used := sync.OnceValue(func() *newton.AHO[T] { return newton.NewAHO(hkm) }), false
	costs := hkm.Costs()
	return newton.Systems[T]{
		Cheap: hkm, Costs: costs,
		KrylovFlops: func() float64 {
			flops := float64(hkm.Products()) * costs.Solve
			if used {
				flops += float64(aho().Products()) * costs.AHOProduct
			}
			return flops
		},
		AHO: func() newton.System[T] {
			used = true
			return aho()
		},
		Keep: func(t *state.Tape) {
			t.Bools(&used)
			if used {
				aho().Keep(t)
			}
		},
	}
}

// Push cannot share a point out among cliques.
func (f *sdp[T]) Push(s sdlcp.Solution) (sdlcp.Point[T], bool) {
	if f.options.Exact.Cover != nil {
		return sdlcp.Point[T]{}, false
	}
	return f.reduction.Push(f.options.Exact.Restatement.Push(s)), true
}

func (f *sdp[T]) Lift(p sdlcp.Point[T], slack T) sdlcp.Point[T] { return f.reduction.Lift(p, slack) }

func (f *sdp[T]) Export(p sdlcp.Point[T]) sdlcp.Solution {
	return f.options.Exact.Lift(p.Solution(f.e), precision.Bits(f.e.Bits()))
}

// isAsGiven reports whether the exact steps of presolve have changed nothing.
func (f *sdp[T]) isAsGiven() bool { return f.options.Exact.Reduced == f.options.Exact.Given }

// place lays a lifted point out in the terms of the problem as given.
func (f *sdp[T]) place(p sdlcp.Point[T]) verify.Point[T] {
	if f.isAsGiven() {
		return verify.Dense(p)
	}
	given, openFrom := f.options.Exact.LiftOpen(p.Solution(f.e))
	return verify.Place(f.e, f.options.Exact.Given, given, openFrom)
}

func (f *sdp[T]) Verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict {
	return verify.Conic(f.e, f.given(), f.place(p), tolerance, work)
}

// isDual reports whether the model's primal is the dual of the problem as given.
func (f *sdp[T]) isDual() bool { return f.reduction.IsDual() != f.options.Exact.Restatement.Dualised() }

func (f *sdp[T]) LiftQuality(q sdlcp.Quality) sdlcp.Quality {
	if f.isDual() {
		errors := &q.DIMACS
		errors[sdlcp.PrimalEquations], errors[sdlcp.DualEquations] = errors[sdlcp.DualEquations], errors[sdlcp.PrimalEquations]
		errors[sdlcp.PrimalCone], errors[sdlcp.DualCone] = errors[sdlcp.DualCone], errors[sdlcp.PrimalCone]
		q.PrimalObjective, q.DualObjective = q.DualObjective, q.PrimalObjective
	}
	if f.isDual() != f.options.Exact.Given.Maximise {
		// Unlike Neg, this makes no −0.
		q.PrimalObjective, q.DualObjective = number.Number{}.Sub(q.PrimalObjective), number.Number{}.Sub(q.DualObjective)
	}
	return q
}

func (f *sdp[T]) LiftSizes(s path.Sizes) path.Sizes {
	if f.isDual() {
		s.X, s.Y = s.Y, s.X
	}
	return s
}

func (f *sdp[T]) Describe() Description {
	r := f.reduction
	factor, solve := f.plan.Flops()
	notes, liftSize := r.Notes, r.LiftSize()
	if cover := f.options.Exact.Cover; cover != nil {
		notes = slices.Concat([]presolve.Note{{Code: presolve.SplitIntoCliques, Figure: float64(cover.Count())}}, notes)
	}
	if !f.isAsGiven() {
		liftSize += int64(f.model.Size)
	}
	return Description{
		Notes: notes, AsGiven: len(notes) == 0 && f.options.Exact.Restatement == nil, LiftSize: liftSize, Faces: r.FaceSteps(), Entries: r.Reduced.Nonzeros(),
		SystemSize: f.plan.Numbers(), Sparse: f.plan.Storage() == schur.Sparse, Distributed: f.plan.Storage() == schur.Distributed,
		FactorFlops: factor, SolveFlops: solve,
		Scalable: !f.options.Presolve.Off, Inflation: f.e.Float(r.FreeSize()), Contradictory: r.Suspect.Layout != nil,
	}
}

package form

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// general is a general SDLCP. It has no presolve, and its iterates are no certificates.
type general[T any] struct {
	e       *linalg.Engine[T]
	problem *sdlcp.GeneralOf[T]
	model   *model.General[T]
	plan    newton.GeneralPlan
}

func newGeneral[T any](e *linalg.Engine[T], given *sdlcp.General, options Options) *general[T] {
	problem := sdlcp.ConvertGeneral(e, given)
	m := model.NewGeneral(e, problem)
	return &general[T]{e, problem, m, newton.PlanGeneral(m, options.Affords)}
}

func (f *general[T]) Model() *model.Model[T]           { return f.model.Model }
func (*general[T]) Reduced() *sdlcp.ConicOf[T]         { return nil }
func (f *general[T]) NewResiduals() model.Residuals[T] { return f.model.NewResiduals() }

func (f *general[T]) Measure(p model.Point[T], r model.Residuals[T], work []T) sdlcp.Quality {
	return f.model.Measure(p, r, work)
}

func (f *general[T]) LogInGap(r model.Residuals[T], at model.Point[T], _ sdlcp.Quality) float64 {
	e := f.e
	return e.Log(e.Mul(e.Norm(r.Dual), e.Add(e.Norm(at.X), e.Norm(at.Traces)))) - 2*math.Log(f.model.Scales.Cost)
}

// Sizes reckons that an equation needs an X or a Y of at least |r_k| over its coefficients' norm.
// Which of the two is unknown, so both are sized by the largest such quotient.
func (f *general[T]) Sizes() path.Sizes {
	e, size := f.e, 1.0
	for k, r := range f.model.RHS {
		_, p := f.model.P.Row(k)
		_, q := f.model.Q.Row(k)
		for _, norm := range [...]float64{e.Float(e.Norm(p)), e.Float(e.Norm(q))} {
			if norm > 0 {
				size = max(size, math.Abs(e.Float(r))/norm)
			}
		}
	}
	return path.Sizes{X: size, Y: size / math.Sqrt(float64(f.model.N))}
}

func (f *general[T]) Systems(work []T) newton.Systems[T] {
	system := newton.NewGeneral(f.model, f.plan, work)
	return newton.Systems[T]{
		Cheap: system, Costs: f.plan.Costs(), AHO: func() newton.System[T] { return system }, Keep: system.Keep,
		KrylovFlops: func() float64 { return 0 },
	}
}

func (f *general[T]) Push(s sdlcp.Solution) (sdlcp.Point[T], bool) {
	return sdlcp.Gather(f.e, f.model.Layout, s), true
}

func (*general[T]) Lift(p sdlcp.Point[T], _ T) sdlcp.Point[T] { return p }
func (f *general[T]) Export(p sdlcp.Point[T]) sdlcp.Solution  { return p.Solution(f.e) }
func (*general[T]) LiftQuality(q sdlcp.Quality) sdlcp.Quality { return q }
func (*general[T]) LiftSizes(s path.Sizes) path.Sizes         { return s }

func (f *general[T]) Verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict {
	return verify.General(f.e, f.problem, verify.Dense(p), tolerance, work)
}

func (*general[T]) ProveSuspect() *verify.Ray                  { return nil }
func (*general[T]) Examine(*path.Path[T]) Evidence             { return Evidence{} }
func (*general[T]) ExamineRays(sdlcp.Point[T]) Evidence        { return Evidence{} }
func (*general[T]) Ray(verify.Side, *path.Path[T]) *verify.Ray { return nil }

func (f *general[T]) Describe() Description {
	return Description{AsGiven: true, SystemSize: f.plan.Size(), Sparse: f.plan.IsSparse()}
}

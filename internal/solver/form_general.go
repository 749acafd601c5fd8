package solver

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/premise"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError = premise.Error

// generalForm is a general SDLCP. It has no presolve, and no certificates.
type generalForm[T any] struct {
	*model.General[T]
	problem *sdlcp.GeneralOf[T]
}

func newGeneralForm[T any](e *linalg.Engine[T], given *sdlcp.General) *generalForm[T] {
	problem := sdlcp.ConvertGeneral(e, given)
	return &generalForm[T]{model.NewGeneral(e, problem), problem}
}

func (f *generalForm[T]) logInGap(r model.Residuals[T], at model.Point[T], _ sdlcp.Quality) float64 {
	e := f.Engine
	return e.Log(e.Mul(e.Norm(r.Dual), e.Add(e.Norm(at.X), e.Norm(at.Traces)))) - 2*math.Log(f.Scales.Cost)
}

// sizes: an equation needs an X or a Y of at least |r_k| over its coefficients' norm, and a unit of one may take many of the other.
func (f *generalForm[T]) sizes() origin {
	e, size := f.Engine, 1.0
	for k, r := range f.RHS {
		_, p := f.P.Row(k)
		_, q := f.Q.Row(k)
		for _, norm := range [...]float64{e.Float(e.Norm(p)), e.Float(e.Norm(q))} {
			if norm > 0 {
				size = max(size, math.Abs(e.Float(r))/norm)
			}
		}
	}
	return origin{size, size / math.Sqrt(float64(f.N))}
}

func (f *generalForm[T]) systems(work []T) systems[T] {
	system := newton.NewGeneral(f.General, work)
	return systems[T]{system, system.Costs(), func() newton.System[T] { return system }}
}

func (f *generalForm[T]) push(s sdlcp.Solution) sdlcp.Point[T] {
	return sdlcp.Gather(f.Engine, f.Layout, s)
}

func (*generalForm[T]) lift(p sdlcp.Point[T], _ T) sdlcp.Point[T] { return p }

func (f *generalForm[T]) verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict {
	return verify.General(f.Engine, f.problem, p, tolerance, work)
}

func (*generalForm[T]) prove(*path[T]) Result { return Result{} }

func (f *generalForm[T]) describe() description {
	k := int64(f.problem.K())
	return description{blocks: f.problem.Blocks, systemSize: k * k}
}

// checkPremise returns a *PremiseError if the problem is a general SDLCP that is not maximal monotone.
func (s *session) checkPremise(ctx context.Context) error {
	general, ok := s.problem.(*sdlcp.General)
	if !ok {
		return nil
	}
	defer s.team.HaltWhenDone(ctx)()
	if err := premise.Check(linalg.NewEngine(linalg.Float64(kernel.Default()), s.team), general); !s.team.Halted() {
		return err
	}
	return nil
}

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

const (
	// certificateTolerance is the most by which the data may have to change,
	// entry by entry, for a certificate to be exact. It is far below the usual
	// tolerance because a claim of infeasibility has no degrees.
	certificateTolerance = 1e-12
	// suspicion is how nearly the iterate must be a certificate, in norm, to be examined as one.
	suspicion = 1e-7
)

// seekCertificate reports whether the problem has now been proven infeasible.
func (r *run[T]) seekCertificate() bool {
	if r.verdict = r.form.prove(r.path); r.engine.Halted() {
		r.verdict = Result{}
	}
	return r.verdict.Status != ""
}

// prove examines what presolve suspected, once, and then each iterate that has run off along a ray.
func (f *sdpForm[T]) prove(p *path[T]) Result {
	e, at := f.Engine, p.series.iterate()
	point, primal, dual := f.reduction.Suspect, true, true
	if f.reduction.Suspect = (sdlcp.Point[T]{}); point.Layout == nil {
		if primal, dual = f.suspects(p); !primal && !dual {
			return Result{}
		}
		point = f.Dense(at, p.probe.work)
	} else {
		p.history.contradiction = true
	}
	tolerance := e.Exp(min(p.best.tolerance, math.Log(certificateTolerance)))
	ray := f.reduction.LiftRay(point, e.Mul(e.Mul(tolerance, e.From(0.01)), e.Add(e.Norm(point.X), e.Norm(point.Variables))))
	return proveInfeasible(e, f.reduction.Original, ray, tolerance, primal, dual)
}

// suspects reports whether the iterate nearly proves the primal, and the dual, infeasible.
func (f *sdpForm[T]) suspects(p *path[T]) (primal, dual bool) {
	// Near a solution, however large, the objectives agree.
	if math.Abs(p.quality.DIMACS[sdlcp.ObjectiveGap].Float()) <= farFromSolved && p.quality.LogError() <= 0 {
		return false, false
	}
	// F_i•Y against F_0•Y, and Σ x_i F_i − X against c·x.
	e, at, inner, difference := f.Engine, p.series.iterate(), p.trialResiduals.Dual, p.trialResiduals.Primal
	copy(inner, f.Cost)
	e.Axpy(inner, e.MinusOne, p.residuals.Dual)
	copy(difference, f.Constant)
	e.Axpy(difference, e.One, p.residuals.Primal)
	unit := suspicion * p.position.origin.x
	return e.Float(e.Norm(inner))*f.Scales.Constant < unit*e.Float(e.Dot(f.Constant, at.Traces)),
		e.Float(e.Norm(difference))*f.Scales.Cost < -unit*e.Float(e.Dot(f.Cost, at.Variables))
}

// proveInfeasible returns the result that a candidate proves, or one with no status.
func proveInfeasible[T any](e *linalg.Engine[T], problem *sdlcp.SDPOf[T], candidate sdlcp.Point[T], tolerance T, primal, dual bool) Result {
	if primal {
		if c := verify.PrimalInfeasible(e, problem, candidate, tolerance); c != nil {
			return certified(c)
		}
	}
	if dual {
		if c := verify.DualInfeasible(e, problem, candidate, tolerance); c != nil {
			return certified(c)
		}
	}
	return Result{}
}

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// certificateTolerance is the most by which the data may have to change,
	// entry by entry, for a certificate to be exact. It is far below the usual
	// tolerance because a claim of infeasibility has no degrees.
	certificateTolerance = 1e-12
	// suspicion is how nearly the iterate must be a certificate, in norm, to be examined as one.
	suspicion = 1e-7
)

// seekCertificate examines an iterate that has run off along a ray.
func (r *run[T]) seekCertificate() bool {
	e, m, at := r.engine, r.model, r.series.iterate()
	// F_i•Y against F_0•Y, and Σ x_i F_i − X against c·x.
	inner, difference := r.trialResiduals.Dual, r.trialResiduals.Primal
	copy(inner, m.Cost)
	e.Axpy(inner, e.MinusOne, r.residuals.Dual)
	copy(difference, m.Constant)
	e.Axpy(difference, e.One, r.residuals.Primal)
	primal := e.Float(e.Norm(inner))*m.Scales.Constant < suspicion*e.Float(e.Dot(m.Constant, at.Traces))*r.position.origin.x
	dual := e.Float(e.Norm(difference))*m.Scales.Cost < -suspicion*e.Float(e.Dot(m.Cost, at.Variables))*r.position.origin.x
	// Near a solution, however large, the objectives agree.
	if apart := math.Abs(r.quality.DIMACS[sdlcp.ObjectiveGap].Float()) > farFromSolved || r.quality.LogError() > 0; !apart || !primal && !dual {
		return false
	}
	return r.prove(m.Dense(at, r.probe.work), primal, dual)
}

// prove tries to make certificates, of the kinds asked for, out of a point of the reduced problem.
func (r *run[T]) prove(point sdlcp.Point[T], primal, dual bool) bool {
	e := r.engine
	tolerance := e.Exp(min(r.best.tolerance, math.Log(certificateTolerance)))
	ray := r.reduction.LiftRay(point, e.Mul(e.Mul(tolerance, e.From(0.01)), e.Add(e.Norm(point.X), e.Norm(point.Variables))))
	r.verdict = proveInfeasible(e, r.reduction.Original, ray, tolerance, primal, dual)
	if e.Halted() {
		r.verdict = Result{}
	}
	return r.verdict.Status != ""
}

// proveInfeasible returns the result that a candidate proves, or one with no status.
func proveInfeasible[T any](e *linalg.Engine[T], problem *sdlcp.SDPOf[T], candidate sdlcp.Point[T], tolerance T, primal, dual bool) Result {
	proven := func(status Status, c sdlcp.Certificate[T]) Result {
		return Result{Status: status, Quality: sdlcp.NoQuality(), CertificateError: e.Export(c.Error), Solution: c.Solution(e)}
	}
	if primal {
		if c, ok := problem.ProvePrimalInfeasible(e, candidate, tolerance); ok {
			return proven(PrimalInfeasible, c)
		}
	}
	if dual {
		if c, ok := problem.ProveDualInfeasible(e, candidate, tolerance); ok {
			return proven(DualInfeasible, c)
		}
	}
	return Result{}
}

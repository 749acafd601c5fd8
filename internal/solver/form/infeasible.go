package form

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

const (
	// certificateTolerance is the most by which the data may have to change,
	// entry by entry, for a certificate to be exact. It is far below the usual
	// tolerance because a claim of infeasibility has no degrees.
	certificateTolerance = 1e-12
	// liftShare is the share of it that undoing presolve may spend.
	liftShare = 0.01
	// suspicion is how nearly the iterate must be a certificate, in norm, to be examined as one.
	suspicion = 1e-7
)

// Prove examines what presolve suspected, once, and then each iterate that has run off along a ray.
func (f *sdp[T]) Prove(p *path.Path[T]) *verify.Certificate {
	if suspect := f.reduction.Suspect; suspect.Layout != nil && !f.suspectTried {
		f.suspectTried = true
		return f.examine(suspect, true, true)
	}
	primal, dual := f.suspects(p)
	if !primal && !dual {
		return nil
	}
	return f.examine(p.Dense(p.Iterate()), primal, dual)
}

// examine looks for a certificate of the given sides in a point of the model.
func (f *sdp[T]) examine(point sdlcp.Point[T], primal, dual bool) (c *verify.Certificate) {
	e := f.e
	tolerance := e.Exp(min(f.options.Tolerance.Log(), math.Log(certificateTolerance)))
	size := e.Add(e.Norm(point.X), e.Norm(point.Variables))
	ray := f.reduction.LiftRay(point, e.Mul(e.Mul(tolerance, e.From(liftShare)), size))
	if primal {
		c = verify.PrimalInfeasible(e, f.reduction.Original, ray, tolerance)
	}
	if dual && c == nil {
		c = verify.DualInfeasible(e, f.reduction.Original, ray, tolerance)
	}
	return c
}

// suspects reports whether the iterate nearly proves the primal, and the dual, infeasible.
func (f *sdp[T]) suspects(p *path.Path[T]) (primal, dual bool) {
	// Near a solution, however large, the objectives agree.
	if quality := p.Quality(); math.Abs(quality.DIMACS[sdlcp.ObjectiveGap].Float()) <= sdlcp.NearError && quality.LogError() <= 0 {
		return false, false
	}
	// F_i•Y against F_0•Y, and Σ x_i F_i − X against c·x.
	e, m, at, inner, difference := f.e, f.model, p.Iterate(), f.ray.Dual, f.ray.Primal
	copy(inner, m.Cost)
	e.Axpy(inner, e.MinusOne, p.Residuals().Dual)
	copy(difference, m.Constant)
	e.Axpy(difference, e.One, p.Residuals().Primal)
	unit := suspicion * p.Position().Origin.X
	primal = e.Float(e.Norm(inner))*m.Scales.Constant < unit*e.Float(e.Dot(m.Constant, at.Traces))
	dual = e.Float(e.Norm(difference))*m.Scales.Cost < -unit*e.Float(e.Dot(m.Cost, at.Variables))
	return primal, dual
}

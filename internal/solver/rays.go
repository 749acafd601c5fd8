package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
)

const (
	// An iterate that misses being a ray by less than likelyMiss makes infeasibility likely.
	likelyMiss = 1e-6
	// A ray is accepted only if, on the problem as given, it misses by at most missMargin times the estimate.
	missMargin = 10
	// A certificate whose objective is below dataRounding of its terms may show only how the data were rounded.
	dataRounding = 1e-14
	// When both sides look infeasible, a proof for the dual waits so many iterations for one for the primal.
	// Alone, dual infeasibility reads as an unbounded primal.
	patience = 4
)

// rays is what a solve has found out about infeasibility.
type rays struct {
	options Options
	// verdict ends the solve. It is a proof, unless the options accept less.
	verdict *verify.Ray
	proven  bool
	// reserve is a proof by so small a margin that a point may yet meet the tolerance, which would win.
	reserve *verify.Ray
	// contested is a proof for the dual that waits for one for the primal, and waited counts the iterations since it came.
	contested *verify.Ray
	waited    int
	// likely is the side that the latest iterate all but showed infeasible.
	likely verify.Side
}

func (r *rays) settled() bool { return r.verdict != nil }

// note takes an iterate's evidence. measure returns that iterate as a ray.
func (r *rays) note(found form.Evidence, measure func(verify.Side) *verify.Ray) {
	switch proof := found.Proof; {
	case found.Contested && r.contested == nil:
		r.contested = proof
	case proof != nil && proof.LogMargin > r.options.Tolerance.Log():
		r.verdict, r.proven = proof, true
	case r.contested != nil:
		r.waited++
		if r.waited == patience {
			r.verdict, r.proven = r.contested, true
		}
	case proof != nil:
		r.reserve = proof
	case found.Side != 0 && found.LogResidual < math.Log(r.acceptedResidual(found.Side)):
		if ray := measure(found.Side); ray != nil && ray.Error.Log() < found.LogMiss+math.Log(missMargin) {
			r.verdict = ray
		}
	case found.LogMiss < math.Log(likelyMiss):
		r.likely = found.Side
	default:
		r.likely = 0
	}
}

func (r *rays) acceptedResidual(side verify.Side) float64 {
	if side == verify.Primal {
		return r.options.PrimalRayResidual
	}
	return r.options.DualRayResidual
}

// conclude returns what the rays make of a result. Only a contested proof changes one that is not inaccurate.
func (r *rays) conclude(result Result) Result {
	switch {
	case r.contested != nil && r.verdict == nil:
		return shown(r.contested, true, result.Digits)
	case result.Status != Inaccurate:
	case r.verdict != nil:
		return shown(r.verdict, r.proven, result.Digits)
	case r.reserve != nil && r.reserve.LogClearance > math.Log(dataRounding):
		return shown(r.reserve, true, result.Digits)
	case r.reserve != nil:
		result.Likely = infeasible(r.reserve.Side)
	case r.likely != 0:
		result.Likely = infeasible(r.likely)
	}
	return result
}

// shown returns the result that has a ray for its solution.
func shown(ray *verify.Ray, proven bool, digits int) Result {
	result := Result{Status: infeasible(ray.Side), Quality: sdlcp.NoQuality(), CertificateError: ray.Error, Solution: ray.Point, Digits: digits}
	if !proven {
		result.Status, result.Likely = Inaccurate, result.Status
	}
	return result
}

func infeasible(side verify.Side) Status {
	if side == verify.Primal {
		return PrimalInfeasible
	}
	return DualInfeasible
}

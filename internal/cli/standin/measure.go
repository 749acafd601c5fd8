package standin

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// measures are a point's errors without the divisors of DIMACS, for CSDP and SDPA have their own.
// Primal and dual are SDPA's.
type measures struct {
	sdlcp.Quality
	scales sdlcp.Scales
	// The residuals are Euclidean norms.
	primalResidual, dualResidual number.Number
	// gap is the primal objective less the dual, and complementarity is X•Y.
	gap, complementarity number.Number
}

// measure takes a certificate for the point that it is written as.
func measure(problem *sdlcp.Conic, result solver.Result) measures {
	team := parallel.NewTeam(1)
	defer team.Close()
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	m := measures{Quality: result.Quality, scales: problem.Scales(e)}
	if isCertificate(result) {
		m.Quality = verify.Conic(e, problem, verify.Place(e, problem, result.Solution, math.MaxInt), solver.DefaultTolerance, nil).Quality
	}
	m.primalResidual = times(m.DIMACS[sdlcp.PrimalEquations], m.scales.Constant)
	m.dualResidual = times(m.DIMACS[sdlcp.DualEquations], m.scales.Cost)
	m.gap = times(m.DIMACS[sdlcp.ObjectiveGap], m.GapScale())
	m.complementarity = times(m.DIMACS[sdlcp.Complementarity], m.GapScale())
	return m
}

// infeasibleSide returns the status that a result's solution is a ray of, or nothing. A ray that only meets the caller's own criterion counts too.
func infeasibleSide(result solver.Result) solver.Status {
	switch {
	case solver.IsInfeasible(result.Status):
		return result.Status
	case result.CertificateError.IsNaN():
		return ""
	default:
		return result.Likely
	}
}

func isCertificate(result solver.Result) bool { return infeasibleSide(result) != "" }

// dataNorms returns the Euclidean norms of c and of F_0.
func dataNorms(problem *sdlcp.Conic) (cost, constant float64) {
	for _, c := range problem.Cost {
		cost = math.Hypot(cost, c)
	}
	for _, entry := range problem.F[0] {
		if entry.Row != entry.Col {
			entry.Value *= math.Sqrt2
		}
		constant = math.Hypot(constant, entry.Value)
	}
	return cost, constant
}

// times works beyond float64's range, where errors and tolerances may lie.
func times(n number.Number, factor float64) number.Number {
	if number.Wide(n) == nil || math.IsNaN(factor) || math.IsInf(factor, 0) {
		return number.Of(n.Float64() * factor)
	}
	return number.OfBig(new(big.Float).Mul(number.Wide(n), big.NewFloat(factor)))
}

// least returns the number of smaller magnitude.
func least(a, b number.Number) number.Number {
	if b.Log() < a.Log() {
		return b
	}
	return a
}

// within reports whether every error is a number of magnitude at most bound.
func within(bound number.Number, errs ...number.Number) bool {
	for _, err := range errs {
		if !(err.Log() <= bound.Log()) {
			return false
		}
	}
	return true
}

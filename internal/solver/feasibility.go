package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// A general SDLCP has no self-dual model, so its iterates give no certificate. But whether its equations meet the cones
// can be asked of an SDP, the feasibility problem.

const (
	// suspectRestarts is how many larger starts must have been proven too small before the feasibility problem is worth solving.
	suspectRestarts = 1
	// It has a variable for each equation. Beyond feasibilityBytes it would take far longer than the SDLCP, which may be feasible.
	feasibilityBytes = 2e9
)

// seekInfeasibility solves a general SDLCP's feasibility problem, once, and gives the rays what it finds. It reports no iterations.
func (s *session) seekInfeasibility() {
	general, ok := s.problem.(*sdlcp.General)
	if !ok || s.askedFeasibility {
		return
	}
	s.askedFeasibility = true
	options := Options{
		Method: Fast, Tolerance: s.options.Tolerance, Threads: s.options.Threads, MemoryLimit: s.options.MemoryLimit, FixedPrecision: s.options.FixedPrecision,
	}
	if limit := options.MemoryLimit.Bytes(); limit == 0 || limit > feasibilityBytes {
		options.MemoryLimit = feasibilityBytes
	}
	defer memory.Catch(new(error))
	found, err := Solve(s.ctx, sdlcp.Feasibility(general), options, nil)
	switch {
	case err != nil:
	case found.Status == DualInfeasible:
		s.rays.verdict = &verify.Ray{Side: verify.Primal, Point: sdlcp.CertificateOf(found.Solution, general.Blocks), Error: found.CertificateError}
		s.rays.proven = true
	case found.Likely == DualInfeasible:
		s.rays.likely = verify.Primal
	}
}

// checkCertificate is Check for multipliers of a general SDLCP's equations.
func checkCertificate(general *sdlcp.General, certificate sdlcp.Solution, options Options) (Result, error) {
	found, err := Check(sdlcp.Feasibility(general), sdlcp.OnlyVariables(certificate.Variables), options)
	if err != nil {
		return Result{}, err
	}
	result := measured(Inaccurate, sdlcp.NoQuality(), certificate)
	result.CertificateError, result.Digits, result.Elapsed = found.CertificateError, found.Digits, found.Elapsed
	switch {
	case found.Status == DualInfeasible:
		result.Status = PrimalInfeasible
	case found.Likely == DualInfeasible:
		result.Likely = PrimalInfeasible
	}
	return result, nil
}

// isCertificate reports whether a solution is a general SDLCP's certificate of infeasibility, and so no point of it.
func isCertificate(problem sdlcp.Problem, solution sdlcp.Solution) bool {
	general, ok := problem.(*sdlcp.General)
	return ok && general.IsCertificate(solution)
}

package solver

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Check judges any solver's solution or certificate against the exact data, in
// enough precision for its digits and for the tolerance. The status is Optimal,
// PrimalInfeasible, DualInfeasible or Inaccurate. Only Tolerance, Threads and MemoryLimit of the options count.
func Check(problem sdlcp.Problem, solution sdlcp.Solution, options Options) (Result, error) {
	if isCertificate(problem, solution) {
		return checkCertificate(problem.(*sdlcp.General), solution, options)
	}
	s, err := newSession(context.Background(), problem, Options{Tolerance: options.Tolerance, Threads: options.Threads, MemoryLimit: options.MemoryLimit}, nil)
	if err != nil {
		return Result{}, err
	}
	defer s.team.Close()
	finding, err := s.check(solution)
	if err != nil {
		return Result{}, err
	}
	result := measured(Inaccurate, finding.Quality, solution)
	switch ray := finding.Ray; {
	case finding.Optimal:
		result.Status = Optimal
	case finding.Proven:
		result = shown(ray, true, 0)
	case ray != nil:
		result.CertificateError = ray.Error
		if ray.Error.Float64() < likelyMiss {
			result.Likely = infeasible(ray.Side)
		}
	}
	result.Digits, result.Elapsed = finding.Bits.Digits(), s.journal.elapsed()
	return result, nil
}

func (s *session) check(solution sdlcp.Solution) (verify.Finding, error) {
	admit := s.budget.Admit
	if err := admit(leastFootprint(s.problem).bytes(precision.Float64)); err != nil {
		return verify.Finding{}, err
	}
	return verify.Check{Problem: s.problem, Solution: solution, Tolerance: s.options.Tolerance, Team: s.team, Admit: admit}.Run()
}

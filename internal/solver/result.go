package solver

import (
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Status is the verdict of a solve.
type Status string

// The verdicts. Optimal promises that all six DIMACS errors, on the data as
// given, are within the tolerance. The last four come with the best point found.
const (
	Optimal          Status = "optimal"
	PrimalInfeasible Status = "primal_infeasible"
	DualInfeasible   Status = "dual_infeasible"
	Inaccurate       Status = "inaccurate"
	IterationLimit   Status = "iteration_limit"
	TimeLimit        Status = "time_limit"
	Interrupted      Status = "interrupted"
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Likely, with Inaccurate, is PrimalInfeasible or DualInfeasible when the evidence for that falls short of a proof.
	Likely Status
	// The objectives and errors are those of Solution. For an infeasible problem they are NaN.
	sdlcp.Quality
	// CertificateError is by how much Solution misses being an exact certificate. It is NaN unless Solution is put forward as one.
	CertificateError number.Number
	// Doubt estimates by how much the objectives may be off, on a problem that showed no interior. Otherwise it is zero.
	Doubt number.Number
	// Hints say what was seen and what to try, when a run falls short or its answer needs care.
	Hints                      []Hint
	Iterations, Factorizations int
	// Digits is the number of decimal digits in the last working precision.
	Digits  int
	Elapsed time.Duration
	// Solution is the best point. For PrimalInfeasible it is a Y ⪰ 0 with F_i•Y = 0 and F_0•Y = 1,
	// and for DualInfeasible an x with X = Σ x_i F_i ⪰ 0 and c·x = −1; the other parts are then zero.
	// A general SDLCP has the certificate that package sdlcp describes.
	Solution sdlcp.Solution
}

// IsInfeasible reports whether a status says that either side is proven infeasible.
func IsInfeasible(s Status) bool { return s == PrimalInfeasible || s == DualInfeasible }

// fallsShort reports whether a status leaves the problem undecided.
func (s Status) fallsShort() bool {
	return s != Optimal && s != PrimalInfeasible && s != DualInfeasible
}

// isStop reports whether a status came from outside the iteration, which could go on.
func (s Status) isStop() bool { return s == IterationLimit || s == TimeLimit || s == Interrupted }

// measured returns the result for a point of the given quality.
func measured(status Status, quality sdlcp.Quality, point sdlcp.Solution) Result {
	return Result{Status: status, Quality: quality, CertificateError: number.NaN(), Solution: point}
}

package sdlcpsolve

import (
	"errors"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// Status is a verdict.
type Status = solver.Status

// The verdicts. The first three decide the problem; the others come with the best point found.
// [ConicPoint] describes the certificates of a conic model.
const (
	// Optimal promises that every error, on the data as given, is within the tolerance.
	Optimal Status = "optimal"
	// PrimalInfeasible comes with a Y ⪰ 0 that has F_i•Y = 0 and F_0•Y = 1.
	PrimalInfeasible Status = "primal_infeasible"
	// DualInfeasible comes with an x that has X = Σ x_i F_i ⪰ 0 and c·x = −1.
	DualInfeasible Status = "dual_infeasible"
	// Inaccurate is a point that is short of the tolerance, for another reason than those below.
	Inaccurate     Status = "inaccurate"
	IterationLimit Status = "iteration_limit"
	// TimeLimit is Options.TimeLimit, or the context's deadline.
	TimeLimit Status = "time_limit"
	// Interrupted is a cancelled context.
	Interrupted Status = "interrupted"
)

// Result is the outcome of a solve or a check.
type Result struct {
	Status Status
	// Likely, with Inaccurate, is PrimalInfeasible or DualInfeasible when the evidence for that falls short of a proof.
	Likely Status
	// Solution is the best point, or the certificate of infeasibility.
	Solution *Solution
	// The objectives are NaN for a certificate and for a general SDLCP.
	PrimalObjective, DualObjective Number
	// DIMACS holds the six relative errors of Solution: in Y's equations, Y's cone, X's
	// equations, X's cone, the gap between the objectives (with its sign), and X•Y.
	// A general SDLCP has its equations first, and zeros third and fifth. A certificate has NaNs.
	// In a conic model Y stands for the dual and X for the primal, and the gap is the minimum less the maximum.
	DIMACS [6]Number
	// CertificateError is by how much Solution misses being an exact certificate. It is NaN unless Solution is put forward as one.
	CertificateError Number
	// Doubt estimates by how much the objectives may be off, on a problem that showed no interior. Otherwise it is zero.
	Doubt Number
	// Hints say what was seen and what to try, when a run falls short or its answer needs care.
	Hints                      []Hint
	Iterations, Factorizations int
	// Digits is the number of decimal digits in the last working precision.
	Digits  int
	Elapsed time.Duration
}

// Hint is one thing that was seen, or is worth trying: a Code and its Figures. docs/library.md lists them.
type Hint = solver.Hint

func (p *Problem) result(r solver.Result, err error) (Result, error) {
	if r.Status == "" { // no run began
		return Result{}, p.publicError(err)
	}
	return Result{
		Status: r.Status, Likely: r.Likely, Solution: p.solution(r.Solution), PrimalObjective: r.PrimalObjective, DualObjective: r.DualObjective,
		DIMACS: r.DIMACS, CertificateError: r.CertificateError, Doubt: r.Doubt, Hints: r.Hints,
		Iterations: r.Iterations, Factorizations: r.Factorizations, Digits: r.Digits, Elapsed: r.Elapsed,
	}, err
}

var (
	// ErrOptions is wrapped by every error that blames an option's value.
	ErrOptions = solver.ErrOptions
	// ErrInput is wrapped by every error that blames data in memory:
	// a malformed problem, a start or solution of the wrong shape, or a nil argument.
	ErrInput = errors.New("invalid input")
)

// MemoryError refuses work that is expected to need more bytes than [Options.MemoryLimit].
type MemoryError struct{ Needed, Limit int64 }

func (e *MemoryError) Error() string {
	return (&solver.MemoryError{Needed: e.Needed, Limit: e.Limit}).Error()
}

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError struct {
	Cause string
	// Direction, unless nil, solves the equations with R = 0 and has X•Y < 0.
	Direction *Solution
}

func (e *PremiseError) Error() string { return e.Cause }

// InternalError is a panic inside this package, and so a bug, with its Cause and Stack. The problem and earlier results remain usable.
type InternalError = guard.InternalError

// publicError returns an error that a caller can match.
func (p *Problem) publicError(err error) error {
	if e, ok := errors.AsType[*solver.MemoryError](err); ok {
		return &MemoryError{Needed: e.Needed, Limit: e.Limit}
	}
	if e, ok := errors.AsType[*solver.PremiseError](err); ok {
		refusal := &PremiseError{Cause: e.Cause}
		if e.Direction != nil {
			refusal.Direction = p.solution(*e.Direction)
		}
		return refusal
	}
	return err
}

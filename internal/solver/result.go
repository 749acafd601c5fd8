package solver

import (
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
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

// Result is the outcome of a solve. The objectives and errors are those of Solution.
type Result struct {
	Status                         Status
	PrimalObjective, DualObjective float64
	DIMACS                         sdlcp.DIMACS
	Iterations, Factorizations     int
	Elapsed                        time.Duration
	Solution                       sdlcp.Solution
}

// Package bridge gives the front ends what the public package keeps from other
// callers: the data inside its types, without a copy.
package bridge

import (
	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Data returns what a problem holds. The caller must not change it.
func Data(problem *sdlcpsolve.Problem) sdlcp.Problem { return (*handle.Problem)(problem).Data() }

// Problem is the reverse of Data. It validates nothing.
func Problem(data sdlcp.Problem) *sdlcpsolve.Problem {
	return (*sdlcpsolve.Problem)(handle.NewProblem(data))
}

// Point returns what a solution holds. The caller must not change it.
func Point(solution *sdlcpsolve.Solution) sdlcp.Solution {
	_, point := (*handle.Solution)(solution).Parts()
	return point
}

// Solution is the reverse of Point, for a problem with the given blocks. It validates nothing.
func Solution(blocks []sdlcp.Block, point sdlcp.Solution) *sdlcpsolve.Solution {
	return (*sdlcpsolve.Solution)(handle.NewSolution(blocks, point))
}

// Quality returns a result's objectives and errors as numbers to compute with.
func Quality(result sdlcpsolve.Result) sdlcp.Quality {
	q := sdlcp.Quality{PrimalObjective: number.Number(result.PrimalObjective), DualObjective: number.Number(result.DualObjective)}
	for i, err := range result.DIMACS {
		q.DIMACS[i] = number.Number(err)
	}
	return q
}

// IsInfeasible reports whether a status says that either side is proven infeasible.
func IsInfeasible(status sdlcpsolve.Status) bool {
	return status == sdlcpsolve.PrimalInfeasible || status == sdlcpsolve.DualInfeasible
}

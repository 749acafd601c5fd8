package bridge

import (
	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Answer returns a result as a solution file holds it.
func Answer(problem *sdlcpsolve.Problem, result sdlcpsolve.Result) answer.Answer {
	return answer.Answer{
		Problem: (*handle.Problem)(problem), Point: Point(result.Solution), Status: string(result.Status),
		PrimalObjective: number.Number(result.PrimalObjective), DualObjective: number.Number(result.DualObjective),
	}
}

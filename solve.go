package sdlcpsolve

import (
	"context"
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Solve solves the problem. Infeasibility, a limit and a cancelled context are
// verdicts and not errors, so look at [Result.Status]. With an error the result is
// zero, unless the error is that of [Options.Checkpoint], which is returned as it is.
func Solve(ctx context.Context, problem *Problem, options Options) (result Result, err error) {
	g := new(guard)
	defer g.catch(&err)
	if ctx == nil {
		return Result{}, fmt.Errorf("%w: the context is nil", ErrInput)
	}
	data, err := problem.data()
	if err != nil {
		return Result{}, err
	}
	settings := viewOf(problem).settings(options.settings())
	if options.Start != nil {
		start, err := options.Start.pointOf(data, "start")
		if err != nil {
			return Result{}, err
		}
		settings.Start = &start
	}
	if options.Checkpoint != nil {
		settings.Checkpoint = func(point sdlcp.Solution) (err error) {
			g.callBack(func() { err = options.Checkpoint(problem.solution(point)) })
			return err
		}
	}
	outcome, err := solver.Solve(ctx, data, settings, observer{problem, options, g})
	return publicResult(outcome, problem), publicError(err, data)
}

// Check judges any solver's solution or certificate against the exact data, in enough
// precision for its digits. The status is Optimal, PrimalInfeasible, DualInfeasible or
// Inaccurate. Of the options, only Tolerance, Threads and MemoryLimit count.
func Check(problem *Problem, solution *Solution, options Options) (result Result, err error) {
	defer new(guard).catch(&err)
	data, err := problem.data()
	if err != nil {
		return Result{}, err
	}
	point, err := solution.pointOf(data, "solution")
	if err != nil {
		return Result{}, err
	}
	outcome, err := solver.Check(data, point, options.settings())
	return publicResult(outcome, problem), publicError(err, data)
}

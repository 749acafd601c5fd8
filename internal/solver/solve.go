// Package solver follows the central path of an SDLCP with higher-order steps.
package solver

import (
	"context"
	"errors"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/parallel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Solve solves the problem. Cancelling ctx ends the run with Interrupted. An
// error means that no run began; observer may be nil.
func Solve(ctx context.Context, problem *sdlcp.SDP, options Options, observer Observer) (Result, error) {
	began := time.Now()
	options, err := options.completed(problem)
	if err != nil {
		return Result{}, err
	}
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	team := parallel.NewTeam(options.Threads)
	defer team.Close()
	engine := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	r := newRun(engine, problem, options, observer, began)

	release := team.HaltWhenDone(ctx)
	status := r.follow(ctx)
	release()

	result := r.best.result(status)
	result.Iterations, result.Factorizations, result.Elapsed = r.iterations, r.factorizations, time.Since(began)
	return result, nil
}

// stoppedBy names the reason why ctx is done.
func stoppedBy(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}

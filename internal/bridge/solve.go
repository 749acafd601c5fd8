package bridge

import (
	"context"
	"errors"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Observer is the two callbacks of sdlcpsolve.Options as one value, which another Observer can wrap.
type Observer interface {
	Start(sdlcpsolve.Setup)
	Iteration(sdlcpsolve.Record)
}

// SolveFunc is Solve, or a stand-in for it.
type SolveFunc func(context.Context, *sdlcpsolve.Problem, sdlcpsolve.Options, Observer) (sdlcpsolve.Result, error)

// Solve is sdlcpsolve.Solve, followed by an observer. Every command solves through it.
func Solve(ctx context.Context, problem *sdlcpsolve.Problem, options sdlcpsolve.Options, observer Observer) (sdlcpsolve.Result, error) {
	options.OnStart, options.OnIteration = observer.Start, observer.Iteration
	return sdlcpsolve.Solve(ctx, problem, options)
}

// IsShortage reports whether work was refused, or cut short, for want of memory.
func IsShortage(err error) bool {
	return errors.As(err, new(*sdlcpsolve.MemoryError)) || errors.As(err, new(*memory.Shortage))
}

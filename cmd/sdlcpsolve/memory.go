package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// memorySize reads a size such as 8G, 1.5GB or 512MiB.
func memorySize(text string) (solver.MemoryLimit, error) {
	if text == "none" {
		return solver.NoMemoryLimit, nil
	}
	rest, binary := strings.CutSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	base, unit := 1000.0, 1.0
	if binary {
		base = 1024
	}
	for i, prefix := range []string{"K", "M", "G", "T"} {
		if count, ok := strings.CutSuffix(rest, prefix); ok {
			rest, unit = count, math.Pow(base, float64(i+1))
			break
		}
	}
	count, err := positiveFloat(strings.TrimSpace(rest))
	if err != nil {
		return 0, errors.New("want a size, such as 500M, 8G or 8GiB, or none")
	}
	return solver.MemoryLimit(math.Ceil(min(count*unit, 1<<62))), nil
}

// advised returns solve, made to name the flag that lifts a refusal for want of memory.
func advised(solve bench.SolveFunc) bench.SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		result, err := solve(ctx, problem, options, observer)
		return result, withMemoryAdvice(err)
	}
}

func withMemoryAdvice(err error) error {
	if errors.As(err, new(*solver.MemoryError)) {
		return fmt.Errorf("%w; --max-memory changes the limit", err)
	}
	return err
}

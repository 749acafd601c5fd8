package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// largestSize is more than any machine has, and fits an int64.
const largestSize = 1 << 62

// memorySize reads a size such as 8G, 1.5GB or 512MiB.
func memorySize(text string) (solver.MemoryLimit, error) {
	if text == "none" {
		return solver.NoMemoryLimit, nil
	}
	rest, binary := strings.CutSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	const kilo, kibi = 1000.0, 1024.0
	base, unit := kilo, 1.0
	if binary {
		base = kibi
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
	return solver.MemoryLimit(math.Ceil(min(count*unit, largestSize))), nil
}

// memoryLimit returns the limit in force, or 0 for none.
func (s *settings) memoryLimit() int64 { return s.options.MemoryLimit.Bytes() }

// advised returns solve, made to name the flag that lifts a refusal for want of memory.
func advised(solve solver.SolveFunc) solver.SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		result, err := solve(ctx, problem, options, observer)
		return result, withMemoryAdvice(err)
	}
}

func withMemoryAdvice(err error) error {
	const advice = "; --max-memory changes the limit"
	if solver.IsShortage(err) && !strings.Contains(err.Error(), advice) {
		return fmt.Errorf("%w"+advice, err)
	}
	return err
}

// enforce holds the whole process to a limit. If nothing else can, it exits with the given code.
func enforce(limit solver.MemoryLimit, code int) {
	memory.Enforce(memory.Limit{Bytes: limit.Bytes, Fatal: func(shortage *memory.Shortage) {
		fmt.Fprintf(os.Stderr, "sdlcpsolve: %s\n", shortage)
		os.Exit(code)
	}})
}

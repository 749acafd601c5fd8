package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/machine"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// noLimit is what --max-memory none stores.
const noLimit = -1

// memorySize reads a size such as 8G, 1.5GB or 512MiB.
func memorySize(text string) (int64, error) {
	if text == "none" {
		return noLimit, nil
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
	return int64(math.Ceil(min(count*unit, 1<<62))), nil
}

// memoryLimit returns the limit in force, or 0 for none.
func (s *settings) memoryLimit() int64 {
	if s.maxMemory == 0 {
		return machine.Memory()
	}
	return max(s.maxMemory, 0)
}

// memoryLimitFor spares a small problem the system calls that it takes to ask the machine.
func (s *settings) memoryLimitFor(problem sdlcp.Problem, options solver.Options) int64 {
	const (
		// Any machine can give this much.
		small = 64e6
		// Generous counts of the arrays that a solve keeps, of each shape.
		schurCopies, blockCopies, copiesAnOrder, dataCopies = 4, 100, 8, 16
		// The bytes of a number in double-double, and the overhead of one beyond.
		narrowBytes, wideBytes = 16, 100
	)
	m, square := float64(problem.M()), 0.0
	if general, ok := problem.(*sdlcp.General); ok {
		m = float64(general.K())
	}
	for _, b := range problem.Structure() {
		if n := float64(b.Size); b.Diagonal {
			square += n
		} else {
			square += n * n
		}
	}
	numbers := schurCopies*m*m + float64(blockCopies+copiesAnOrder*options.Order)*square + dataCopies*float64(problem.Nonzeros())
	size := narrowBytes
	if digits := digitsOf(options); digits > number.FloatDigits {
		size = wideBytes + digits
	}
	if s.maxMemory == 0 && numbers*float64(size) <= small {
		return 0
	}
	return s.memoryLimit()
}

// withinMemory returns solve under the memory limit.
func (s *settings) withinMemory(solve bench.SolveFunc) bench.SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		options.MemoryLimit = s.memoryLimitFor(problem, options)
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

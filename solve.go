package sdlcpsolve

import (
	"cmp"
	"context"
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// Solve solves the problem. Infeasibility, a limit and a cancelled context are
// verdicts and not errors, so look at [Result.Status]. With an error the result is
// zero, unless the error is that of [Options.Checkpoint], which is returned as it is.
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	return solveWith(ctx, solver.Solve, problem, options)
}

// Solver solves one problem after another. It keeps its threads, and each ordering and symbolic factorisation for
// as long as the next problem has the same pattern, whatever its numbers. It takes one solve at a time.
type Solver struct{ prepared *solver.Solver }

// NewSolver returns a solver, which must be closed.
func NewSolver() *Solver { return &Solver{solver.New()} }

// Solve takes any problem, and returns just what the function [Solve] does.
func (s *Solver) Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	if s == nil || s.prepared == nil {
		return Result{}, fmt.Errorf("%w: the solver is closed, or does not come from NewSolver", ErrInput)
	}
	return solveWith(ctx, s.prepared.Solve, problem, options)
}

// Close ends the solver's threads.
func (s *Solver) Close() {
	if s != nil && s.prepared != nil {
		s.prepared.Close()
		s.prepared = nil
	}
}

func solveWith(ctx context.Context, solve solver.SolveFunc, problem *Problem, options Options) (result Result, err error) {
	g := new(guard.Guard)
	defer g.Catch(&err)
	if err := cmp.Or(validateContext(ctx), problem.validate()); err != nil {
		return Result{}, err
	}
	settings := options.settings()
	if options.Start != nil {
		start, err := options.Start.pointOf(problem.data, "start")
		if err != nil {
			return Result{}, err
		}
		settings.Start = &start
	}
	if options.Checkpoint != nil {
		settings.Checkpoint = func(point sdlcp.Solution) (err error) {
			g.CallBack(func() { err = options.Checkpoint(problem.solution(point)) })
			return err
		}
	}
	return problem.result(solve(ctx, problem.data, settings, observer{problem, options, g}))
}

func validateContext(ctx context.Context) error {
	if ctx == nil {
		return fmt.Errorf("%w: the context is nil", ErrInput)
	}
	return nil
}

// Check judges any solver's solution or certificate against the exact data, in enough
// precision for its digits. The status is Optimal, PrimalInfeasible, DualInfeasible or
// Inaccurate. Of the options, only Tolerance, Threads and MemoryLimit count.
func Check(problem *Problem, solution *Solution, options Options) (result Result, err error) {
	defer new(guard.Guard).Catch(&err)
	if err := problem.validate(); err != nil {
		return Result{}, err
	}
	point, err := solution.pointOf(problem.data, "solution")
	if err != nil {
		return Result{}, err
	}
	return problem.result(solver.Check(problem.data, point, options.settings()))
}

// Inspection is what can be said of a solve before it is run. docs/library.md lists its fields.
type Inspection = solver.Inspection

// Inspect runs presolve and sizes up a solve with the given options, without allocating for it.
func Inspect(problem *Problem, options Options) (inspection Inspection, err error) {
	defer new(guard.Guard).Catch(&err)
	if err := problem.validate(); err != nil {
		return Inspection{}, err
	}
	inspection, err = solver.Inspect(problem.data, options.settings())
	if err != nil {
		return Inspection{}, problem.publicError(err)
	}
	return inspection, nil
}

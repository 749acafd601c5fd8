package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// standardStream stands for stdin or stdout in place of a file name.
const standardStream = "-"

type solveCommand struct {
	*settings
	solve        bench.SolveFunc
	solutionPath string
}

func newSolveCommand(solve bench.SolveFunc) *cobra.Command {
	c := &solveCommand{settings: newSettings(), solve: solve}
	command := &cobra.Command{
		Use:   "solve FILE|-",
		Short: "Solve one problem",
		Long: `Solve the problem in an SDPA file: sparse or dense, plain or compressed, or on
standard input when FILE is -. The primal minimises c·x with
X = Σ x_i F_i − F_0 ⪰ 0; the dual maximises F_0•Y.
` + methodHelp + `

Exit codes: 0 optimal, 1 unreadable input or failed write, 2 bad usage,
3 primal infeasible, 4 dual infeasible, 5 short of the tolerance,
130 interrupted, 141 output pipe closed.`,
		Example: `  sdlcpsolve solve examples/pentagon.dat-s --order 4
  sdlcpsolve solve problem.dat-s.gz --format json -o problem.sol`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("solve takes one file, or - for standard input, but was given %d", len(args))
			}
			return nil
		},
		RunE: work(c.run),
	}
	flags := command.Flags()
	flags.Var(newValue(&c.options.Method, "NAME", parseMethod), "method", "auto, aho or fast")
	flags.Var(newValue(&c.options.Order, "P", positiveInt), "order", fmt.Sprintf("order of the predictor, from 1 to %d", solver.MaxOrder))
	c.addFlags(command)
	flags.VarP(newValue(&c.solutionPath, "FILE", fileName), "solution", "o", "write x, X and Y to FILE, in CSDP's layout")
	return command
}

func (c *solveCommand) run(command *cobra.Command, args []string) error {
	if err := c.options.Validate(); err != nil {
		return err
	}
	memory.PostponeCollection()
	name, problem, err := c.readProblem(args[0])
	if err != nil {
		return err
	}
	var destination outputFile
	if c.solutionPath != "" {
		if destination, err = prepareOutput(c.solutionPath, args[0]); err != nil {
			return err
		}
	}

	// Until here a signal kills: there is nothing to save.
	ctx, cancel := interruptible(command.Context())
	defer cancel()
	if destination == nil || destination == (standardFile{os.Stdout}) {
		// With the report lost, only a solution file would make the run worth finishing.
		c.report.Out = cancelOnError{c.report.Out, cancel}
	}
	reporter := report.New(c.report, name, problem)
	result, err := c.solve(ctx, problem, c.options, reporter)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}

	reportErr := reporter.Finish(result)
	if destination != nil {
		err := destination.write(func(w io.Writer) error { return sdpa.WriteSolution(w, result.Solution) })
		if err != nil {
			return fmt.Errorf("cannot write the solution to %s: %w", c.solutionPath, err)
		}
	}
	switch {
	case reportErr != nil && !isClosedPipe(reportErr):
		return reportErr
	case reportErr != nil && destination == nil:
		return exitClosedPipe
	default:
		return statusCode(result.Status)
	}
}

func (c *solveCommand) readProblem(path string) (name string, problem *sdlcp.SDP, err error) {
	if path == standardStream {
		const stdin = "stdin"
		problem, err = sdpa.Read(os.Stdin, stdin, c.read)
		return stdin, problem, err
	}
	problem, err = sdpa.ReadFile(path, c.read)
	return path, problem, err
}

// cancelOnError ends a run whose output has nowhere to go.
type cancelOnError struct {
	w      io.Writer
	cancel context.CancelFunc
}

func (c cancelOnError) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	if err != nil {
		c.cancel()
	}
	return n, err
}

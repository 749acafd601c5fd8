package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type benchCommand struct {
	*settings
	solve   bench.SolveFunc
	methods []solver.Method
	orders  []int
}

func newBenchCommand(solve bench.SolveFunc) *cobra.Command {
	c := &benchCommand{settings: newSettings()}
	c.solve = c.watched(c.withinMemory(solve))
	command := &cobra.Command{
		Use:   "bench DIR|FILE...",
		Short: "Solve many problems and compare methods and orders",
		Long: `Solve each problem under each method and order, and sum up the runs. Folders
are searched for .dat-s, .dat and .sdpa files, plain or compressed. SDPLIB's
problems, recognised by checksum, are compared with their known optima.
` + methodHelp + `
When the methods are mixed, --theta-star and --zeta go only to aho.

Exit codes: 0 every run gave a status, 1 a run or a write failed, 2 bad usage,
130 interrupted, 141 output pipe closed.`,
		Example: `  sdlcpsolve bench examples --order 1,2,4,8
  sdlcpsolve bench benchmarks/sdplib/data --time-limit 2m --format csv`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("bench takes at least one folder or file")
			}
			return nil
		},
		RunE: work(c.run),
	}
	flags := command.Flags()
	flags.Var(list[solver.Method]{&c.methods, parseMethod}, "method", "from auto, aho and fast (default auto)")
	flags.Var(list[int]{&c.orders, positiveInt}, "order", "orders to run, as in 1,2,4,8")
	c.addRunFlags(command)
	return command
}

func (c *benchCommand) run(command *cobra.Command, args []string) error {
	variants, err := bench.Variants(c.options, c.methods, c.orders)
	if err != nil {
		return err
	}
	files, err := bench.Find(args)
	if err != nil {
		return err
	}
	runner := bench.Runner{Solve: c.solve, Read: c.read, Variants: variants, Known: sdplib.Problems(), Progress: c.report.Notes}
	if c.report.Quiet {
		runner.Progress = io.Discard
	}

	ctx, cancel := interruptible(command.Context())
	defer cancel()
	switch err := bench.Write(c.report, runner.Run(ctx, files)); {
	case isClosedPipe(err):
		return exitClosedPipe
	case ctx.Err() != nil:
		return exitInterrupted
	default:
		return err
	}
}

package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type benchCommand struct {
	*settings
	solve                        solver.SolveFunc
	methods                      []solver.Method
	orders                       []int
	shard                        bench.Shard
	outputPath, checkpointFolder string
	reusePaths                   []string
	resume, merge                bool
	picture                      picture
}

func newBenchCommand(solve solver.SolveFunc) *cobra.Command {
	c := &benchCommand{settings: newSettings()}
	c.solve = c.watched(advised(solve))
	command := &cobra.Command{
		Use:   "bench DIR|FILE...",
		Short: "Solve many problems and compare methods and orders",
		Long: `Solve each problem under each method and order, and sum up the runs. Folders
are searched for .dat-s, .dat, .sdpa, .sdlcp, .dat-c, .cbf and .mat files, plain
or compressed.
SDPLIB's problems, recognised by checksum, are compared with their known optima.
` + methodHelp + ` When the methods are mixed, --theta-star and --zeta go only to aho.

Exit codes: 0 every run gave a status, 1 a run or a write failed, 2 bad usage,
130 interrupted, 141 output pipe closed.`,
		Example: `  sdlcpsolve bench examples --order 1,2,4,8 --plot orders.svg
  make sdplib && sdlcpsolve bench benchmarks/sdplib/data --format csv
  sdlcpsolve bench data --shard 1/2 --output 1.csv --resume --checkpoint-dir tmp
  sdlcpsolve bench --merge 1.csv 2.csv`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("bench takes at least one folder or file")
			}
			return nil
		},
		RunE: work(c.run),
	}
	flags := command.Flags()
	flags.Var(list[solver.Method]{&c.methods, parseMethod}, "method", "from auto, aho, fast and split (default auto)")
	flags.Var(list[int]{&c.orders, positiveInt}, "order", "orders to run, as in 1,2,4,8")
	c.addRunFlags(command)
	c.picture.addFlag(command, "draw the comparison, as .svg or .png")
	flags.Var(newValue(&c.shard, "I/N", bench.ParseShard), "shard", "run part I of N, split by estimated cost")
	flags.VarP(newValue(&c.outputPath, "FILE", fileName), "output", "o", "also write CSV rows to FILE, as runs end")
	flags.BoolVar(&c.resume, "resume", false, "skip the runs finished in --output")
	flags.StringArrayVar(&c.reusePaths, "reuse", nil, "skip the runs finished in `FILE`; repeatable")
	flags.Var(newValue(&c.checkpointFolder, "DIR", fileName), "checkpoint-dir", "keep unfinished runs' points, for --resume")
	c.addIntervalFlag(command)
	flags.BoolVar(&c.merge, "merge", false, "run nothing; combine the CSV files given")
	return command
}

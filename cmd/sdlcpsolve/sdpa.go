package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/standin"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func newSDPACommand(solve solver.SolveFunc) *cobra.Command {
	command := &cobra.Command{
		Use:     "sdpa DATA OUTPUT [INITIAL] [-pt 0|1|2] [-dimacs] [-numThreads N]",
		Aliases: []string{string(standin.SDPADD), string(standin.SDPAQD), string(standin.SDPAGMP)},
		Short:   "Stand in for SDPA, SDPA-DD, SDPA-QD or SDPA-GMP",
		Long: `Take SDPA's arguments and parameter file, and write its output file. A link to
this program with the name sdpa, sdpa_dd, sdpa_qd or sdpa_gmp does the same. The
last three solve to 1e-30 unless the parameters say otherwise. The files may
also be named by -ds or -dd (data), -o (output), -is or -id (initial) and -p
(parameters).

Exit codes: 0 any verdict, 1 bad usage, unreadable input, failed write or too
little memory, 130 interrupted.`,
		Example: `  sdlcpsolve sdpa examples/pentagon.dat-s pentagon.out
  sdlcpsolve sdpa_gmp -ds problem.dat-s -o problem.out -p param.sdpa`,
	}
	return standIn(command, solve, func(ctx context.Context, host standin.Host, args []string) int {
		return standin.Variant(command.CalledAs()).Run(ctx, host, args)
	}, standin.SDPAFailures)
}

// Sdlcpsolve solves semidefinite and other conic programs, and monotone SDLCPs.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/crash"
	_ "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory/earlyheap" // for a faster start
)

func main() { exitAfter(solver.Solve) }

func exitAfter(solve solver.SolveFunc) {
	crash.Tame(int(exitFailure))
	os.Exit(launch(func(ctx context.Context) int { return run(ctx, solve) }))
}

// run carries out the command line and returns the exit code.
func run(ctx context.Context, solve solver.SolveFunc) int {
	// A closed pipe must come back as an error: the signal would kill a run
	// that still has a solution file to write.
	signal.Ignore(syscall.SIGPIPE)

	root := &cobra.Command{
		Use:           "sdlcpsolve",
		Short:         "Solve semidefinite programs by higher-order path following",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newSolveCommand(solve), newBenchCommand(solve), newInfoCommand(), newCertifyCommand(), newCheckCommand(), newConvertCommand())
	addMeta(root)
	root.AddCommand(newCSDPCommand(solve), newThetaCommand(solve), newSDPACommand(solve))
	root.SetArgs(commandLine(os.Args))
	command, err := root.ExecuteContextC(ctx)
	if command == root && err != nil {
		err = withSolveSuggested(err, os.Args[1:])
	}
	return conclude(command, err)
}

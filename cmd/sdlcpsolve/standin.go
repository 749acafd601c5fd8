package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/standin"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/crash"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// standIn makes a command hand its arguments, unparsed, to the likeness of another program.
func standIn(command *cobra.Command, solve solver.SolveFunc, program func(context.Context, standin.Host, []string) int, codes standin.FailureCodes) *cobra.Command {
	host := standin.Host{Out: os.Stdout, Err: os.Stderr, Solve: solve}
	command.DisableFlagParsing, command.DisableFlagsInUseLine = true, true
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if slices.Contains(args, "--help") || slices.Contains(args, "-h") {
			return command.Help()
		}
		crash.Tame(codes.Other)
		enforce(0, codes.NoMemory)
		ctx, cancel := interruptible(command.Context(), syscall.SIGQUIT)
		defer cancel()
		var shortage error
		defer func() {
			if shortage != nil {
				fmt.Fprintf(os.Stderr, "sdlcpsolve: %s\n", shortage)
				err = exitCode(codes.NoMemory)
			}
		}()
		defer memory.Catch(&shortage)
		return exitCode(program(ctx, host, args))
	}
	return command
}

// commandLine returns the arguments, led by a stand-in's command if the program was started under its name.
func commandLine(argv []string) []string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(argv[0])), ".exe")
	switch standin.Variant(name) {
	case "csdp", "theta", debianTheta, standin.SDPA, standin.SDPADD, standin.SDPAQD, standin.SDPAGMP:
		return append([]string{name}, argv[1:]...)
	default:
		return argv[1:]
	}
}

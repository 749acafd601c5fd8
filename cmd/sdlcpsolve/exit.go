package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/crash"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// exitCode is an error when there is nothing more to say than the code itself.
type exitCode int

const (
	exitSuccess          exitCode = 0
	exitFailure          exitCode = 1
	exitUsage            exitCode = 2
	exitPrimalInfeasible exitCode = 3
	exitDualInfeasible   exitCode = 4
	exitNotSolved        exitCode = 5
	// As a shell reports death by SIGINT and by SIGPIPE.
	exitInterrupted exitCode = 130
	exitClosedPipe  exitCode = 141
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func statusCode(status solver.Status) exitCode {
	switch status {
	case solver.Optimal:
		return exitSuccess
	case solver.PrimalInfeasible:
		return exitPrimalInfeasible
	case solver.DualInfeasible:
		return exitDualInfeasible
	case solver.Interrupted:
		return exitInterrupted
	default:
		return exitNotSolved
	}
}

// workError comes from a command's work. Any other error is from parsing its arguments.
type workError struct{ error }

func (e workError) Unwrap() error { return e.error }

// work adapts a command's body to cobra.
func work(body func(command *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) (err error) {
		defer func() {
			if err != nil {
				err = workError{err}
			}
		}()
		defer new(guard.Guard).Catch(&err)
		return body(command, args)
	}
}

// conclude says what went wrong, if anything, and returns the exit code.
func conclude(command *cobra.Command, err error) int {
	var code exitCode
	switch {
	case err == nil, errors.As(err, &code):
	case errors.Is(err, solver.ErrOptions), errors.Is(err, output.ErrMisuse), !errors.As(err, new(workError)):
		code = exitUsage
		lines := strings.Split(strings.TrimSpace(err.Error()), "\n") // cobra's suggestions take several
		for i, line := range lines {
			lines[i] = report.Printable(strings.ReplaceAll(line, "\t", "  "))
		}
		fmt.Fprintf(os.Stderr, "sdlcpsolve: %s\nSee '%s --help'.\n", strings.Join(lines, "\n"), command.CommandPath())
	default:
		code = exitFailure
		fmt.Fprintf(os.Stderr, "sdlcpsolve: %s\n", report.Printable(withMemoryAdvice(err).Error()))
		direction := directionOf(err)
		if direction != nil {
			report.Direction(os.Stderr, *direction)
		}
		if bug, ok := errors.AsType[*guard.InternalError](err); ok && crash.Traced() {
			fmt.Fprint(os.Stderr, bug.Stack)
		}
	}
	return int(code)
}

// directionOf returns the direction, if any, for which the solver would not begin.
func directionOf(err error) *sdlcp.Solution {
	if refusal, ok := errors.AsType[*solver.PremiseError](err); ok {
		return refusal.Direction
	}
	return nil
}

// afterReport ends a command with code, unless writing its report failed.
func afterReport(err error, code exitCode) error {
	switch {
	case output.IsClosedPipe(err):
		return exitClosedPipe
	case err != nil:
		return err
	default:
		return code
	}
}

// both puts two errors on one line. Either may be nil.
func both(first, second error) error {
	if first == nil || second == nil {
		return cmp.Or(first, second)
	}
	return fmt.Errorf("%w; %w", first, second)
}

package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// These meet the habits of CSDP's and SDPA's users, who type PROGRAM PROBLEM SOLUTION.

// withSolveSuggested rewords the error for a command line that begins with a file in place of a command.
func withSolveSuggested(err error, args []string) error {
	if len(args) == 0 || !looksLikeFile(args[0]) {
		return err
	}
	return fmt.Errorf("%s is not a command; did you mean this?\n\t%s", args[0], solveLine(args))
}

func looksLikeFile(arg string) bool {
	if strings.HasPrefix(arg, "-") {
		return arg == output.Standard
	}
	_, err := os.Stat(arg)
	return err == nil || strings.ContainsAny(arg, `./\`)
}

// isNewFile is false for a file that exists, which may be a second problem, and must not be suggested for -o.
func isNewFile(arg string) bool {
	_, err := os.Stat(arg)
	return err != nil && !strings.HasPrefix(arg, "-")
}

// solveLine returns the command that solves the first argument, and writes the solution to a second if that is a new file.
func solveLine(args []string) string {
	words := []string{"sdlcpsolve", "solve", args[0]}
	if len(args) > 1 && isNewFile(args[1]) {
		words = append(words, "-o")
	}
	return strings.Join(append(words, args[1:]...), " ")
}

// takesOneProblem checks the arguments of solve.
func takesOneProblem(command *cobra.Command, args []string) error {
	err := takes(1, oneFile)(command, args)
	if len(args) < 2 {
		return err
	}
	if len(args) == 2 && isNewFile(args[1]) {
		return fmt.Errorf("%w; to write the solution:\n\t%s", err, solveLine(args))
	}
	return fmt.Errorf("%w; -o FILE writes the solution, and bench solves several problems", err)
}

package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// takes checks that a command is given count arguments, which what describes.
func takes(count int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) != count {
			return fmt.Errorf("%s takes %s, but was given %d", command.Name(), what, len(args))
		}
		return nil
	}
}

const oneFile = "one file, or - for standard input"

// inputName is what messages and reports call the input at path.
func inputName(path string) string {
	if path == output.Standard {
		return "stdin"
	}
	return path
}

// readProblem checks the options first, so that a slip does not wait for a large file.
func (s *settings) readProblem(path string) (sdlcp.Problem, error) {
	if err := s.options.Validate(); err != nil {
		return nil, err
	}
	defer s.reading(path)()
	if path == output.Standard {
		return format.ReadProblem(os.Stdin, inputName(path), s.read)
	}
	return format.ReadProblemFile(path, s.read)
}

// openSecond opens the input that goes with a problem.
func openSecond(path, problemPath string) (io.ReadCloser, error) {
	switch {
	case path != output.Standard:
		return textfile.Open(path)
	case problemPath == output.Standard:
		return nil, fmt.Errorf("%w: the problem and the point cannot both be on standard input", solver.ErrOptions)
	}
	return io.NopCloser(os.Stdin), nil
}

func (s *settings) readPoint(path, problemPath string, problem sdlcp.Problem) (sdlcp.Solution, error) {
	in, err := openSecond(path, problemPath)
	if err != nil {
		return sdlcp.Solution{}, err
	}
	defer in.Close()
	return s.readPointFrom(in, path, problem)
}

func (s *settings) readPointFrom(in io.Reader, path string, problem sdlcp.Problem) (sdlcp.Solution, error) {
	defer s.reading(path)()
	return answer.Read(in, inputName(path), problem, s.pointOptions())
}

func (s *settings) pointOptions() textfile.Options {
	options := s.read
	options.Digits = report.DigitsOf(s.tolerance())
	return options
}

package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// solutionFile is what solve does about --solution and --solution-format.
type solutionFile struct {
	path   string
	format answer.Format
	// file is nil without a path.
	file output.File
}

func (f *solutionFile) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.VarP(newValue(&f.path, "FILE", fileName), "solution", "o", "write the solution or certificate to FILE")
	flags.Var(newValue(&f.path, "FILE", fileName), "output", "the same as --solution")
	flags.Var(newValue(&f.format, "F", oneOf(answer.CSDP, answer.JSON, answer.NPZ, answer.MAT)), "solution-format", "csdp, json, npz or mat (default by the input)")
}

// prepare checks the path, and settles the format. The path's ending has no say in that.
func (f *solutionFile) prepare(problemPath string, problem sdlcp.Problem, s *settings) (err error) {
	if f.path == "" {
		return nil
	}
	f.file, err = output.Prepare(f.path, problemPath)
	if err != nil {
		return err
	}
	switch {
	case f.format != "":
	case sdlcp.FormatOf(problem) == sdlcp.SDPA:
		f.format = answer.CSDP
	default:
		f.format = answer.JSON
	}
	warn := func(format string, args ...any) {
		s.warn(textfile.Warning{File: f.path, Message: fmt.Sprintf(format, args...)})
	}
	suggested := answer.Suggested(f.path)
	if suggested != "" && suggested != f.format {
		warn("the solution is written as %s; for what the name suggests, give --solution-format %s", f.format, suggested)
	}
	if (f.format == answer.NPZ || f.format == answer.MAT) && precision.BeyondFloat64(s.tolerance()) {
		warn("%s holds doubles, which may miss the tolerance; json and csdp keep every digit", f.format)
	}
	return answer.CheckSize(problem, f.format, s.memoryLimit())
}

// answerOf returns a result as a solution file holds it.
func answerOf(problem sdlcp.Problem, result solver.Result) answer.Answer {
	return answer.Answer{Problem: problem, Point: result.Solution, Status: string(result.Status), PrimalObjective: result.PrimalObjective, DualObjective: result.DualObjective}
}

func (f *solutionFile) write(a answer.Answer) error {
	return f.file.Write(func(w io.Writer) error { return a.Write(w, f.format) })
}

// showAnswer keeps off a standard output that carries data.
func (c *solveCommand) showAnswer(found answer.Answer) error {
	c.activity.Begin("finding eigenvalues")
	summary, err := found.Summarise(c.tolerance(), c.options.Threads)
	c.activity.End()
	if err != nil {
		return fmt.Errorf("cannot show the answer: %w", err)
	}
	out := c.report.Out
	if c.report.Format != report.Table || c.solution.file == output.Stdout() {
		out = c.report.Notes
	}
	return report.Show(out, summary, report.DigitsOf(c.tolerance()))
}

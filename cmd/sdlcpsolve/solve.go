package main

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/checkpoint"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report/plot"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

type solveCommand struct {
	*settings
	solve      solver.SolveFunc
	startPath  string
	solution   solutionFile
	jsonReport reportFile
	show       bool
	checkpoint resumable
	picture    picture
	// trace is kept only for a picture.
	trace plot.Trace
}

func newSolveCommand(solve solver.SolveFunc) *cobra.Command {
	c := &solveCommand{settings: newSettings()}
	c.solve = c.watched(advised(solve))
	command := &cobra.Command{
		Use:   "solve FILE|-",
		Short: "Solve one problem",
		Long: `Solve the problem in FILE, plain or compressed, or on standard input when FILE
is -. A sparse or dense SDPA file states an SDP: the primal minimises c·x with
X = Σ x_i F_i − F_0 ⪰ 0; the dual maximises F_0•Y. An SDLCP file asks for
X, Y ⪰ 0 with X•Y = 0 and P_k•X + Q_k•Y + Σ_j B_kj z_j = r_k. A CBF file, or a
SeDuMi problem in a MAT file, states a conic model, which is then the primal.
The solution file is csdp for real SDPA and SDLCP input, and otherwise json.
` + methodHelp + ` Where aho or split crawls on an SDP, auto lets fast take over.

Exit codes: 0 optimal, 1 unreadable or refused input, failed write or too
little memory, 2 bad usage, 3 primal infeasible, 4 dual infeasible, 5 short of
the tolerance, 130 interrupted, 141 output pipe closed.`,
		Example: `  sdlcpsolve solve examples/pentagon.dat-s --order 4
  sdlcpsolve solve problem.dat-s.gz --digits 30 --format json -o problem.sol
  sdlcpsolve solve model.mat --show -o answer.npz --solution-format npz
  sdlcpsolve solve large.dat-s --checkpoint large.sol --start large.sol`,
		Args: takesOneProblem,
		RunE: work(c.run),
	}
	c.addMethodFlags(command)
	c.addRunFlags(command)
	flags := command.Flags()
	c.solution.addFlags(command)
	c.jsonReport.addFlag(command)
	flags.BoolVar(&c.show, "show", false, "print x, and each block's rank and eigenvalues")
	flags.Var(newValue(&c.startPath, "FILE", fileName), "start", "start from a solution, .ini or .ini-s file")
	flags.Var(newValue(&c.checkpoint.path, "FILE", fileName), "checkpoint", "keep the latest point in FILE, for --start")
	c.addIntervalFlag(command)
	c.picture.addFlag(command, "draw the course of the run, as .svg or .png")
	return command
}

func (c *solveCommand) run(command *cobra.Command, args []string) error {
	if command.Flags().Changed("checkpoint-interval") && c.checkpoint.path == "" {
		return fmt.Errorf("%w: --checkpoint-interval needs --checkpoint", solver.ErrOptions)
	}
	if c.solution.format != "" && c.solution.path == "" {
		return fmt.Errorf("%w: --solution-format needs --solution", solver.ErrOptions)
	}
	problem, err := c.prepare(args[0])
	if err != nil {
		return err
	}

	// Until here a signal kills: there is nothing to save.
	ctx, cancel := interruptible(command.Context())
	defer cancel()
	if c.solution.file == nil || c.solution.file == output.Stdout() {
		// With the report lost, only a solution file would make the run worth finishing.
		c.report.Out = cancelOnError{c.report.Out, cancel}
	}
	reporter := report.New(c.report, inputName(args[0]), problem)
	reporter = c.jsonReport.beside(reporter, inputName(args[0]), problem, c.report.Processes)
	var observer solver.Observer = reporter
	if c.picture.file != nil {
		c.trace.Observer, observer = reporter, &c.trace
	}
	result, err := c.solve(ctx, problem, c.options, observer)
	if err != nil {
		return c.refuse(problem, fmt.Errorf("%s: %w", inputName(args[0]), err))
	}
	return c.deliver(reporter, inputName(args[0]), answerOf(problem, result), result)
}

// notMonotone is the status in a solution file that holds a direction with X•Y < 0.
const notMonotone = "not_monotone"

// refuse puts in the solution file the direction, if any, for which the solver would not begin.
func (c *solveCommand) refuse(problem sdlcp.Problem, cause error) error {
	direction := directionOf(cause)
	if direction == nil || c.solution.file == nil {
		return cause
	}
	err := c.solution.write(answerOf(problem, solver.Result{Status: notMonotone, Solution: *direction, Quality: sdlcp.NoQuality()}))
	if err != nil {
		return both(cause, fmt.Errorf("cannot write the direction to %s: %w", c.solution.path, err))
	}
	return cause
}

// prepare reads the input and checks the places to write.
func (c *solveCommand) prepare(path string) (sdlcp.Problem, error) {
	problem, err := c.readProblem(path)
	if err == nil {
		err = c.solution.prepare(path, problem, c.settings)
	}
	if err == nil {
		err = cmp.Or(c.checkpoint.prepare(path, problem, &c.options, c.warn), c.picture.prepare(path), c.jsonReport.prepare(path))
	}
	switch {
	case err != nil, c.startPath == "":
	case c.checkpoint.is(c.startPath) && c.checkpoint.file.Missing():
		// One command line then serves for the first run and for every later one.
		c.warn(textfile.Warning{File: c.startPath, Message: "there is no checkpoint yet; starting from the beginning"})
	default:
		c.checkpoint.resumed = c.checkpoint.is(c.startPath)
		err = c.readStart(path, problem)
	}
	return problem, err
}

func (c *solveCommand) readStart(problemPath string, problem sdlcp.Problem) error {
	start, err := c.readPoint(c.startPath, problemPath, problem)
	if err != nil {
		return err
	}
	if c.startPath != output.Standard {
		start = checkpoint.Restore(c.startPath, problem, start, c.warn)
	}
	if c.checkpoint.resumed {
		c.checkpoint.file.Holds(start)
	}
	c.options.Start = &start
	return nil
}

// deliver writes the report, the solution, the last checkpoint and the picture, each whether or not the others fail.
func (c *solveCommand) deliver(reporter report.Reporter, name string, found answer.Answer, result solver.Result) error {
	reportErr := reporter.Finish(result)
	var solutionErr error
	if c.solution.file != nil {
		solutionErr = c.solution.write(found)
	}
	failure := both(c.checkpoint.finish(result), c.jsonReport.write())
	if c.show && reportErr == nil {
		// The eigenvalues take time, so they wait until the files are safe.
		reportErr = c.showAnswer(found)
	}
	closed := output.IsClosedPipe(reportErr) && c.solution.file == nil || output.IsClosedPipe(solutionErr) && c.solution.file == output.Stdout()
	if solutionErr != nil && !closed {
		failure = both(failure, fmt.Errorf("cannot write the solution to %s: %w", c.solution.path, solutionErr))
	}
	if c.picture.file != nil {
		failure = both(failure, c.picture.write(c.trace.Figure(report.Printable(name), result.Status)))
	}
	if reportErr != nil && !output.IsClosedPipe(reportErr) {
		failure = both(failure, reportErr)
	}
	switch {
	case failure != nil:
		return failure
	case closed:
		return exitClosedPipe
	default:
		return statusCode(result.Status)
	}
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

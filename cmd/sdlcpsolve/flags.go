package main

import (
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// settings are what the flags that several commands share ask for.
type settings struct {
	options solver.Options
	read    textfile.Options
	report  report.Config
	// activity is nil unless a terminal is to show it.
	activity *report.Activity
}

func newSettings() *settings {
	s := &settings{
		options: solver.Options{Method: solver.Auto, Tolerance: number.Of(solver.DefaultTolerance)},
		report:  report.Config{Format: report.Table, Out: os.Stdout, Notes: os.Stderr},
	}
	s.read = textfile.Options{Duplicates: textfile.RefuseDuplicates, Warn: s.warn}
	return s
}

func (s *settings) tolerance() number.Number { return s.options.Tolerance }

func (s *settings) warn(warning textfile.Warning) {
	report.NewPrinter(s.report.Notes).Printf("warning: %s\n", report.Printable(warning.String()))
}

func parseMethod(text string) (solver.Method, error) {
	return oneOf(solver.Auto, solver.AHO, solver.Fast, solver.Split)(text)
}

// parseDigits sets the tolerance.
func (s *settings) parseDigits(text string) (int, error) {
	digits, err := positiveInt(text)
	if err != nil || digits > solver.MaxDigits {
		return 0, fmt.Errorf("want a whole number from 1 to %d", solver.MaxDigits)
	}
	s.options.Tolerance, err = number.Parse(fmt.Sprint("1e-", digits))
	return digits, err
}

// methodHelp ends the description of each command that solves.
const methodHelp = `
The default method, auto, means aho for an SDLCP file or when --order or
--theta-star is given, and otherwise fast, which has no θ* or ζ. Where the Schur
matrix is most of the work, auto first tries split, which needs none. The order,
θ*, γ, ζ and μ0 are chosen by the method unless given. The precision follows the
tolerance.`

// addMethodFlags adds --method and --order, which bench takes as lists instead.
func (s *settings) addMethodFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(newValue(&s.options.Method, "NAME", parseMethod), "method", "auto, aho, fast or split")
	flags.Var(newValue(&s.options.Order, "P", positiveInt), "order", fmt.Sprintf("order of the predictor, from 1 to %d", solver.MaxOrder))
}

// addRunFlags adds those of the commands that solve.
func (s *settings) addRunFlags(command *cobra.Command) {
	flags, o := command.Flags(), &s.options
	flags.Var(newValue(&o.ThetaStar, "T", positiveFloat), "theta-star", "θ*: aho takes steps of order 1 while θ > θ*")
	flags.Var(newValue(&o.Gamma, "G", positiveFloat), "gamma", "γ: the width of the neighbourhood, below 1")
	flags.Var(newValue(&o.Zeta, "Z", positiveFloat), "zeta", "ζ of aho's neighbourhood N(γ,θ)")
	flags.Var(newValue(&o.Mu0, "M", positiveFloat), "mu0", "μ0: start at multiples of I with X·Y = μ0·I")
	flags.Var(newValue(&o.MaxIterations, "K", positiveInt), "max-iter", fmt.Sprintf("most iterations (default %d, more for digits)", solver.DefaultMaxIterations))
	flags.Var(newValue(&o.TimeLimit, "D", positiveDuration), "time-limit", "most time for a solve: seconds, or as in 2h30m")
	s.addPlanFlags(command)
	s.addCommonFlags(command, "table, csv or json", report.Table, report.CSV, report.JSON)
	flags.BoolVarP(&s.report.Quiet, "quiet", "q", false, "print only the result, warnings and errors")
}

func (s *settings) addIntervalFlag(command *cobra.Command) {
	s.options.CheckpointInterval = time.Minute
	command.Flags().Var(newValue(&s.options.CheckpointInterval, "D", positiveDuration), "checkpoint-interval", "time between checkpoints")
}

// addPlanFlags adds the switches that change what a solve needs, which info takes too.
func (s *settings) addPlanFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&s.options.FixedPrecision, "fixed-precision", false, "do not raise the precision when a run stalls")
	flags.BoolVar(&s.options.NoPresolve, "no-presolve", false, "solve the problem as it is written")
}

// addCommonFlags adds those of every command that reports on a problem.
func (s *settings) addCommonFlags(command *cobra.Command, formatHelp string, formats ...report.Format) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(newValue(&s.options.Tolerance, "E", positiveNumber), "tol", "bound on every error reported")
	flags.Var(newValue(new(int), "N", s.parseDigits), "digits", fmt.Sprintf("the same as --tol 1e-N, for N up to %d", solver.MaxDigits))
	command.MarkFlagsMutuallyExclusive("tol", "digits")
	flags.Var(newValue(&s.options.Threads, "N", positiveInt), "threads", "most threads (default OMP_NUM_THREADS, or all)")
	s.addInputFlags(command)
	flags.Var(newValue(&s.report.Format, "F", oneOf(formats...)), "format", formatHelp)
}

// addInputFlags adds those of every command that reads a problem.
func (s *settings) addInputFlags(command *cobra.Command) {
	command.PreRun = func(command *cobra.Command, _ []string) {
		s.report.Processes = solver.ClusterOf(command.Context()).Processes()
		s.fitTerminal()
		enforce(s.options.MemoryLimit, int(exitFailure))
	}
	flags := command.Flags()
	flags.Var(newValue(&s.options.MemoryLimit, "SIZE", memorySize), "max-memory", "as in 8G, or none (default what is available)")
	flags.Var(newValue(&s.read.Duplicates, "RULE", oneOf(textfile.RefuseDuplicates, textfile.SumDuplicates, textfile.LastDuplicate)),
		"duplicates", "repeats: refuse, sum or last")
}

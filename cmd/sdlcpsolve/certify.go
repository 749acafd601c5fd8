package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/certify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

type certifyCommand struct {
	*settings
	proofPath string
	exact     bool
}

func newCertifyCommand() *cobra.Command {
	c := &certifyCommand{settings: newSettings()}
	command := &cobra.Command{
		Use:   "certify FILE|-",
		Short: "Prove bounds on the optimum",
		Long: `Prove a lower and an upper bound on the optimal value of the exact data in FILE,
or that it is infeasible. The precision rises until the bounds are within the
tolerance of each other. They are printed rounded outwards, and are equal if the
optimum was found exactly. "check FILE PROOF" verifies the proof.

Exit codes: 0 both bounds within the tolerance, 1 unreadable or refused input,
failed write or too little memory, 2 bad usage, 3 primal infeasible, 4 dual
infeasible, 5 a bound is missing or the two are further apart, 130 interrupted,
141 output pipe closed.`,
		Example: `  sdlcpsolve certify examples/pentagon.dat-s --digits 30 -o pentagon.proof
  sdlcpsolve check examples/pentagon.dat-s pentagon.proof`,
		Args: takes(1, oneFile),
		RunE: work(c.run),
	}
	c.addCommonFlags(command, "table or json", report.Table, report.JSON)
	flags := command.Flags()
	flags.Lookup("tol").Usage = "bound on the relative width"
	flags.VarP(newValue(&c.proofPath, "PROOF", fileName), "output", "o", "write the proof to PROOF")
	flags.BoolVar(&c.exact, "exact", false, "seek a rational optimum, whatever that costs")
	flags.Var(newValue(&c.options.TimeLimit, "D", positiveDuration), "time-limit", "most time for the search: seconds, or as in 2h30m")
	return command
}

func (c *certifyCommand) run(command *cobra.Command, args []string) error {
	problem, err := c.readProblem(args[0])
	var file output.File
	if err == nil && c.proofPath != "" {
		file, err = output.Prepare(c.proofPath, args[0])
	}
	if err != nil {
		return err
	}
	ctx, cancel := interruptible(command.Context())
	defer cancel()
	c.activity.Begin("certifying")
	var bounds certify.Bounds
	conic, err := certify.Takes(problem)
	if err == nil {
		bounds, err = certify.Certify(ctx, conic, certify.Options{Solver: c.options, Exact: c.exact}, nil)
	}
	c.activity.End()
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(args[0]), err)
	}
	shown := report.Bounds{File: inputName(args[0]), Tolerance: c.tolerance(), Bounds: bounds}
	var failure error
	switch {
	case file == nil:
	case bounds.Proof == nil:
		c.warn(textfile.Warning{File: c.proofPath, Message: "nothing was proven, so it is not written"})
	default:
		failure = file.Write(bounds.Proof.Write)
		if failure == nil {
			shown.Proof = c.proofPath
		}
	}
	if file == output.Stdout() {
		c.report.Out = c.report.Notes
	}
	outcome := afterReport(shown.Write(c.report), statusCode(bounds.Status))
	if failure != nil {
		return afterReport(fmt.Errorf("cannot write the proof to %s: %w", c.proofPath, failure), exitFailure)
	}
	return outcome
}

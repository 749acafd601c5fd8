package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

type checkCommand struct{ *settings }

func newCheckCommand() *cobra.Command {
	c := checkCommand{newSettings()}
	command := &cobra.Command{
		Use:   "check FILE SOLUTION",
		Short: "Verify any solver's solution or certificate",
		Long: `Measure a solution, or a certificate of infeasibility, against the exact data
of the problem in FILE. SOLUTION is in any format that solve writes (csdp,
json, npz or mat), or is SDPA's output, .ini or .ini-s file, with any number of
digits. Either name may be - for standard input.

Exit codes: 0 optimal, 1 unreadable input, failed write or too little memory,
2 bad usage, 3 primal infeasible, 4 dual infeasible, 5 short of the tolerance,
141 output pipe closed.`,
		Example: `  sdlcpsolve check problem.dat-s problem.sol --digits 30`,
		Args:    takes(2, "two files, a problem and a solution"),
		RunE:    work(c.run),
	}
	c.addCommonFlags(command, "table or json", report.Table, report.JSON)
	return command
}

func (c checkCommand) run(_ *cobra.Command, args []string) error {
	problem, err := c.readProblem(args[0])
	if err != nil {
		return err
	}
	point, err := c.readPoint(args[1], args[0], problem)
	if err != nil {
		return err
	}
	check := report.Check{File: inputName(args[0]), Solution: inputName(args[1]), Problem: bridge.Data(problem), Tolerance: number.Number(c.options.Tolerance)}
	c.activity.Begin("checking")
	check.Result, err = sdlcpsolve.Check(problem, point, c.options)
	c.activity.End()
	if err != nil {
		return fmt.Errorf("%s: %w", check.Solution, err)
	}
	return afterReport(check.Write(c.report), statusCode(check.Result.Status))
}

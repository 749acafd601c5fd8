package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type infoCommand struct{ *settings }

func newInfoCommand() *cobra.Command {
	c := infoCommand{newSettings()}
	command := &cobra.Command{
		Use:   "info FILE|-",
		Short: "Describe a problem without solving it",
		Long: `Print a problem's sizes, blocks and sparsity, what presolve finds, and the
memory that solve would need with the same flags.

Exit codes: 0 described, 1 unreadable input or failed write, 2 bad usage,
141 output pipe closed.`,
		Example: `  sdlcpsolve info examples/petersen.dat-s --digits 100`,
		Args:    takes(1, oneFile),
		RunE:    work(c.run),
	}
	c.addMethodFlags(command)
	c.addPlanFlags(command)
	c.addCommonFlags(command, "table or json", report.Table, report.JSON)
	return command
}

func (c infoCommand) run(_ *cobra.Command, args []string) error {
	problem, err := c.readProblem(args[0])
	if err != nil {
		return err
	}
	info := report.Info{File: inputName(args[0]), Problem: problem, MemoryLimit: c.memoryLimit()}
	c.activity.Begin("inspecting")
	info.Inspection, err = solver.Inspect(problem, c.options)
	c.activity.End()
	if err != nil {
		return fmt.Errorf("%s: %w", info.File, err)
	}
	return afterReport(info.Write(c.report), exitSuccess)
}

package main

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/certify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type checkCommand struct{ *settings }

func newCheckCommand() *cobra.Command {
	c := checkCommand{newSettings()}
	command := &cobra.Command{
		Use:   "check FILE SOLUTION|PROOF",
		Short: "Verify any solver's solution or certificate, or a proof",
		Long: `Measure a solution, or a certificate of infeasibility, against the exact data
of the problem in FILE. SOLUTION is in any format that solve writes (csdp,
json, npz or mat), or is SDPA's output, .ini or .ini-s file, with any number of
digits. Either name may be - for standard input. A PROOF from certify is
verified in whole numbers, and its bounds are printed.

Exit codes: 0 optimal, 1 unreadable input, a proof that does not hold, failed
write or too little memory, 2 bad usage, 3 primal infeasible, 4 dual infeasible,
5 short of the tolerance, 141 output pipe closed.`,
		Example: `  sdlcpsolve check problem.dat-s problem.sol --digits 30`,
		Args:    takes(2, "two files, a problem and a solution"),
		RunE:    work(c.run),
	}
	c.addCommonFlags(command, "table or json", report.Table, report.JSON)
	return command
}

func (c checkCommand) run(command *cobra.Command, args []string) error {
	problem, err := c.readProblem(args[0])
	if err != nil {
		return err
	}
	in, err := openSecond(args[1], args[0])
	if err != nil {
		return err
	}
	defer in.Close()
	isProof, content := sniffProof(in)
	if isProof {
		return c.checkProof(command.Context(), problem, content, inputName(args[0]), inputName(args[1]))
	}
	point, err := c.readPointFrom(content, args[1], problem)
	if err != nil {
		return err
	}
	check := report.Check{File: inputName(args[0]), Solution: inputName(args[1]), Problem: problem, Tolerance: c.tolerance()}
	c.activity.Begin("checking")
	check.Result, err = solver.Check(problem, point, c.options)
	c.activity.End()
	if err != nil {
		return fmt.Errorf("%s: %w", check.Solution, err)
	}
	return afterReport(check.Write(c.report), statusCode(check.Result.Status))
}

// sniffProof reports whether the input is a proof, and returns all of it to be read again.
func sniffProof(in io.Reader) (bool, io.Reader) {
	const headBytes = 100
	var seen bytes.Buffer
	var head []byte
	if text, err := textfile.Unpack(io.TeeReader(in, &seen)); err == nil {
		// A fault in the input shows again when it is read.
		head, _ = io.ReadAll(io.LimitReader(text, headBytes))
	}
	return proof.Recognises(head), io.MultiReader(&seen, in)
}

func (c checkCommand) checkProof(ctx context.Context, problem sdlcp.Problem, content io.Reader, problemName, name string) error {
	c.activity.Begin("checking")
	defer c.activity.End()
	given, err := format.ReadProof(content, name)
	if err != nil {
		return err
	}
	conic, err := certify.Takes(problem)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	bounds, err := certify.Check(ctx, conic, given, c.options)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	shown := report.Bounds{File: problemName, Proof: name, Tolerance: c.tolerance(), Bounds: bounds}
	return afterReport(shown.Write(c.report), statusCode(bounds.Status))
}

package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// fileFormat is a way to write a problem.
type fileFormat string

const (
	sparseFile  fileFormat = "sparse"
	denseFile   fileFormat = "dense"
	generalFile fileFormat = "sdlcp"
	complexFile fileFormat = "complex"
	cbfFile     fileFormat = "cbf"
	matFile     fileFormat = "mat"
)

var formatOfEnding = map[string]fileFormat{
	".dat-s": sparseFile, ".dat": denseFile, ".dat-c": complexFile, ".sdlcp": generalFile, ".cbf": cbfFile, ".mat": matFile,
}

type convertCommand struct {
	*settings
	to fileFormat
}

func newConvertCommand() *cobra.Command {
	c := &convertCommand{settings: newSettings()}
	command := &cobra.Command{
		Use:   "convert FILE OUTPUT",
		Short: "Write a problem as an SDPA, SDLCP, CBF or MAT file",
		Long: `Write the problem in FILE to OUTPUT. Either name may be -. The format follows
OUTPUT's ending unless --to is given: .dat-s for sparse SDPA, .dat for dense
SDPA, .dat-c for complex SDPA, .sdlcp for the SDLCP file, .cbf for CBF and .mat
for SeDuMi's form. Every number stays exact, except in a MAT file. A warning
names what the format cannot hold, such as a constant or the sense. As an SDLCP,
an SDP has z = x and the equations X − Σ z_i F_i = −F_0, entry by entry, then
F_i•Y = c_i.

Exit codes: 0 written, 1 unreadable input or failed write, 2 bad usage,
141 output pipe closed.`,
		Example: `  sdlcpsolve convert examples/pentagon.dat-s pentagon.sdlcp
  sdlcpsolve convert examples/pentagon.dat-s pentagon.mat
  sdlcpsolve convert examples/eigenvalue.dat - --to sparse`,
		Args: takes(2, "two files, the input and the output"),
		RunE: work(c.run),
	}
	command.Flags().SortFlags = false
	formats := oneOf(sparseFile, denseFile, complexFile, generalFile, cbfFile, matFile)
	command.Flags().Var(newValue(&c.to, "FORMAT", formats), "to", "sparse, dense, complex, sdlcp, cbf or mat")
	c.addInputFlags(command)
	return command
}

func (c *convertCommand) run(_ *cobra.Command, args []string) error {
	from, to := args[0], args[1]
	if c.to == "" {
		c.to = formatOfEnding[strings.ToLower(filepath.Ext(to))]
	}
	if c.to == "" {
		return fmt.Errorf("%w: %s does not end in .dat-s, .dat, .dat-c, .sdlcp, .cbf or .mat, so --to must name the format", solver.ErrOptions, to)
	}
	file, err := output.Prepare(to, from)
	if err != nil {
		return err
	}
	problem, err := c.readProblem(from)
	if err != nil {
		return err
	}
	converted, err := convert(problem, c.to, c.memoryLimit())
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(from), err)
	}
	for _, caveat := range converted.caveats {
		c.warn(textfile.Warning{File: inputName(from), Message: caveat})
	}
	err = file.Write(converted.write)
	if err != nil {
		err = fmt.Errorf("cannot write to %s: %w", to, err)
	}
	return afterReport(err, exitSuccess)
}

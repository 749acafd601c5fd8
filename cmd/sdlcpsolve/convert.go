package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/output"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// fileFormat is a way to write a problem.
type fileFormat string

const (
	sparseFile  fileFormat = "sparse"
	denseFile   fileFormat = "dense"
	generalFile fileFormat = "sdlcp"
)

type convertCommand struct {
	*settings
	to fileFormat
}

func newConvertCommand() *cobra.Command {
	c := &convertCommand{settings: newSettings()}
	command := &cobra.Command{
		Use:   "convert FILE OUTPUT",
		Short: "Write a problem as sparse or dense SDPA, or as an SDLCP file",
		Long: `Write the problem in FILE to OUTPUT, with every decimal exact. Either name may
be -. The format follows OUTPUT's ending unless --to is given: .dat-s for sparse
SDPA, .dat for dense SDPA and .sdlcp for the SDLCP file. As an SDLCP, an SDP has
z = x and the equations X − Σ z_i F_i = −F_0, entry by entry, then F_i•Y = c_i.

Exit codes: 0 written, 1 unreadable input or failed write, 2 bad usage,
141 output pipe closed.`,
		Example: `  sdlcpsolve convert examples/pentagon.dat-s pentagon.sdlcp
  sdlcpsolve convert examples/eigenvalue.dat - --to sparse`,
		Args: takes(2, "two files, the input and the output"),
		RunE: work(c.run),
	}
	command.Flags().SortFlags = false
	command.Flags().Var(newValue(&c.to, "FORMAT", oneOf(sparseFile, denseFile, generalFile)), "to", "sparse, dense or sdlcp")
	c.addInputFlags(command)
	return command
}

func (c *convertCommand) run(_ *cobra.Command, args []string) error {
	from, to := args[0], args[1]
	if c.to == "" {
		switch strings.ToLower(filepath.Ext(to)) {
		case ".dat-s":
			c.to = sparseFile
		case ".dat":
			c.to = denseFile
		case ".sdlcp":
			c.to = generalFile
		default:
			return fmt.Errorf("%w: %s does not end in .dat-s, .dat or .sdlcp, so --to must name the format", sdlcpsolve.ErrOptions, to)
		}
	}
	file, err := output.Prepare(to, from)
	if err != nil {
		return err
	}
	problem, err := c.readProblem(from)
	if err != nil {
		return err
	}
	content, err := c.content(bridge.Data(problem))
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(from), err)
	}
	err = file.Write(content)
	if err != nil {
		err = fmt.Errorf("cannot write to %s: %w", to, err)
	}
	return afterReport(err, exitSuccess)
}

// content returns what writes the problem in the chosen format.
func (c *convertCommand) content(problem sdlcp.Problem) (write func(io.Writer) error, err error) {
	general, _ := problem.(*sdlcp.General)
	sdp, isSDP := problem.(*sdlcp.SDP)
	switch {
	case !isSDP && c.to != generalFile:
		return nil, errors.New("a general SDLCP has no SDPA form")
	case c.to == sparseFile:
		return func(w io.Writer) error { return sdpa.WriteSparse(w, sdp) }, nil
	case c.to == denseFile:
		return func(w io.Writer) error { return sdpa.WriteDense(w, sdp) }, nil
	case isSDP:
		general, err = sdpa.Restate(sdp, c.memoryLimit())
	}
	return func(w io.Writer) error { return sdpa.WriteGeneral(w, general) }, err
}

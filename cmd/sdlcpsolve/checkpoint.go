package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve/internal/output"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func writePoint(file output.File, point sdlcp.Solution) error {
	return file.Write(func(w io.Writer) error { return sdpa.WriteSolution(w, point) })
}

// checkpoint is a solution file that is kept up to date. It does nothing until it is prepared.
type checkpoint struct {
	path string
	file output.File
	// resumed tells that the run starts from this very file.
	resumed bool
	// err is the failure that ended the run.
	err error
}

func (c *checkpoint) prepare(problemPath string, options *solver.Options) (err error) {
	if c.path != "" {
		c.file, err = output.PrepareDurable(c.path, problemPath)
		options.Checkpoint = c.save
	}
	return err
}

func (c *checkpoint) is(path string) bool {
	return c.path != "" && filepath.Clean(path) == filepath.Clean(c.path)
}

func (c *checkpoint) isMissing() bool {
	_, err := os.Stat(c.path)
	return errors.Is(err, fs.ErrNotExist)
}

func (c *checkpoint) save(point sdlcp.Solution) error {
	if err := writePoint(c.file, point); err != nil {
		c.err = fmt.Errorf("cannot write the checkpoint to %s: %w", c.path, err)
	}
	return c.err
}

// finish saves a run that fell short, unless it was stopped before it could improve on the file.
func (c *checkpoint) finish(result solver.Result) error {
	code := statusCode(result.Status)
	short := code == exitNotSolved || code == exitInterrupted
	if c.file == nil || c.err != nil || !short || c.resumed && result.Iterations == 0 {
		return c.err
	}
	return c.save(result.Solution)
}

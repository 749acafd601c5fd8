package bench

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/checkpoint"
)

// Checkpoints is a folder with the latest point of each run that is not finished.
type Checkpoints struct {
	Folder string
	// Resume starts each run from its point, if it has one.
	Resume bool
	// Read must have its Warn.
	Read sdlcpsolve.ReadOptions
}

// path has a checksum, as problems in different folders may share a base name.
func (c *Checkpoints) path(row Row) string {
	name, _ := stem(row.File.Path)
	return filepath.Join(c.Folder, fmt.Sprintf("%s.%s.%08x.sol", name, row.Variant, crc32.ChecksumIEEE([]byte(row.File.Name))))
}

// around returns solve, made to keep the point of the row's run.
func (c *Checkpoints) around(solve bridge.SolveFunc, row Row) bridge.SolveFunc {
	return func(ctx context.Context, problem *sdlcpsolve.Problem, options sdlcpsolve.Options, observer bridge.Observer) (sdlcpsolve.Result, error) {
		path := c.path(row)
		file, err := checkpoint.Prepare(path, row.File.Path)
		if err != nil {
			return sdlcpsolve.Result{}, err
		}
		if c.Resume && !file.Missing() {
			options.Start = c.start(path, problem)
		}
		options.Checkpoint = file.Save
		result, err := solve(ctx, problem, options, observer)
		// Any other status finishes the run, whose checkpoint is then deleted.
		if err == nil && result.Status == sdlcpsolve.Interrupted && result.Iterations > 0 {
			err = file.Save(result.Solution)
		}
		return result, err
	}
}

// start returns the point to resume from, or nil if it cannot be read.
func (c *Checkpoints) start(path string, problem *sdlcpsolve.Problem) *sdlcpsolve.Solution {
	point, err := sdlcpsolve.ReadSolutionFile(path, problem, c.Read)
	if fault, ok := errors.AsType[*sdlcpsolve.FileError](err); ok {
		c.Read.Warn(sdlcpsolve.Warning{File: path, Line: fault.Line, Message: fault.Cause + "; starting from the beginning"})
	}
	return point
}

func (c *Checkpoints) remove(row Row) {
	err := os.Remove(c.path(row))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.Read.Warn(sdlcpsolve.Warning{File: c.path(row), Message: "cannot delete this finished checkpoint"})
	}
}

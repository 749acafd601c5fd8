package bench

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve/internal/output"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Checkpoints is a folder with the latest point of each run that is not finished.
type Checkpoints struct {
	Folder string
	// Resume starts each run from its point, if it has one.
	Resume bool
	// Read must have its Warn.
	Read sdpa.Options
}

// path has a checksum, as problems in different folders may share a base name.
func (c *Checkpoints) path(row Row) string {
	name, _ := stem(row.File.Path)
	return filepath.Join(c.Folder, fmt.Sprintf("%s.%s.%08x.sol", name, row.Variant, crc32.ChecksumIEEE([]byte(row.File.Name))))
}

// around returns solve, made to keep the point of the row's run.
func (c *Checkpoints) around(solve SolveFunc, row Row) SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		path := c.path(row)
		file, err := output.PrepareDurable(path, row.File.Path)
		if err != nil {
			return solver.Result{}, err
		}
		options.Start = c.start(path, problem)
		options.Checkpoint = func(point sdlcp.Solution) error {
			if err := file.Write(func(w io.Writer) error { return sdpa.WriteSolution(w, point) }); err != nil {
				return fmt.Errorf("cannot write the checkpoint to %s: %w", path, err)
			}
			return nil
		}
		result, err := solve(ctx, problem, options, observer)
		if err == nil && result.Status == solver.Interrupted && result.Iterations > 0 {
			err = options.Checkpoint(result.Solution)
		}
		return result, err
	}
}

// start returns the point to resume from, or nil.
func (c *Checkpoints) start(path string, problem sdlcp.Problem) *sdlcp.Solution {
	if _, err := os.Stat(path); !c.Resume || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	point, err := sdpa.ReadPointFile(path, problem, c.Read)
	if fault, ok := errors.AsType[*sdpa.Error](err); ok {
		c.Read.Warn(sdpa.Warning{File: path, Line: fault.Line, Message: fault.Cause + "; starting from the beginning"})
	}
	if err != nil {
		return nil
	}
	return &point
}

func (c *Checkpoints) remove(row Row) {
	if err := os.Remove(c.path(row)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.Read.Warn(sdpa.Warning{File: c.path(row), Message: "cannot delete this finished checkpoint"})
	}
}

package bench

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/checkpoint"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Checkpoints is a folder with the latest point of each run that is not finished.
type Checkpoints struct {
	Folder string
	// Resume starts each run from its point, if it has one.
	Resume bool
	// Read must have its Warn.
	Read textfile.Options
}

// path depends on the content and the settings, but not on the limits: a run may go on under higher ones.
func (c *Checkpoints) path(row Row) string {
	const tagBytes = 8
	sum := sha256.Sum256([]byte(row.Checksum + string(row.Settings.unlimited())))
	return c.named(row, fmt.Sprintf("%x", sum[:tagBytes]))
}

func (c *Checkpoints) named(row Row, tag string) string {
	name, _ := stem(row.File.Path)
	return filepath.Join(c.Folder, fmt.Sprintf("%s.%s.%s.sol", name, row.Variant, tag))
}

// adopt renames the point that release d1adfcb kept under the problem's name, if it has the problem's shape.
// Should it be another problem's, it is only a poor start.
func (c *Checkpoints) adopt(row Row, problem sdlcp.Problem) *sdlcp.Solution {
	old := c.named(row, fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(row.File.Name))))
	if _, err := os.Stat(old); err != nil {
		return nil
	}
	point := c.start(old, problem)
	if point != nil {
		_ = os.Rename(old, c.path(row)) // at worst the old file stays behind
	}
	return point
}

// around returns solve, made to keep the point of the row's run.
func (c *Checkpoints) around(solve solver.SolveFunc, row Row) solver.SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		path := c.path(row)
		file, err := checkpoint.Prepare(path, row.File.Path, problem)
		if err != nil {
			return solver.Result{}, err
		}
		switch {
		case !c.Resume:
		case file.Missing():
			options.Start = c.adopt(row, problem)
		default:
			options.Start = c.start(path, problem)
		}
		if options.Start != nil {
			options.Start = new(checkpoint.Restore(path, problem, *options.Start, c.Read.Warn))
			file.Holds(*options.Start)
		}
		options.Checkpoint = file.Keep(c.Read.Warn)
		result, err := solve(ctx, problem, options, observer)
		// Any other status finishes the run, whose checkpoint is then deleted.
		if err == nil && result.Status == solver.Interrupted && result.Iterations > 0 {
			err = file.Save(result.Solution)
		}
		return result, err
	}
}

// start returns the point to resume from, or nil if it cannot be read.
func (c *Checkpoints) start(path string, problem sdlcp.Problem) *sdlcp.Solution {
	point, err := answer.ReadFile(path, problem, c.Read)
	if fault, ok := errors.AsType[*textfile.Error](err); ok {
		c.Read.Warn(textfile.Warning{File: path, Line: fault.Line, Message: fault.Cause + "; starting from the beginning"})
	}
	if err != nil {
		return nil
	}
	return &point
}

func (c *Checkpoints) remove(row Row) {
	for _, path := range []string{c.path(row), checkpoint.StatePath(c.path(row))} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			c.Read.Warn(textfile.Warning{File: path, Message: "cannot delete this finished checkpoint"})
		}
	}
}

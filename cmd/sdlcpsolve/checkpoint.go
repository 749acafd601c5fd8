package main

import (
	"path/filepath"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/checkpoint"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// resumable is what solve does about --checkpoint.
type resumable struct {
	path string
	// file is nil without a path.
	file *checkpoint.File
	// resumed tells that the run starts from this very file.
	resumed bool
}

func (r *resumable) prepare(problemPath string, problem sdlcp.Problem, options *solver.Options, warn func(textfile.Warning)) (err error) {
	if r.path != "" {
		r.file, err = checkpoint.Prepare(r.path, problemPath, problem)
		options.Checkpoint = r.file.Keep(warn)
	}
	return err
}

func (r *resumable) is(path string) bool {
	return r.path != "" && filepath.Clean(path) == filepath.Clean(r.path)
}

// finish saves a run that fell short, unless it was stopped before it could improve on the file.
// It fails if the latest write did, now or during the run.
func (r *resumable) finish(result solver.Result) error {
	code := statusCode(result.Status)
	short := code == exitNotSolved || code == exitInterrupted
	if r.file == nil || !short || r.resumed && result.Iterations == 0 {
		return r.file.Err()
	}
	return r.file.Save(result.Solution)
}

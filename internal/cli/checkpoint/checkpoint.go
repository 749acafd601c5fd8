// Package checkpoint keeps the latest point of a run in a solution file, and the solver's state beside it.
package checkpoint

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// File is replaced whole, and synced to the disk, each time it is saved.
type File struct {
	path string
	file output.File
	// form gives the terms that the file is in.
	form *restate.Map
	// state is nil if its place is taken, or the point's file is a device.
	state output.File
	// saved is the fingerprint of the point that the file holds.
	saved uint64
	err   error
}

// Prepare checks that path can be written again and again, and is not the problem's own file.
func Prepare(path, problemPath string, problem sdlcp.Problem) (*File, error) {
	file, err := output.PrepareDurable(path, problemPath)
	if err != nil {
		return nil, err
	}
	f := &File{path: path, file: file, form: restate.ForFiles(problem)}
	if info, err := os.Stat(path); (err != nil || info.Mode().IsRegular()) && holdsState(StatePath(path)) {
		// The point alone will do, should there be no room for a longer name.
		f.state, _ = output.PrepareDurable(StatePath(path), problemPath)
	}
	return f, nil
}

// Missing reports whether there is no point to resume from.
func (f *File) Missing() bool {
	_, err := os.Stat(f.path)
	return errors.Is(err, fs.ErrNotExist)
}

// Save writes the point. After a failure the file holds what it held before.
func (f *File) Save(point sdlcp.Solution) error {
	f.err = f.write(point)
	if f.err != nil {
		f.err = fmt.Errorf("cannot write the checkpoint to %s: %w", f.path, f.err)
	}
	return f.err
}

// Holds notes the point that the file has already.
func (f *File) Holds(point sdlcp.Solution) { f.saved = f.form.Push(point).Fingerprint() }

func (f *File) write(solution sdlcp.Solution) error {
	point := f.form.Push(solution)
	fingerprint := point.Fingerprint()
	if f.state != nil && point.State != nil {
		err := f.state.Write(func(w io.Writer) error { return writeState(w, point.State, [...]uint64{fingerprint, f.saved}) })
		if err != nil {
			return err
		}
	}
	if err := f.file.Write(func(w io.Writer) error { return sdpa.WriteSolution(w, point) }); err != nil {
		return err
	}
	f.saved = fingerprint
	if f.state != nil && point.State == nil {
		_ = os.Remove(StatePath(f.path)) // one that stays is known to be another point's
	}
	return nil
}

// Keep returns a value for Options.Checkpoint that never ends the run: that would lose the very work
// that the file is there to protect. It warns once for each spell of failures.
func (f *File) Keep(warn func(textfile.Warning)) func(sdlcp.Solution) error {
	return func(point sdlcp.Solution) error {
		warned := f.err != nil
		if err := f.Save(point); err != nil && !warned {
			message := fmt.Sprintf("cannot write the checkpoint: %v; the run goes on, and tries again at each interval", errors.Unwrap(err))
			warn(textfile.Warning{File: f.path, Message: message})
		}
		return nil
	}
}

// Err returns the failure of the latest write, if it failed. A nil File has none.
func (f *File) Err() error {
	if f == nil {
		return nil
	}
	return f.err
}

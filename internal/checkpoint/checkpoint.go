// Package checkpoint keeps the latest point of a run in a solution file.
package checkpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/output"
)

// File is replaced whole, and synced to the disk, each time it is saved.
type File struct {
	path string
	file output.File
	err  error
}

// Prepare checks that path can be written again and again, and is not the problem's own file.
func Prepare(path, problemPath string) (*File, error) {
	file, err := output.PrepareDurable(path, problemPath)
	if err != nil {
		return nil, err
	}
	return &File{path: path, file: file}, nil
}

// Missing reports whether there is no point to resume from.
func (f *File) Missing() bool {
	_, err := os.Stat(f.path)
	return errors.Is(err, fs.ErrNotExist)
}

// Save writes the point. After a failure it writes no more, and returns that failure again.
func (f *File) Save(point *sdlcpsolve.Solution) error {
	if f.err != nil {
		return f.err
	}
	if err := f.file.Write(point.Write); err != nil {
		f.err = fmt.Errorf("cannot write the checkpoint to %s: %w", f.path, err)
	}
	return f.err
}

// Err returns the failure of Save, if any. A nil File has none.
func (f *File) Err() error {
	if f == nil {
		return nil
	}
	return f.err
}

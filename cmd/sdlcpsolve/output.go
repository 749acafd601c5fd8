package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// outputFile is a place that has been checked, and is written once.
type outputFile interface {
	write(content func(io.Writer) error) error
}

// prepareOutput finds out now, and not after a long solve, whether path can be written.
func prepareOutput(path, inputPath string) (outputFile, error) {
	info, err := statOrStream(path, os.Stdout)
	if err == nil && info.Mode().IsRegular() {
		if input, err := statOrStream(inputPath, os.Stdin); err == nil && os.SameFile(info, input) {
			return nil, fmt.Errorf("%w: writing to %s would overwrite the input", solver.ErrOptions, path)
		}
	}
	var output outputFile
	switch {
	case errors.Is(err, fs.ErrNotExist):
		output, err = prepareReplacement(path, nil)
	case err != nil:
	case isStream(info, os.Stdout):
		output = standardFile{os.Stdout}
	case isStream(info, os.Stderr):
		output = standardFile{os.Stderr}
	case !info.Mode().IsRegular(), strings.HasPrefix(path, "/dev/fd/"):
		var file *os.File
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		output = specialFile{file}
	default:
		output, err = prepareReplacement(path, info)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write to %s: %w", path, cause(err))
	}
	return output, nil
}

func statOrStream(path string, stream *os.File) (fs.FileInfo, error) {
	if path == standardStream {
		return stream.Stat()
	}
	return os.Stat(path)
}

func isStream(info fs.FileInfo, stream *os.File) bool {
	other, err := stream.Stat()
	return err == nil && os.SameFile(info, other)
}

// cause drops from an error the name of a temporary file that the user never gave.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// standardFile is stdout or stderr. Opening it anew would write over the report.
type standardFile struct{ file *os.File }

func (s standardFile) write(content func(io.Writer) error) error {
	err := content(s.file)
	if isClosedPipe(err) {
		return exitClosedPipe
	}
	return err
}

// specialFile is a device, a pipe or an inherited descriptor, which a rename would cut off.
type specialFile struct{ file *os.File }

func (s specialFile) write(content func(io.Writer) error) error {
	return cause(cmp.Or(content(s.file), s.file.Close()))
}

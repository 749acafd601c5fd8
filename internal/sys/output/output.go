// Package output writes files so that a failure or a kill never leaves half of one.
package output

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Standard stands for stdin or stdout in place of a file name.
const Standard = "-"

// ErrMisuse is wrapped by errors that blame the choice of path, not the file system.
var ErrMisuse = errors.New("unsuitable path")

// File is a place that has been checked.
type File interface {
	Write(content func(io.Writer) error) error
}

// Stdout is the File that Prepare returns for any name of the standard output.
func Stdout() File { return standardFile{os.Stdout} }

// Prepare finds out now, and not after a long solve, whether path can be written once.
func Prepare(path, inputPath string) (File, error) { return native.prepare(path, inputPath, false) }

// PrepareDurable is Prepare for a file that is written again and again, each time through to the disk.
func PrepareDurable(path, inputPath string) (File, error) {
	return native.prepare(path, inputPath, true)
}

// Spare refuses a path to write that is the input's.
func Spare(path, inputPath string) error {
	if info, err := statOrStream(path, os.Stdout); err == nil && info.Mode().IsRegular() {
		if input, err := statOrStream(inputPath, os.Stdin); err == nil && os.SameFile(info, input) {
			return fmt.Errorf("%w: writing to %s would overwrite the input", ErrMisuse, path)
		}
	}
	return nil
}

func (s system) prepare(path, inputPath string, durable bool) (File, error) {
	if err := Spare(path, inputPath); err != nil {
		return nil, err
	}
	info, err := statOrStream(path, os.Stdout)
	var file File
	stdout := err == nil && (path == Standard || s.isStream(path, info, os.Stdout))
	stderr := err == nil && s.isStream(path, info, os.Stderr)
	inherited := strings.HasPrefix(path, "/dev/fd/")
	switch {
	case errors.Is(err, fs.ErrNotExist):
		file, err = s.prepareReplacement(path, nil, durable)
	case err != nil:
	case durable && (stdout || stderr || inherited || info.Mode()&fs.ModeNamedPipe != 0):
		return nil, fmt.Errorf("%w: %s is a stream, which cannot be written again and again", ErrMisuse, path)
	case stdout:
		file = Stdout()
	case stderr:
		file = standardFile{os.Stderr}
	case !info.Mode().IsRegular(), inherited:
		special := &specialFile{path: path}
		file = special
		err = special.open()
	default:
		file, err = s.prepareReplacement(path, info, durable)
	}
	if err != nil {
		return nil, refusal(path, err)
	}
	return file, nil
}

func refusal(path string, err error) error {
	return fmt.Errorf("cannot write to %s: %w", path, cause(err))
}

// checkWritable opens a file that exists for writing, and leaves it as it is.
func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

func statOrStream(path string, stream *os.File) (fs.FileInfo, error) {
	if path == Standard {
		return stream.Stat()
	}
	return os.Stat(path)
}

// cause drops from an error the name of a temporary file that the user never gave.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// standardFile is stdout or stderr. Opening it anew would write over the report.
type standardFile struct{ file *os.File }

func (s standardFile) Write(content func(io.Writer) error) error { return content(s.file) }

// specialFile is a device, a pipe or an inherited descriptor, which a rename would cut off.
type specialFile struct {
	path string
	// file stays open from the check to the first write, as closing a pipe ends its reader.
	file *os.File
}

func (s *specialFile) open() (err error) {
	if s.file == nil {
		s.file, err = os.OpenFile(s.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return err
}

func (s *specialFile) Write(content func(io.Writer) error) error {
	err := s.open()
	if err == nil {
		err = content(s.file)
		err = cmp.Or(err, s.file.Close())
		s.file = nil
	}
	return cause(err)
}

package output

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// system holds what differs on Windows, as a value so that it can be tested anywhere.
type system struct {
	windows bool
	rename  func(from, to string) error
}

var native = system{windows: runtime.GOOS == "windows", rename: os.Rename}

// Windows' error numbers.
const (
	accessDenied     syscall.Errno = 5
	sharingViolation syscall.Errno = 32
	brokenPipe       syscall.Errno = 109
	pipeClosing      syscall.Errno = 232
)

// IsClosedPipe reports whether a write failed because its reader has gone.
func IsClosedPipe(err error) bool { return native.isClosedPipe(err) }

func (s system) isClosedPipe(err error) bool {
	if s.windows {
		return errors.Is(err, brokenPipe) || errors.Is(err, pipeClosing)
	}
	return errors.Is(err, syscall.EPIPE)
}

// isStream reports whether the file at path, which info describes, is the one that stream writes to.
func (s system) isStream(path string, info fs.FileInfo, stream *os.File) bool {
	other, err := stream.Stat()
	switch {
	case err != nil:
		return false
	case s.windows && !info.Mode().IsRegular():
		// Devices and pipes have no identity there: to os.SameFile, NUL is any console or pipe.
		console := strings.EqualFold(path, "CON") || strings.EqualFold(path, "CONOUT$")
		return console && other.Mode()&fs.ModeCharDevice != 0
	default:
		return os.SameFile(info, other)
	}
}

// isHeld reports whether a rename failed as it does on Windows while another program has either file open.
func (s system) isHeld(err error) bool {
	return s.windows && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

// renamePatiently waits about a second for a held file, since virus scanners and indexers soon let go.
func (s system) renamePatiently(from, to string) error {
	err := s.rename(from, to)
	for pause := time.Millisecond; s.isHeld(err) && pause < time.Second; pause *= 2 {
		time.Sleep(pause)
		err = s.rename(from, to)
	}
	return err
}

package sdlcpsolve

import (
	"errors"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

var (
	// ErrOptions is wrapped by every error that blames an option's value.
	ErrOptions = solver.ErrOptions
	// ErrInput is wrapped by every error that blames data in memory:
	// a malformed problem, a start or solution of the wrong shape, or a nil argument.
	ErrInput = errors.New("invalid input")
)

// FileError says why a file was refused. Line is 0 when no single line is at fault.
type FileError struct {
	File  string
	Line  int
	Cause string
}

func (e *FileError) Error() string {
	return (&textfile.Error{File: e.File, Line: e.Line, Cause: e.Cause}).Error()
}

// MemoryError refuses work that is expected to need more bytes than [Options.MemoryLimit].
type MemoryError struct{ Needed, Limit int64 }

func (e *MemoryError) Error() string {
	return (&solver.MemoryError{Needed: e.Needed, Limit: e.Limit}).Error()
}

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError struct {
	Cause string
	// Direction, unless nil, solves the equations with R = 0 and has X•Y < 0.
	Direction *Solution
}

func (e *PremiseError) Error() string { return e.Cause }

// InternalError is a panic inside this package, and so a bug. The problem and earlier results remain usable.
type InternalError struct{ Cause, Stack string }

func (e *InternalError) Error() string { return "internal error: " + e.Cause }

// publicError returns an error that a caller can match. Only a PremiseError needs the data.
func publicError(err error, data sdlcp.Problem) error {
	if e, ok := errors.AsType[*textfile.Error](err); ok {
		return &FileError{File: e.File, Line: e.Line, Cause: e.Cause}
	}
	if e, ok := errors.AsType[*solver.MemoryError](err); ok {
		if e.AtLeast {
			// Only the commands enforce a limit while the work goes on.
			return e
		}
		return &MemoryError{Needed: e.Needed, Limit: e.Limit}
	}
	if e, ok := errors.AsType[*solver.PremiseError](err); ok {
		refusal := &PremiseError{Cause: e.Cause}
		if e.Direction != nil {
			refusal.Direction = newSolution(data, *e.Direction)
		}
		return refusal
	}
	return err
}

package sdlcpsolve

import (
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/cbf"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/sedumi"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/handle"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// ReadOptions adjust how a file is read. The zero value is ready to use.
type ReadOptions struct {
	Duplicates Duplicates
	// Warn, unless nil, is called once for each kind of oddity that was read past.
	Warn func(Warning)
	// Digits is the accuracy that a solution will be held to. Above 15, even its
	// short numbers are read as exact decimals, and not rounded to float64.
	Digits int
}

// Duplicates says what to do when a file gives one entry twice.
type Duplicates string

// The ways to treat a repeated entry. The default is to refuse it, since other solvers disagree on its meaning.
const (
	RefuseDuplicates Duplicates = "refuse"
	SumDuplicates    Duplicates = "sum"
	LastDuplicate    Duplicates = "last"
)

// Warning describes an oddity of a file, at the line where it first occurs, or at 0.
type Warning struct {
	File    string
	Line    int
	Message string
}

func (w Warning) String() string { return textfile.Warning(w).String() }

// ReadProblem reads a sparse, dense or complex SDPA file, an SDLCP file, a CBF file or a SeDuMi problem
// in a MAT file, with every decimal exact. The format and any compression are told from the content;
// name serves only in messages. A fault in the input is a [*FileError].
func ReadProblem(r io.Reader, name string, options ReadOptions) (*Problem, error) {
	if r == nil {
		return nil, errNoReader()
	}
	return read(options, func(o textfile.Options) (*Problem, error) { return readProblem(r, name, o) })
}

// ReadProblemFile is [ReadProblem] on the file at path.
func ReadProblemFile(path string, options ReadOptions) (*Problem, error) {
	return read(options, func(o textfile.Options) (*Problem, error) {
		file, err := textfile.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return readProblem(file, path, o)
	})
}

func errNoReader() error { return fmt.Errorf("%w: the reader is nil", ErrInput) }

func readProblem(r io.Reader, name string, options textfile.Options) (*Problem, error) {
	var (
		data  sdlcp.Problem
		model *conic.Model
	)
	err := textfile.Read(r, name, options, func(s *textfile.Scanner) (err error) {
		switch handle.FormatOf(s) {
		case handle.MAT:
			model, err = sedumi.Read(s.Binary(), name, options)
		case handle.CBF:
			model, err = cbf.Parse(s)
		default:
			var content sdpa.Content
			content, err = sdpa.Parse(s)
			data, model = content.Problem, content.Complex
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case model == nil:
		return newProblem(data), nil
	}
	problem, err := newConicProblem(model)
	if err == nil || memory.Refusal(err) != nil {
		return problem, err
	}
	return nil, &FileError{File: name, Cause: err.Error()}
}

func read[T any](options ReadOptions, parse func(textfile.Options) (T, error)) (content T, err error) {
	g := new(guard)
	defer g.catch(&err)
	switch options.Duplicates {
	case "", RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return content, fmt.Errorf("%w: duplicates %q is none of refuse, sum and last", ErrOptions, options.Duplicates)
	}
	inner := textfile.Options{Duplicates: textfile.Duplicates(options.Duplicates), Digits: min(options.Digits, solver.MaxDigits)}
	if options.Warn != nil {
		inner.Warn = func(w textfile.Warning) { g.callBack(func() { options.Warn(Warning(w)) }) }
	}
	content, err = parse(inner)
	return content, publicError(err, nil)
}

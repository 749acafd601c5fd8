// Package sdpa reads and writes problems, in the sparse and dense SDPA formats and
// as SDLCP files, and their points. docs/formats.md describes the files.
package sdpa

import (
	"fmt"
	"io"
	"os"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Duplicates says what to do when a sparse file gives one position twice.
// Other solvers disagree on what that means, so by default it is refused.
type Duplicates string

// The ways to treat a repeated position.
const (
	RefuseDuplicates Duplicates = "refuse"
	SumDuplicates    Duplicates = "sum"
	LastDuplicate    Duplicates = "last"
)

// Options adjusts how a file is read. The zero value is ready to use.
type Options struct {
	Duplicates Duplicates
	// Warn, unless nil, is called once for each kind of oddity that was read past.
	Warn func(Warning)
	// Digits is the accuracy that a point will be held to, where that may be beyond float64.
	Digits int
}

// ReadProblemFile reads the file at path, as ReadProblem does.
func ReadProblemFile(path string, options Options) (sdlcp.Problem, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadProblem(file, path, options)
}

// ReadFile is ReadProblemFile for callers that can take only an SDP.
func ReadFile(path string, options Options) (*sdlcp.SDP, error) {
	problem, err := ReadProblemFile(path, options)
	return onlySDP(problem, path, err)
}

// Read is ReadProblem for callers that can take only an SDP.
func Read(r io.Reader, name string, options Options) (*sdlcp.SDP, error) {
	problem, err := ReadProblem(r, name, options)
	return onlySDP(problem, name, err)
}

func onlySDP(problem sdlcp.Problem, name string, err error) (*sdlcp.SDP, error) {
	sdp, ok := problem.(*sdlcp.SDP)
	if err == nil && !ok {
		err = &Error{File: name, Cause: "this is an SDLCP file, where an SDPA file is needed"}
	}
	return sdp, err
}

func open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: withoutPath(err).Error()}
	}
	return file, nil
}

// ReadProblem reads an SDPA or SDLCP file. Its kind, layout, compression and text
// encoding are told from the content; name serves only in messages. A fault in
// the input is returned as an *Error.
func ReadProblem(r io.Reader, name string, options Options) (sdlcp.Problem, error) {
	p := new(parser)
	switch err := p.parse(r, name, options, p.header, p.body); {
	case err != nil:
		return nil, err
	case p.general:
		return p.generalProblem(), nil
	}
	return &p.problem, nil
}

func (p *parser) body() error {
	if p.general {
		return p.terms()
	}
	return p.matrices()
}

// parser builds the matrices of a problem, or of a point, from the lines of a file.
type parser struct {
	*scanner
	duplicates Duplicates
	// first and last are the matrix numbers: 0 and the m that the header claims, or those of X and Y.
	first, last int
	// problem also holds an SDLCP file while it is read: r in Cost, and the terms of the equations in F.
	problem sdlcp.SDP
	// general marks an SDLCP file, in which last is K, and free is f.
	general bool
	free    int
	// stored counts the texts in problem.Decimals, and longest is the most significant digits in one.
	stored, longest int
}

// parse opens the input and reads its parts in turn.
func (p *parser) parse(r io.Reader, name string, options Options, parts ...func() error) error {
	switch options.Duplicates {
	case "", RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return fmt.Errorf("duplicates must be refuse, sum or last, not %q", options.Duplicates)
	}
	src, err := openSource(r)
	if err != nil {
		return &Error{File: name, Cause: err.Error()}
	}
	p.scanner = newScanner(src, name)
	p.duplicates = options.Duplicates
	for _, part := range parts {
		err = part()
		if err != nil {
			break
		}
	}
	if err != nil {
		// Damage to an archive shows as nonsense well before its checksum is reached.
		if damage := src.damage(); damage != nil {
			return &Error{File: name, Cause: damage.Error()}
		}
	}
	p.deliver(options.Warn)
	return err
}

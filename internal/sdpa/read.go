// Package sdpa reads problems in the sparse and dense SDPA formats, and reads and
// writes their points. docs/formats.md describes the files.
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

// ReadFile reads the SDPA file at path, as Read does.
func ReadFile(path string, options Options) (*sdlcp.SDP, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path, options)
}

func open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: withoutPath(err).Error()}
	}
	return file, nil
}

// Read reads an SDPA problem. Its layout, compression and text encoding are
// told from the content; name serves only in messages. A fault in the input
// is returned as an *Error.
func Read(r io.Reader, name string, options Options) (*sdlcp.SDP, error) {
	p := new(parser)
	if err := p.parse(r, name, options, p.header); err != nil {
		return nil, err
	}
	return &p.problem, nil
}

// parser builds the matrices of a problem, or of a point, from the lines of a file.
type parser struct {
	*scanner
	duplicates Duplicates
	// first and last are the matrix numbers: 0 and the m that the header claims, or those of X and Y.
	first, last int
	problem     sdlcp.SDP
	// stored counts the texts in problem.Decimals, and longest is the most significant digits in one.
	stored, longest int
}

// parse reads a whole file, leaving to header whatever stands above the matrices.
func (p *parser) parse(r io.Reader, name string, options Options, header func() error) error {
	switch options.Duplicates {
	case "", RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return fmt.Errorf("duplicates must be refuse, sum or last, not %q", options.Duplicates)
	}
	src, err := openSource(r)
	if err != nil {
		return &Error{File: name, Cause: err.Error()}
	}
	p.scanner, p.duplicates = newScanner(src, name), options.Duplicates
	if err = header(); err == nil {
		err = p.matrices()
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

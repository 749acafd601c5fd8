// Package sdpa reads problems in the sparse and dense SDPA formats and writes
// solutions in CSDP's layout. docs/formats.md describes both.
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
}

// ReadFile reads the SDPA file at path, as Read does.
func ReadFile(path string, options Options) (*sdlcp.SDP, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: withoutPath(err).Error()}
	}
	defer func() { _ = file.Close() }()
	return Read(file, path, options)
}

// Read reads an SDPA problem. Its layout, compression and text encoding are
// told from the content; name serves only in messages. A fault in the input
// is returned as an *Error.
func Read(r io.Reader, name string, options Options) (*sdlcp.SDP, error) {
	switch options.Duplicates {
	case "":
		options.Duplicates = RefuseDuplicates
	case RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return nil, fmt.Errorf("duplicates must be refuse, sum or last, not %q", options.Duplicates)
	}
	src, err := openSource(r)
	if err != nil {
		return nil, &Error{File: name, Cause: err.Error()}
	}
	p := parser{scanner: newScanner(src, name), duplicates: options.Duplicates}
	if err = p.header(); err == nil {
		err = p.matrices()
	}
	if err != nil {
		// Damage to an archive shows as nonsense well before its checksum is reached.
		if damage := src.damage(); damage != nil {
			return nil, &Error{File: name, Cause: damage.Error()}
		}
	}
	p.deliver(options.Warn)
	if err != nil {
		return nil, err
	}
	return &p.problem, nil
}

// parser builds one SDP from the lines of a file.
type parser struct {
	*scanner
	duplicates Duplicates
	// m is the number of variables that the header claims.
	m       int
	problem sdlcp.SDP
}

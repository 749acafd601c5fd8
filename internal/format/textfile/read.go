// Package textfile holds what the readers of every format share: options, errors and
// warnings that name a line, the lines of a file that may be compressed, and exact decimals.
package textfile

import (
	"fmt"
	"io"
	"os"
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

// Peer is another solver, whose reading of a repeated position an SDPA file is to get.
type Peer int

// The peers.
const (
	NoPeer Peer = iota
	CSDP
	SDPA
)

// Options adjusts how a file is read. The zero value is ready to use.
type Options struct {
	Duplicates Duplicates
	Peer       Peer
	// Warn, unless nil, is called once for each kind of oddity that was read past.
	Warn func(Warning)
	// Digits is the accuracy that a point will be held to, where that may be beyond float64.
	Digits int
}

// Open opens a file, or says why not in an *Error.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: withoutPath(err).Error()}
	}
	return file, nil
}

// Read unpacks r, has parse scan it, and delivers the warnings. The name serves only in messages.
func Read(r io.Reader, name string, options Options, parse func(*Scanner) error) error {
	switch options.Duplicates {
	case "", RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return fmt.Errorf("duplicates must be refuse, sum or last, not %q", options.Duplicates)
	}
	src, err := openSource(r)
	if err != nil {
		return &Error{File: name, Cause: err.Error()}
	}
	s := newScanner(src, name)
	s.Duplicates, s.Peer = options.Duplicates, options.Peer
	err = parse(s)
	if err != nil {
		// Damage to an archive shows as nonsense well before its checksum is reached.
		if damage := src.damage(); damage != nil {
			return &Error{File: name, Cause: damage.Error()}
		}
	}
	s.Deliver(options.Warn)
	return err
}

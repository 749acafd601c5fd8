// Package sdpa reads and writes problems, in the sparse, dense and complex SDPA formats and
// as SDLCP files, and their points. docs/formats.md describes the files.
package sdpa

import (
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/conic"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// What every reader shares.
type (
	// Options adjusts how a file is read.
	Options = textfile.Options
	// Duplicates says what to do when a file gives one position twice.
	Duplicates = textfile.Duplicates
	// Error says why a file was refused.
	Error = textfile.Error
	// Warning describes an oddity that was read past.
	Warning = textfile.Warning
)

// Read is ReadProblem for callers that can take only an SDP.
func Read(r io.Reader, name string, options Options) (*sdlcp.SDP, error) {
	problem, err := ReadProblem(r, name, options)
	sdp, ok := problem.(*sdlcp.SDP)
	if err == nil && !ok {
		err = &Error{File: name, Cause: "this is an SDLCP file, where an SDPA file is needed"}
	}
	return sdp, err
}

// ReadProblem reads an SDPA or SDLCP file. Its kind, layout, compression and text
// encoding are told from the content; name serves only in messages. A fault in
// the input is returned as an *Error.
func ReadProblem(r io.Reader, name string, options Options) (sdlcp.Problem, error) {
	p := new(parser)
	if err := p.parse(r, name, options, p.header, p.body); err != nil {
		return nil, err
	}
	return p.realProblem(), nil
}

// Content is what a file states. One of the two is nil.
type Content struct {
	Problem sdlcp.Problem
	// Complex is the model in a complex SDPA file.
	Complex *conic.Model
}

// Parse is ReadProblem on a file that is already open. It also takes complex SDPA.
func Parse(s *textfile.Scanner) (Content, error) {
	p := &parser{takesComplex: true}
	switch err := p.run(s, p.header, p.body); {
	case err != nil:
		return Content{}, err
	case p.isComplex:
		return Content{Complex: p.complexModel()}, nil
	}
	return Content{Problem: p.realProblem()}, nil
}

func (p *parser) realProblem() sdlcp.Problem {
	if p.general {
		return p.generalProblem()
	}
	return &p.problem
}

func (p *parser) body() error {
	if p.general {
		return p.terms()
	}
	return p.matrices()
}

// parser builds the matrices of a problem, or of a point, from the lines of a file.
type parser struct {
	*textfile.Scanner
	// first and last are the matrix numbers: 0 and the m that the header claims, or those of X and Y.
	first, last int
	// problem also holds an SDLCP file while it is read: r in Cost, and the terms of the equations in F.
	problem sdlcp.SDP
	// general marks an SDLCP file, in which last is K, and free is f.
	general bool
	free    int
	// isComplex is set by the first complex value, which is an error unless the caller takesComplex.
	takesComplex, isComplex bool
}

// parse opens the input and reads its parts in turn.
func (p *parser) parse(r io.Reader, name string, options Options, parts ...func() error) error {
	return textfile.Read(r, name, options, func(s *textfile.Scanner) error { return p.run(s, parts...) })
}

func (p *parser) run(s *textfile.Scanner, parts ...func() error) error {
	p.Scanner = s
	for _, part := range parts {
		if err := part(); err != nil {
			return err
		}
	}
	p.problem.Decimals = s.Decimals
	return nil
}

// Package sdpa reads and writes problems, in the sparse, dense and complex SDPA formats and
// as SDLCP files, and their points. docs/formats.md describes the files.
package sdpa

import (
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Parse reads an SDPA or SDLCP file, whose kind and layout are told from the content. A fault in the input is returned as a *textfile.Error.
func Parse(s *textfile.Scanner) (sdlcp.Problem, error) {
	p := new(parser)
	if err := p.run(s, p.header, p.body); err != nil {
		return nil, err
	}
	if p.general {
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
	*textfile.Scanner
	// first and last are the matrix numbers: 0 and the m that the header claims, or those of X and Y.
	first, last int
	// problem also holds an SDLCP file while it is read: r in Cost, and the terms of the equations in F.
	problem sdlcp.Conic
	// general marks an SDLCP file, in which last is K, and free is f.
	general bool
	free    int
}

// parse opens the input and reads its parts in turn.
func (p *parser) parse(r io.Reader, name string, options textfile.Options, parts ...func() error) error {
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

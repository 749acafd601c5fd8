// Package format reads a problem or a proof from a file, whose format it tells from the content.
package format

import (
	"bytes"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/cbf"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/sedumi"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Of looks at what s is about to scan, and consumes none of it. A file that is no other format's is SDPA's,
// whose reader tells sparse, dense, complex and SDLCP files apart.
func Of(s *textfile.Scanner) sdlcp.Format {
	switch {
	case matfile.Recognises(s.Head(matfile.HeadBytes)):
		return sdlcp.SeDuMi
	case cbf.Recognises(s):
		return sdlcp.CBF
	default:
		return sdlcp.SDPA
	}
}

// ReadProblem reads a problem in any format. The name serves only in messages.
func ReadProblem(r io.Reader, name string, options textfile.Options) (problem sdlcp.Problem, err error) {
	defer memory.Catch(&err)
	err = textfile.Read(r, name, options, func(s *textfile.Scanner) (err error) {
		var lists *sdlcp.Triplets
		switch Of(s) {
		case sdlcp.SeDuMi:
			lists, err = sedumi.Read(s.Binary(), name, options)
		case sdlcp.CBF:
			lists, err = cbf.Parse(s)
		default:
			problem, err = sdpa.Parse(s)
			return err
		}
		if err == nil {
			problem = lists.Assemble()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := restate.CheckLimits(problem); err != nil {
		return nil, &textfile.Error{File: name, Cause: err.Error()}
	}
	return problem, nil
}

// ReadProblemFile is ReadProblem on the file at path.
func ReadProblemFile(path string, options textfile.Options) (sdlcp.Problem, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadProblem(file, path, options)
}

// ReadProof reads a proof, which may be compressed.
func ReadProof(r io.Reader, name string) (found *proof.Proof, err error) {
	defer memory.Catch(&err)
	err = textfile.Read(r, name, textfile.Options{}, func(s *textfile.Scanner) (err error) {
		var reader proof.Reader
		for s.Scan() {
			// The reader keeps each word of a line, in a list that it copies as it grows.
			const bytesPerWord = 64
			memory.Claim(len(s.Text) + bytesPerWord*bytes.Count(s.Text, []byte(" ")))
			if err := reader.Line(string(s.Text)); err != nil {
				return s.Errorf("%v", err)
			}
		}
		if err := s.Err(); err != nil {
			return err
		}
		found, err = reader.Proof()
		if err != nil {
			return s.Errorf("%v", err)
		}
		return nil
	})
	return found, err
}

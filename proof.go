package sdlcpsolve

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// ErrProof is wrapped by the error for a proof that does not hold of the problem.
var ErrProof = errors.New("the proof does not hold")

// Proof holds exactly feasible points, or a ray. docs/certify.md describes its file.
type Proof struct{ inner *proof.Proof }

// Write writes that file.
func (p *Proof) Write(w io.Writer) error {
	if p == nil || p.inner == nil || w == nil {
		return fmt.Errorf("%w: the proof or the writer is nil", ErrInput)
	}
	return p.inner.Write(w)
}

// ReadProof reads such a file, which may be compressed; name serves only in messages. A fault
// in it is a [*FileError]. To be read is not to hold: [CheckProof] decides that.
func ReadProof(r io.Reader, name string) (*Proof, error) {
	if r == nil {
		return nil, errNoReader()
	}
	return read(ReadOptions{}, func(options textfile.Options) (found *Proof, err error) {
		err = textfile.Read(r, name, options, func(s *textfile.Scanner) (err error) {
			found, err = scanProof(s)
			return err
		})
		return found, err
	})
}

func scanProof(s *textfile.Scanner) (*Proof, error) {
	var reader proof.Reader
	for s.Scan() {
		// The reader keeps each word of a line, in a list that it copies as it grows.
		const bytesPerWord = 64
		memory.Claim(len(s.Text) + bytesPerWord*bytes.Count(s.Text, []byte(" ")))
		if err := reader.Line(string(s.Text)); err != nil {
			return nil, s.Errorf("%v", err)
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	inner, err := reader.Proof()
	if err != nil {
		return nil, s.Errorf("%v", err)
	}
	return &Proof{inner}, nil
}

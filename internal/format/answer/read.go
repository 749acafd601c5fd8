package answer

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/matfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/npz"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// source is a file of named arrays.
type source interface {
	has(name string) bool
	vector(name string) (elements, error)
	list(name string) ([]elements, error)
}

// elements are those of a vector, or of a matrix by rows. Real ones have no im.
type elements struct{ re, im []number.Number }

// Read reads a point of the problem, from a file in any format, which is told from its content.
func Read(r io.Reader, name string, problem sdlcp.Problem, options textfile.Options) (point sdlcp.Solution, err error) {
	defer memory.Catch(&err)
	// A NumPy file is a zip archive, which textfile would refuse.
	in := bufio.NewReaderSize(r, textfile.BufferBytes)
	head, err := in.Peek(matfile.HeadBytes)
	r = in
	if errors.Is(err, io.EOF) {
		// A terminal would wait for more input if it were read again after its end.
		r = bytes.NewReader(head)
	}
	if npz.Recognises(head) {
		d := &textfile.Diagnostics{File: name}
		defer d.Deliver(options.Warn)
		return read(r, NPZ, problem, options.Digits, d)
	}
	err = textfile.Read(r, name, options, func(s *textfile.Scanner) (err error) {
		head := s.Head(matfile.HeadBytes)
		switch format := formatOf(head); {
		case sdpa.IsOutput(head):
			var text []byte
			text, err = sdpa.PointInOutput(s)
			if err == nil {
				point, err = readCSDP(bytes.NewReader(text), name, problem, options)
			}
		case format == CSDP:
			point, err = readCSDP(s.Binary(), name, problem, options)
		default:
			point, err = read(s.Binary(), format, problem, options.Digits, &s.Diagnostics)
		}
		return err
	})
	return point, err
}

// ReadFile is Read on the file at path.
func ReadFile(path string, problem sdlcp.Problem, options textfile.Options) (sdlcp.Solution, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return sdlcp.Solution{}, err
	}
	defer file.Close()
	return Read(file, path, problem, options)
}

// readCSDP reads a point of the problem's SDPA form.
func readCSDP(r io.Reader, name string, problem sdlcp.Problem, options textfile.Options) (sdlcp.Solution, error) {
	form := restate.ForFiles(problem)
	stored, err := sdpa.ReadPoint(r, name, form.Shape(problem), options)
	if err != nil || form == nil {
		return stored, err
	}
	point := form.Lift(stored)
	point.Stored = &stored
	return point, nil
}

// formatOf tells the format from the beginning of a file that is unpacked.
func formatOf(head []byte) Format {
	// SDPA's initial points begin with a brace too, but not with a name.
	rest, isObject := bytes.CutPrefix(bytes.TrimSpace(bytes.TrimPrefix(head, byteOrderMark)), []byte("{"))
	switch {
	case isObject && bytes.HasPrefix(bytes.TrimSpace(rest), []byte(`"`)):
		return JSON
	case npz.Recognises(head):
		return NPZ
	case matfile.Recognises(head):
		return MAT
	default:
		return CSDP
	}
}

func read(r io.Reader, format Format, problem sdlcp.Problem, digits int, d *textfile.Diagnostics) (point sdlcp.Solution, err error) {
	file, err := open(r, format, problem, digits)
	if err == nil {
		point, err = pointIn(file, problem, d)
	}
	syntax, isSyntax := errors.AsType[*syntaxError](err)
	switch {
	case isSyntax:
		return point, d.ErrorAt(syntax.line, err.Error())
	case err != nil && memory.Refusal(err) == nil:
		return point, d.ErrorAt(0, err.Error())
	default:
		return point, err
	}
}

func pointIn(file source, problem sdlcp.Problem, d *textfile.Diagnostics) (sdlcp.Solution, error) {
	s := outline(problem, file.has(generalMultipliers))
	s.allocate()
	parts := s.parts()
	// SeDuMi itself returns x and y alone.
	lacksZ := s.notation.Format == sdlcp.SeDuMi && !file.has("z")
	if lacksZ {
		parts = parts[:len(parts)-1]
	}
	for _, p := range parts {
		err := p.load(file, d)
		if err != nil {
			return sdlcp.Solution{}, err
		}
	}
	if lacksZ {
		s.deriveZ(problem.(*sdlcp.Conic))
	}
	return s.solution(problem), nil
}

func open(r io.Reader, format Format, problem sdlcp.Problem, digits int) (source, error) {
	if format == MAT {
		// Dimension counts one triangle of a matrix, and a file has both.
		s := outline(problem, true)
		return openMAT(r, 2*(sdlcp.Dimension(s.variables)+sdlcp.Dimension(s.constraints)))
	}
	content, err := readAll(r)
	switch {
	case err != nil:
		return nil, err
	case format == NPZ:
		return openNPZ(content)
	default:
		return openJSON(content, digits)
	}
}

// readAll is io.ReadAll within the memory limit.
func readAll(r io.Reader) ([]byte, error) {
	var content []byte
	for {
		content = memory.Reserve(content, textfile.BufferBytes)
		count, err := r.Read(content[len(content):cap(content)])
		content = content[:len(content)+count]
		if errors.Is(err, io.EOF) {
			return content, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

// deriveZ sets z = c − Aᵀ·y, in double precision. SeDuMi's y has no matrices, and so no weights.
func (s statement) deriveZ(p *sdlcp.Conic) {
	for i, position := range p.Positions {
		z := p.Cost[i]
		for _, e := range p.F[i+1] {
			z -= e.Value * at(s.Y, s.constraints, e.Position()).Float64()
		}
		*at(s.Z, s.variables, position) = number.Of(z)
	}
}

package sdpa

import (
	"bytes"
	"fmt"
	"io"
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// The matrix numbers of a point's file.
const (
	matrixX = 1
	matrixY = 2
)

// printedDigits is the most digits that programs print of a float64: CSDP's %.18e.
const printedDigits = 19

// ReadPointFile reads the point in the file at path, as ReadPoint does.
func ReadPointFile(path string, problem sdlcp.Problem, options textfile.Options) (sdlcp.Solution, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return sdlcp.Solution{}, err
	}
	defer file.Close()
	return ReadPoint(file, path, problem, options)
}

// ReadPoint reads a point (x, X, Y) of the problem: a CSDP solution, or a sparse
// or dense initial point of SDPA. It forgives and reports what Read does.
//
// The numbers are plain float64s, unless options.Digits or any one of them needs
// more. Then all are wide, since a 0.1 among long numbers means exactly 0.1.
func ReadPoint(r io.Reader, name string, problem sdlcp.Problem, options textfile.Options) (sdlcp.Solution, error) {
	var x []datum
	p := &parser{first: matrixX, last: matrixY, problem: sdlcp.Conic{Blocks: problem.Structure()}}
	err := p.parse(r, name, options, func() (err error) {
		x, err = p.variables(problem)
		return err
	}, p.matrices)
	if err != nil {
		return sdlcp.Solution{}, err
	}
	c := converter{
		decimals: p.Decimals,
		bits:     number.Bits(max(p.Longest, options.Digits, printedDigits)),
		wide:     p.Longest > printedDigits || options.Digits > number.FloatDigits,
	}
	point := sdlcp.Solution{Variables: make([]number.Number, len(x)), X: c.matrix(p.problem.F[matrixX]), Y: c.matrix(p.problem.F[matrixY])}
	for i, d := range x {
		point.Variables[i] = c.number(d)
	}
	return point, nil
}

func (p *parser) isPoint() bool { return p.first == matrixX }

// variables reads x, or z, or the multipliers of a certificate. A point of another problem usually shows here, by its length.
func (p *parser) variables(problem sdlcp.Problem) ([]datum, error) {
	m, what := problem.M(), "values of x"
	if general, ok := problem.(*sdlcp.General); ok {
		what = "values of z"
		if p.multipliersAhead(general.K()) {
			m, what = general.K(), "multipliers"
		}
	}
	var (
		x           []datum
		found, line int // of the first line of x
		ranOn       bool
	)
	surplus, err := p.list(what, m, func() { ranOn = ranOn || p.looksLikeEntry() }, func(field []byte) error {
		if line == 0 || line == p.Line {
			found, line = found+1, p.Line
		}
		d, err := p.Datum(field)
		x = append(memory.Reserve(x, 1), d)
		return err
	})
	if !ranOn && surplus == 0 {
		return x, err
	}
	cause := fmt.Sprintf("expected %d %s but found %d", m, what, found+surplus)
	if surplus > 0 && hasDecimalComma(p.Text) {
		return nil, p.ErrorAt(line, cause+"; "+commaAdvice)
	}
	return nil, p.ErrorAt(line, cause+"; is this a point of another problem?")
}

// multipliersAhead reports whether so many numbers come next, on one line that is no entry, and then entries or nothing.
// Without free variables a point begins with a matrix, which may be dense.
func (p *parser) multipliersAhead(count int) (found bool) {
	for line := range p.Ahead {
		f := split(line)
		switch fields := f.count(); {
		case fields == 0:
		case found:
			return hasEntryShape(line)
		case fields != count || hasEntryShape(line) || bytes.ContainsRune(line, '{'):
			return false
		default:
			found = true
		}
	}
	return found
}

// hasEntryShape reports whether a line has four indices and a value.
func hasEntryShape(line []byte) bool {
	f := split(line)
	for range entryFields - 1 {
		if field := f.next(); field == nil || len(bytes.Trim(field, "0123456789")) > 0 {
			return false
		}
	}
	return f.count() == 1
}

// converter makes Numbers as they are asked for, so that a large point is held only as it was read.
type converter struct {
	decimals sdlcp.Decimals
	bits     uint
	wide     bool
}

func (c converter) number(d datum) number.Number {
	if d == (datum{}) || !c.wide && d.Float != 0 {
		return number.Of(d.Float)
	}
	return number.OfBig(c.decimals.Value(d.Decimal, d.Float, c.bits))
}

func (c converter) matrix(entries sdlcp.Sparse) iter.Seq[sdlcp.EntryOf[number.Number]] {
	return func(yield func(sdlcp.EntryOf[number.Number]) bool) {
		for _, e := range entries {
			if !yield(sdlcp.EntryOf[number.Number]{Block: e.Block, Row: e.Row, Col: e.Col, Value: c.number(datumOf(e))}) {
				return
			}
		}
	}
}

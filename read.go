package sdlcpsolve

import (
	"fmt"
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/guard"
)

// ReadOptions adjust how a file is read. The zero value is ready to use.
type ReadOptions struct {
	Duplicates Duplicates
	// Warn, unless nil, is called once for each kind of oddity that was read past.
	Warn func(Warning)
	// Digits is the accuracy that a solution will be held to. Above 15, even its
	// short numbers are read as exact decimals, and not rounded to float64.
	Digits int
}

// Duplicates says what to do when a file gives one entry twice.
type Duplicates = textfile.Duplicates

// The ways to treat a repeated entry. The default is to refuse it, since other solvers disagree on its meaning.
const (
	RefuseDuplicates Duplicates = "refuse"
	SumDuplicates    Duplicates = "sum"
	LastDuplicate    Duplicates = "last"
)

// Warning describes an oddity of a File in a Message, with the Line where it first occurs, or 0.
type Warning = textfile.Warning

// FileError gives the Cause for which a File was refused. Its Line is 0 when no single line is at fault.
type FileError = textfile.Error

// ReadProblem reads a sparse, dense or complex SDPA file, an SDLCP file, a CBF file or a SeDuMi problem
// in a MAT file, with every decimal exact. The format and any compression are told from the content;
// name serves only in messages. A fault in the input is a [*FileError].
func ReadProblem(r io.Reader, name string, options ReadOptions) (*Problem, error) {
	if r == nil {
		return nil, errNoReader()
	}
	return newProblem(read(options, func(o textfile.Options) (sdlcp.Problem, error) { return format.ReadProblem(r, name, o) }))
}

// ReadProblemFile is [ReadProblem] on the file at path.
func ReadProblemFile(path string, options ReadOptions) (*Problem, error) {
	return newProblem(read(options, func(o textfile.Options) (sdlcp.Problem, error) { return format.ReadProblemFile(path, o) }))
}

// ReadSolution reads a point of the problem: what [Solution.Write] or CSDP wrote, SDPA's output or initial point, or
// a JSON, NumPy or MAT file as docs/answers.md lays them out. It treats its input as [ReadProblem] does.
func ReadSolution(r io.Reader, name string, problem *Problem, options ReadOptions) (*Solution, error) {
	if r == nil {
		return nil, errNoReader()
	}
	return readSolution(problem, options, func(o textfile.Options) (sdlcp.Solution, error) { return answer.Read(r, name, problem.data, o) })
}

// ReadSolutionFile is [ReadSolution] on the file at path.
func ReadSolutionFile(path string, problem *Problem, options ReadOptions) (*Solution, error) {
	return readSolution(problem, options, func(o textfile.Options) (sdlcp.Solution, error) { return answer.ReadFile(path, problem.data, o) })
}

func readSolution(problem *Problem, options ReadOptions, parse func(textfile.Options) (sdlcp.Solution, error)) (*Solution, error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	point, err := read(options, parse)
	if err != nil {
		return nil, err
	}
	return problem.solution(point), nil
}

// ReadProof reads the file of a [Proof], which may be compressed; name serves only in messages. A fault
// in it is a [*FileError]. To be read is not to hold: [CheckProof] decides that.
func ReadProof(r io.Reader, name string) (*Proof, error) {
	if r == nil {
		return nil, errNoReader()
	}
	found, err := read(ReadOptions{}, func(textfile.Options) (*proof.Proof, error) { return format.ReadProof(r, name) })
	return newProof(found), err
}

func errNoReader() error { return fmt.Errorf("%w: the reader is nil", ErrInput) }

func read[T any](options ReadOptions, parse func(textfile.Options) (T, error)) (content T, err error) {
	g := new(guard.Guard)
	defer g.Catch(&err)
	switch options.Duplicates {
	case "", RefuseDuplicates, SumDuplicates, LastDuplicate:
	default:
		return content, fmt.Errorf("%w: duplicates %q is none of refuse, sum and last", ErrOptions, options.Duplicates)
	}
	inner := textfile.Options{Duplicates: options.Duplicates, Digits: min(options.Digits, solver.MaxDigits)}
	if options.Warn != nil {
		inner.Warn = func(w Warning) { g.CallBack(func() { options.Warn(w) }) }
	}
	return parse(inner)
}

package bench

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"math"
	"os"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// input is a problem's file. It is parsed at most once, and only if its checksum is not enough.
type input struct {
	runner *Runner
	file   File
	// sum is the SHA-256 of the text, or empty if that cannot be read.
	sum string

	parsed  bool
	problem sdlcp.Problem
	err     error
}

func (r *Runner) open(file File) *input {
	defer r.Reading(file.Path)()
	in := &input{runner: r, file: file}
	content, err := os.Open(file.Path)
	if err != nil {
		return in // parsing will give the cause
	}
	defer content.Close()
	info, err := content.Stat()
	switch {
	case err != nil, info.IsDir():
	case info.Mode().IsRegular():
		_ = guard(func() error { return in.sumText(content) }) // parsing will give the cause
	default:
		in.parseStream(content)
	}
	return in
}

func (in *input) sumText(content io.Reader) error {
	text, err := textfile.Unpack(content)
	if err == nil {
		in.sum, err = sdplib.Checksum(text)
	}
	return err
}

// parse keeps the problem that read gives, or its error or panic.
func (in *input) parse(read func() (sdlcp.Problem, error)) {
	in.parsed = true
	in.err = guard(func() (err error) {
		in.problem, err = read()
		return err
	})
}

// parseStream sums while it parses, since a pipe cannot be read twice.
func (in *input) parseStream(content io.Reader) {
	hash := sha256.New()
	in.parse(func() (sdlcp.Problem, error) {
		return format.ReadProblem(io.TeeReader(content, hash), in.file.Path, in.runner.Read)
	})
	if in.err == nil {
		in.sum = hex.EncodeToString(hash.Sum(nil))
	}
}

// load returns the problem, and a row with what is known before any solve.
func (in *input) load() (sdlcp.Problem, Row) {
	if !in.parsed {
		defer in.runner.Reading(in.file.Path)()
		in.parse(func() (sdlcp.Problem, error) { return format.ReadProblemFile(in.file.Path, in.runner.Read) })
	}
	row := Row{File: in.file, Status: failed, Err: in.err, PrimalObjective: number.NaN(), DIMACS: number.NaN(), ObservedOrder: math.NaN()}
	if in.err != nil {
		return nil, row
	}
	row.M, row.N = sdlcp.Size(in.problem)
	row.Checksum = in.checksum()
	// Names prove nothing, so a known problem too is told by its content.
	if i := slices.IndexFunc(in.runner.Known, func(p sdplib.Problem) bool { return p.SHA256 == in.sum }); i >= 0 {
		row.Reference = in.runner.Known[i].Optimum
	}
	return in.problem, row
}

// The prefix keeps a spreadsheet from taking a checksum for a number.
const checksumPrefix, checksumDigits = "sha256:", 16

// checksum is the sum as a row has it.
func (in *input) checksum() string {
	if in.sum == "" {
		return ""
	}
	return checksumPrefix + in.sum[:checksumDigits]
}

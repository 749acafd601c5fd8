// Package report shows a solve, as it runs, as a table, CSV or JSON, and
// likewise the description of a problem and the judgement of a solution.
package report

import (
	"io"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Format names a layout of the results.
type Format string

// The formats.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"
)

// Reporter writes each event of a solve when it happens.
type Reporter interface {
	solver.Observer
	// Finish writes the result, and returns the first error met on Config.Out.
	Finish(solver.Result) error
}

// Config says what to report and where.
type Config struct {
	Format Format
	// Out takes the results, and Notes the words that CSV has no place for.
	Out, Notes io.Writer
	// Quiet cuts the table down to its verdict, and silences Notes.
	Quiet bool
	// Width is that of a terminal on Out, where a table may then be wider than 80 columns.
	Width int
	// Processes counts those of a cluster. Zero stands for one.
	Processes int
}

// New returns a reporter for a solve of the problem read from the named file.
func New(config Config, name string, problem sdlcp.Problem) Reporter {
	out, notes := NewPrinter(config.Out), NewPrinter(config.Notes)
	if config.Quiet {
		notes = NewPrinter(io.Discard)
	}
	switch config.Format {
	case CSV:
		return &csvReporter{out: out, notes: notes, problem: problem}
	case JSON:
		return &jsonReporter{out: out, name: name, problem: problem, processes: max(1, config.Processes)}
	default:
		return &tableReporter{out: out, name: name, problem: problem, quiet: config.Quiet, processes: config.Processes}
	}
}

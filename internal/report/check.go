package report

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Check is the judgement of a solution file.
type Check struct {
	File, Solution string
	Problem        sdlcp.Problem
	Tolerance      number.Number
	Result         solver.Result
}

// Write gives the judgement as JSON or as a table.
func (c Check) Write(config Config) error {
	p := NewPrinter(config.Out)
	if config.Format == JSON {
		p.object(append(Fields{Text("file", c.File), Text("solution", c.Solution), Exact("tolerance", c.Tolerance)}, outcomeFields(c.Problem, c.Result)...))
		return p.Err()
	}
	p.Printf(labelled, "file", Printable(c.File))
	p.Printf(labelled, "solution", Printable(c.Solution))
	p.Printf(labelled, "tolerance", c.Tolerance.String())
	printOutcome(p, c.Problem, c.Result, "short of the tolerance")
	printErrors(p, c.Problem, c.Result)
	return p.Err()
}

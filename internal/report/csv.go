package report

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// csvReporter streams a row an iteration, and leaves all words to the notes.
type csvReporter struct {
	out, notes *Printer
	problem    sdlcp.Problem
	changes    changeWatch
}

func (c *csvReporter) Start(setup solver.Setup) {
	c.changes.start(c.notes, setup)
	if setup.Restarts == 0 {
		c.out.Printf("%s\n", traceFields(solver.Record{}).CSVHeader())
	}
}

func (c *csvReporter) Iteration(record solver.Record) {
	c.changes.observe(c.notes, record)
	c.out.Printf("%s\n", traceFields(record).CSVRow())
}

func (c *csvReporter) Finish(result solver.Result) error {
	if c.out.Err() == nil {
		printVerdict(c.notes, c.problem, result)
	}
	return c.out.Err()
}

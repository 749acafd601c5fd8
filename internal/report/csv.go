package report

import (
	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// csvReporter streams a row an iteration, and leaves all words to the notes.
type csvReporter struct {
	out, notes *Printer
	problem    sdlcp.Problem
	changes    changeWatch
}

func (c *csvReporter) Start(setup sdlcpsolve.Setup) {
	c.changes.start(c.notes, setup)
	if setup.Restarts == 0 {
		c.out.Printf("%s\n", traceFields(sdlcpsolve.Record{}).CSVHeader())
	}
}

func (c *csvReporter) Iteration(record sdlcpsolve.Record) {
	c.changes.observe(c.notes, record)
	c.out.Printf("%s\n", traceFields(record).CSVRow())
}

func (c *csvReporter) Finish(result sdlcpsolve.Result) error {
	if c.out.Err() == nil {
		printVerdict(c.notes, c.problem, result)
	}
	return c.out.Err()
}

package report

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// csvReporter streams a row an iteration, and leaves all words to the notes.
type csvReporter struct {
	out, notes *Printer
	problem    sdlcp.Problem
	precision  precisionWatch
}

func (c *csvReporter) Start(setup solver.Setup) {
	if setup.Restarts > 0 {
		printRestart(c.notes, setup)
		return
	}
	c.out.Printf("%s\n", traceFields(solver.Record{}).CSVHeader())
}

func (c *csvReporter) Iteration(record solver.Record) {
	c.precision.observe(c.notes, record)
	c.out.Printf("%s\n", traceFields(record).CSVRow())
}

func (c *csvReporter) Finish(result solver.Result) error {
	if c.out.Err() == nil {
		printVerdict(c.notes, c.problem, result)
	}
	return c.out.Err()
}

package bench

import (
	"fmt"
	"iter"

	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// Write reports the rows and their summary; CSV and JSON rows stream. The
// cause of each failed run goes to the notes, however quiet. The error is that
// of a failed write, which ends the batch, or else counts the failed runs.
func Write(config report.Config, runs iter.Seq[Row]) error {
	out, notes := report.NewPrinter(config.Out), report.NewPrinter(config.Notes)
	var format layout
	switch config.Format {
	case report.JSON:
		format = jsonLayout{out}
	case report.CSV:
		format = csvLayout{out: out, notes: notes, quiet: config.Quiet}
	default:
		format = tableLayout{out, max(config.Width, report.Width)}
	}

	format.begin()
	if out.Err() != nil {
		return out.Err()
	}
	var rows []Row
	failures := 0
	for row := range runs {
		if row.Err != nil {
			failures++
			notes.Printf("error: %s\n", report.Printable(row.Err.Error()))
		}
		format.row(row, len(rows) == 0)
		if out.Err() != nil {
			return out.Err()
		}
		rows = append(rows, row)
	}
	format.end(rows)
	if out.Err() == nil && failures > 0 {
		return fmt.Errorf("%d of %d runs failed", failures, len(rows))
	}
	return out.Err()
}

// layout is one output format.
type layout interface {
	begin()
	row(row Row, first bool)
	end(rows []Row)
}

type csvLayout struct {
	out, notes *report.Printer
	quiet      bool
}

func (c csvLayout) begin() { c.out.Printf("%s\n", Row{}.fields().CSVHeader()) }

func (c csvLayout) row(row Row, _ bool) { c.out.Printf("%s\n", row.fields().CSVRow()) }

func (c csvLayout) end(rows []Row) {
	if !c.quiet {
		printSummaries(c.notes, summarise(rows))
	}
}

type jsonLayout struct{ out *report.Printer }

func (j jsonLayout) begin() { j.out.Printf("{\n  \"runs\": [") }

func (j jsonLayout) row(row Row, first bool) {
	cause := ""
	if row.Err != nil {
		cause = row.Err.Error()
	}
	j.element(append(row.fields(), report.Text("file", row.File.Path), report.Text("error", cause)), first)
}

func (j jsonLayout) end(rows []Row) {
	j.out.Printf("\n  ],\n  \"summary\": [")
	for i, s := range summarise(rows) {
		j.element(s.fields(), i == 0)
	}
	j.out.Printf("\n  ]\n}\n")
}

func (j jsonLayout) element(fields report.Fields, first bool) {
	j.out.Printf("%s\n    %s", textIf(",", !first), fields.JSON())
}

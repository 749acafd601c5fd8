package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// reportFile is what solve does about --report: a program gets JSON while its user watches the table.
type reportFile struct {
	path string
	// file is nil without a path.
	file output.File
	text bytes.Buffer
}

func (f *reportFile) addFlag(command *cobra.Command) {
	command.Flags().Var(newValue(&f.path, "FILE", fileName), "report", "also write the report to FILE, as JSON")
}

func (f *reportFile) prepare(inputPath string) (err error) {
	if f.path != "" {
		f.file, err = output.Prepare(f.path, inputPath)
	}
	return err
}

// beside returns a reporter that also fills the file's text.
func (f *reportFile) beside(shown report.Reporter, name string, problem sdlcp.Problem, processes int) report.Reporter {
	if f.file == nil {
		return shown
	}
	return reporterPair{shown, report.New(report.Config{Format: report.JSON, Out: &f.text, Notes: io.Discard, Processes: processes}, name, problem)}
}

func (f *reportFile) write() error {
	if f.file == nil {
		return nil
	}
	err := f.file.Write(func(w io.Writer) error {
		_, err := f.text.WriteTo(w)
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot write the report to %s: %w", f.path, err)
	}
	return nil
}

type reporterPair [2]report.Reporter

func (p reporterPair) Start(setup solver.Setup) {
	p[0].Start(setup)
	p[1].Start(setup)
}

func (p reporterPair) Iteration(record solver.Record) {
	p[0].Iteration(record)
	p[1].Iteration(record)
}

func (p reporterPair) Finish(result solver.Result) error {
	return cmp.Or(p[0].Finish(result), p[1].Finish(result))
}

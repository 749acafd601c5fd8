package main

import (
	"context"
	"os"

	"golang.org/x/term"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// columns returns the width of a terminal, and 0 for any other file.
func columns(file *os.File) int {
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil {
		return 0
	}
	return width
}

// fitTerminal takes the width for tables, and turns on the progress line where it can be seen.
func (s *settings) fitTerminal() {
	s.report.Width = columns(os.Stdout)
	width := columns(os.Stderr)
	// Streamed JSON leaves its last line open, where progress would write over it.
	if width > 0 && !s.report.Quiet && (s.report.Format != report.JSON || s.report.Width == 0) {
		s.activity = report.NewActivity(os.Stderr, width)
		s.report.Out, s.report.Notes = s.activity.Clearing(s.report.Out), s.activity.Clearing(s.report.Notes)
	}
}

// reading shows that path is being read, unless someone is typing it, until done is called.
func (s *settings) reading(path string) (done func()) {
	if path != output.Standard || columns(os.Stdin) == 0 {
		s.activity.Begin("reading " + inputName(path))
	}
	return s.activity.End
}

// watched returns solve, made to show its progress.
func (s *settings) watched(solve solver.SolveFunc) solver.SolveFunc {
	return func(ctx context.Context, problem sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
		if s.activity != nil {
			observer = s.activity.Following(observer)
		}
		s.activity.Begin("preparing")
		defer s.activity.End()
		return solve(ctx, problem, options, observer)
	}
}

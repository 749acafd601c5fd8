// Package bench runs many problems under several options, and compares the
// results with reference values.
package bench

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
)

// Runner solves problems one at a time, so that each has the whole machine.
type Runner struct {
	Solve bridge.SolveFunc
	Read  func(path string) (*sdlcpsolve.Problem, error)
	// Variants are the options that each problem is solved under.
	Variants []sdlcpsolve.Options
	// Known lists the problems that have a reference value.
	Known []sdplib.Problem
	// Progress takes a line a run.
	Progress io.Writer
	// Finished holds rows from before, which stand in for their runs.
	Finished []Row
	// Checkpoints may be nil.
	Checkpoints *Checkpoints
}

// Run yields a row for each file and variant, until ctx is cancelled.
func (r Runner) Run(ctx context.Context, files []File) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		progress, finished := report.NewPrinter(r.Progress), map[key]Row{}
		for _, row := range r.Finished {
			finished[row.key()] = row
		}
		done, total := 0, len(files)*len(r.Variants)
		for _, file := range files {
			load := sync.OnceValues(func() (*sdlcpsolve.Problem, Row) { return r.load(file) })
			for _, options := range r.Variants {
				if ctx.Err() != nil {
					return
				}
				row, before := finished[Row{File: file, Variant: variantOf(options)}.key()]
				row.File = file
				if !before {
					problem, blank := load()
					row = r.run(ctx, problem, options, blank)
				}
				done++
				progress.Printf("[%d/%d] %s%s\n", done, total, row.progress(), cell(" (done before)", before))
				if !yield(row) {
					return
				}
				// Only now is the row on record.
				if r.Checkpoints != nil && row.finished() {
					r.Checkpoints.remove(row)
				}
			}
		}
	}
}

// load returns the problem, and a row with what is known before any solve.
func (r Runner) load(file File) (*sdlcpsolve.Problem, Row) {
	row := Row{File: file, Status: failed, PrimalObjective: number.NaN(), DIMACS: number.NaN(), ObservedOrder: math.NaN()}
	var problem *sdlcpsolve.Problem
	row.Err = guard(func() (err error) {
		problem, err = r.Read(file.Path)
		return err
	})
	if row.Err == nil {
		data := bridge.Data(problem)
		row.M, row.N = data.M(), data.N()
		row.Reference = reference(r.Known, file.Path, row.M, row.N)
	}
	return problem, row
}

// run completes a row that load began.
func (r Runner) run(ctx context.Context, problem *sdlcpsolve.Problem, options sdlcpsolve.Options, row Row) Row {
	row.Variant, row.Method, row.Order = variantOf(options), options.Method, options.Order
	if row.Err != nil {
		return row
	}
	solve := r.Solve
	if r.Checkpoints != nil {
		solve = r.Checkpoints.around(solve, row)
	}
	var result sdlcpsolve.Result
	err := guard(func() (err error) {
		result, err = solve(ctx, problem, options, rowObserver{&row})
		return err
	})
	if err != nil {
		row.Err = fmt.Errorf("%s: %w", row.File.Path, err)
		return row
	}
	row.Status, row.Elapsed = result.Status, result.Elapsed
	row.Iterations, row.Factorizations = result.Iterations, result.Factorizations
	quality := bridge.Quality(result)
	row.PrimalObjective, row.DIMACS = quality.PrimalObjective, quality.DIMACS.Worst()
	return row
}

// guard turns a panic into an error, so that one problem cannot end the batch.
func guard(work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

// rowObserver notes in a row what a result does not hold.
type rowObserver struct{ row *Row }

func (o rowObserver) Start(setup sdlcpsolve.Setup) {
	o.row.Method, o.row.Order = setup.Method, setup.Order
}

func (o rowObserver) Iteration(record sdlcpsolve.Record) {
	o.row.log10Theta = append(o.row.log10Theta, record.Log10Theta)
	if !math.IsNaN(record.ObservedOrder) {
		o.row.ObservedOrder = record.ObservedOrder
	}
}

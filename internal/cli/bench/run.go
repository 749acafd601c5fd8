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

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// Runner solves problems one at a time, so that each has the whole machine.
type Runner struct {
	Solve solver.SolveFunc
	// Read must have its Warn.
	Read textfile.Options
	// Reading is called as the reading of a file begins, and its result as that ends.
	Reading func(path string) (done func())
	Shard   Shard
	// Variants are the options that each problem is solved under.
	Variants []solver.Options
	// Known lists the problems that have a reference value.
	Known []sdplib.Problem
	// Progress takes a line a run.
	Progress io.Writer
	// Earlier holds rows from before. Those that are finished stand in for their runs.
	Earlier []Row
	// Checkpoints may be nil.
	Checkpoints *Checkpoints
}

// Run yields a row for each variant and each of the shard's files, until ctx is cancelled.
func (r Runner) Run(ctx context.Context, batch []File) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		progress, earlier, files := report.NewPrinter(r.Progress), newEarlier(r.Earlier, batch), r.Shard.Select(batch)
		done, total, warned := 0, len(files)*len(r.Variants), false
		for _, file := range files {
			open := sync.OnceValue(func() *input { return r.open(file) })
			for _, options := range r.Variants {
				if ctx.Err() != nil {
					return
				}
				settings := settingsOf(options, r.Read.Duplicates)
				row, before := earlier.take(open(), options, settings)
				if !before {
					row = r.run(ctx, open(), options, settings)
				} else if row.Checksum == "" && !warned {
					warned = true
					r.Read.Warn(textfile.Warning{File: file.Path, Message: "its row has no checksum or settings; " +
						"such rows are matched by name and size, so delete any whose problem or flags have changed"})
				}
				row.File, row.doneBefore = file, before
				done++
				progress.Printf("[%d/%d] %s%s\n", done, total, row.progress(), textIf(" (done before)", before))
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

func (r Runner) run(ctx context.Context, in *input, options solver.Options, settings Settings) Row {
	problem, row := in.load()
	row.Variant, row.Settings, row.Method, row.Order = variantOf(options), settings, options.Method, options.Order
	if row.Err != nil {
		return row
	}
	solve := r.Solve
	if r.Checkpoints != nil {
		solve = r.Checkpoints.around(solve, row)
	}
	var result solver.Result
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
	quality := result.Quality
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

func (o rowObserver) Start(setup solver.Setup) {
	o.row.Method, o.row.Order = setup.Method, setup.Order
}

func (o rowObserver) Iteration(record solver.Record) {
	o.row.log10Theta = append(o.row.log10Theta, record.Log10Theta)
	if !math.IsNaN(record.ObservedOrder) {
		o.row.ObservedOrder = record.ObservedOrder
	}
}

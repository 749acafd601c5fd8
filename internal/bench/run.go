// Package bench runs many problems under several options, and compares the
// results with reference values.
package bench

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// SolveFunc is solver.Solve, or a stand-in for it.
type SolveFunc func(context.Context, sdlcp.Problem, solver.Options, solver.Observer) (solver.Result, error)

// Runner solves problems one at a time, so that each has the whole machine.
type Runner struct {
	Solve SolveFunc
	Read  sdpa.Options
	// Variants are the options that each problem is solved under.
	Variants []solver.Options
	// Known lists the problems that have a reference value.
	Known []sdplib.Problem
	// Progress takes a line a run.
	Progress io.Writer
}

// Variants returns base under each method and order, leaving out repeats.
// An empty list stands for the default. Where the methods are mixed, θ* and ζ go only to AHO.
func Variants(base solver.Options, methods []solver.Method, orders []int) ([]solver.Options, error) {
	if len(methods) == 0 {
		methods = []solver.Method{solver.Auto}
	}
	if len(orders) == 0 {
		orders = []int{0}
	}
	mixed := slices.ContainsFunc(methods, func(method solver.Method) bool {
		return solver.Options{Method: method, Order: orders[0], ThetaStar: base.ThetaStar}.ResolvedMethod() == solver.AHO
	})
	var variants []solver.Options
	for _, method := range methods {
		for _, order := range orders {
			variant := base
			variant.Method, variant.Order = method, order
			variant.Method = variant.ResolvedMethod()
			if variant.Method == solver.Fast && mixed {
				variant.ThetaStar, variant.Zeta = 0, 0
			}
			if err := variant.Validate(); err != nil {
				return nil, err
			}
			if !slices.ContainsFunc(variants, func(o solver.Options) bool { return o.Method == variant.Method && o.Order == order }) {
				variants = append(variants, variant)
			}
		}
	}
	return variants, nil
}

// Run yields a row for each file and variant, until ctx is cancelled.
func (r Runner) Run(ctx context.Context, files []File) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		progress := report.NewPrinter(r.Progress)
		done, total := 0, len(files)*len(r.Variants)
		for _, file := range files {
			if ctx.Err() != nil {
				return
			}
			problem, blank := r.load(file)
			for variant, options := range r.Variants {
				row := blank
				row.Variant, row.Method, row.Order = variant, options.ResolvedMethod(), options.Order
				if row.Err == nil {
					row.Err = guard(func() error { return r.solve(ctx, problem, options, &row) })
				}
				done++
				progress.Printf("[%d/%d] %s\n", done, total, row.progress())
				if !yield(row) || ctx.Err() != nil {
					return
				}
			}
		}
	}
}

// load returns the problem, and a row with what is known before any solve.
func (r Runner) load(file File) (*sdlcp.SDP, Row) {
	row := Row{File: file, Status: failed, PrimalObjective: number.NaN(), DIMACS: number.NaN(), ObservedOrder: math.NaN()}
	var problem *sdlcp.SDP
	row.Err = guard(func() (err error) {
		problem, err = sdpa.ReadFile(file.Path, r.Read)
		return err
	})
	if row.Err == nil {
		row.M, row.N = problem.M(), problem.N()
		row.Reference = reference(r.Known, file.Path, row.M, row.N)
	}
	return problem, row
}

func (r Runner) solve(ctx context.Context, problem *sdlcp.SDP, options solver.Options, row *Row) error {
	result, err := r.Solve(ctx, problem, options, rowObserver{row})
	if err != nil {
		return fmt.Errorf("%s: %w", row.File.Path, err)
	}
	row.Status, row.Elapsed = result.Status, result.Elapsed
	row.Iterations, row.Factorizations = result.Iterations, result.Factorizations
	row.PrimalObjective, row.DIMACS = result.PrimalObjective, result.DIMACS.Worst()
	return nil
}

// guard turns a panic into an error, so that one problem cannot end the batch.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

// rowObserver notes in a row what a result does not hold.
type rowObserver struct{ row *Row }

func (o rowObserver) Start(setup solver.Setup) { o.row.Order = setup.Order }

func (o rowObserver) Iteration(record solver.Record) {
	if !math.IsNaN(record.ObservedOrder) {
		o.row.ObservedOrder = record.ObservedOrder
	}
}

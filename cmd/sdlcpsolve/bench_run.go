package main

import (
	"context"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sdlcpsolve/sdlcpsolve/benchmarks/sdplib"
	"github.com/sdlcpsolve/sdlcpsolve/internal/cli/bench"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/output"
)

// batch yields the rows, given those that --output has already.
type batch func(ctx context.Context, recorded []bench.Row) iter.Seq[bench.Row]

func (c *benchCommand) run(command *cobra.Command, args []string) error {
	if err := c.checkFlags(command.Flags()); err != nil {
		return err
	}
	prepare := c.prepareRuns
	if c.merge {
		prepare = c.prepareMerge
	}
	rows, err := prepare(args)
	if err != nil {
		return err
	}
	ctx, cancel := interruptible(command.Context())
	defer cancel()
	err = c.deliver(ctx, rows)
	switch {
	case output.IsClosedPipe(err):
		return exitClosedPipe
	case ctx.Err() != nil:
		return exitInterrupted
	default:
		return err
	}
}

func (c *benchCommand) checkFlags(flags *pflag.FlagSet) error {
	var fault string
	flags.Visit(func(flag *pflag.Flag) {
		if c.merge && !slices.Contains([]string{"merge", "format", "quiet", "output", "plot"}, flag.Name) {
			fault = "--merge runs nothing, so it takes no --" + flag.Name
		}
	})
	switch {
	case fault != "":
	case c.resume && c.outputPath == "":
		fault = "--resume needs --output"
	case flags.Changed("checkpoint-interval") && c.checkpointFolder == "":
		fault = "--checkpoint-interval needs --checkpoint-dir"
	default:
		return nil
	}
	return fmt.Errorf("%w: %s", solver.ErrOptions, fault)
}

func (c *benchCommand) prepareRuns(paths []string) (batch, error) {
	variants, err := bench.Variants(c.options, c.methods, c.orders)
	if err != nil {
		return nil, err
	}
	files, err := bench.Find(paths)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if err := c.spare(file.Path); err != nil {
			return nil, err
		}
	}
	reused, err := c.reusedRows()
	if err != nil {
		return nil, err
	}
	runner := bench.Runner{
		Solve: c.solve, Read: c.read, Reading: c.reading, Shard: c.shard,
		Variants: variants, Known: sdplib.Problems(), Progress: c.report.Notes,
	}
	if c.report.Quiet {
		runner.Progress = io.Discard
	}
	if c.checkpointFolder != "" {
		runner.Checkpoints = &bench.Checkpoints{Folder: c.checkpointFolder, Resume: c.resume, Read: c.pointOptions()}
		err = os.MkdirAll(c.checkpointFolder, 0o777)
	}
	return func(ctx context.Context, recorded []bench.Row) iter.Seq[bench.Row] {
		runner.Earlier = slices.Concat(recorded, reused)
		return runner.Run(ctx, files)
	}, err
}

func (c *benchCommand) reusedRows() ([]bench.Row, error) {
	var reused []bench.Row
	for _, path := range c.reusePaths {
		if err := output.Spare(c.outputPath, path); err != nil {
			if c.resume {
				continue // the journal reads it
			}
			return nil, err
		}
		rows, err := bench.ReadRows(path, c.warn)
		if err != nil {
			return nil, err
		}
		reused = append(reused, rows...)
	}
	return reused, nil
}

func (c *benchCommand) prepareMerge(paths []string) (batch, error) {
	for _, path := range paths {
		if err := c.spare(path); err != nil {
			return nil, err
		}
	}
	rows, err := bench.Merge(paths, c.warn)
	return func(context.Context, []bench.Row) iter.Seq[bench.Row] { return slices.Values(rows) }, err
}

// spare refuses to write over an input.
func (c *benchCommand) spare(inputPath string) error {
	if err := output.Spare(c.outputPath, inputPath); err != nil {
		return err
	}
	return output.Spare(c.picture.path, inputPath)
}

// deliver writes the rows to the journal, the report and the picture.
func (c *benchCommand) deliver(ctx context.Context, rows batch) error {
	if err := c.picture.prepare(""); err != nil {
		return err
	}
	if c.outputPath == "" {
		return c.show(rows(ctx, nil))
	}
	journal, err := bench.OpenJournal(c.outputPath, c.resume, c.warn)
	if err != nil {
		return err
	}
	err = c.show(journal.Record(rows(ctx, journal.Rows())))
	return both(err, journal.Err())
}

func (c *benchCommand) show(rows iter.Seq[bench.Row]) error {
	var seen []bench.Row
	err := bench.Write(c.report, func(yield func(bench.Row) bool) {
		rows(func(row bench.Row) bool {
			seen = append(seen, row)
			return yield(row)
		})
	})
	if c.picture.file == nil {
		return err
	}
	return both(err, c.picture.write(bench.Figure(seen)))
}

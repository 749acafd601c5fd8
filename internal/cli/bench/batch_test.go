package bench

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestShardsDivideByCost(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, size := range []int{100, 100, 1000, 100, 800, 800} {
		create(t, fmt.Sprint(i, ".dat-s"), fmt.Sprintf("1\n1\n%d\n1\n", size))
	}
	files := must(Find([]string{".", "missing"}))
	for count, want := range map[int]string{1: "012345missing ", 2: "0123missing 45 ", 9: "2 4 5 0 1 3 missing   "} {
		got := ""
		for i := range count {
			for _, file := range (Shard{i + 1, count}).Select(files) {
				got += file.Name
			}
			got += " "
		}
		if got != want {
			t.Errorf("%d shards: %q, want %q", count, got, want)
		}
	}
}

// resume runs a batch into a journal, and returns the file and the number of solves.
func resume(t *testing.T, runner Runner, files []File, path string) (text string, solves int) {
	t.Helper()
	journal, solve := must(OpenJournal(path, true, runner.Read.Warn)), runner.Solve
	runner.Earlier = journal.Rows()
	runner.Solve = func(ctx context.Context, p sdlcp.Problem, o solver.Options, observer solver.Observer) (solver.Result, error) {
		solves++
		return solve(ctx, p, o, observer)
	}
	rows := slices.Collect(journal.Record(runner.Run(t.Context(), files)))
	if err := journal.Err(); err != nil || len(rows) != len(runner.Shard.Select(files))*len(runner.Variants) {
		t.Fatalf("%d rows (%v)", len(rows), err)
	}
	return string(must(os.ReadFile(path))), solves
}

func TestMergedShardsEqualTheWhole(t *testing.T) {
	runner, files := fixture(t, 1, 4)
	whole, _ := resume(t, runner, files, "whole.csv")
	for i, path := range []string{"1.csv", "2.csv"} {
		runner.Shard = Shard{i + 1, 2}
		resume(t, runner, files, path)
	}
	var merged strings.Builder
	err := Write(report.Config{Format: report.CSV, Out: &merged, Notes: io.Discard}, slices.Values(must(Merge([]string{"2.csv", "1.csv"}, nil))))
	if merged.String() != whole || err == nil || err.Error() != "6 of 10 runs failed" {
		t.Errorf("%v after\n%s\nwant\n%s", err, &merged, whole)
	}
	if _, err := Merge([]string{"whole.csv", "whole.csv"}, nil); err == nil || !strings.Contains(err.Error(), "finished in both") {
		t.Errorf("error = %v", err)
	}
}

func TestMergeKeepsDifferentRunsApart(t *testing.T) {
	runner, _ := fixture(t, 1)
	create(t, "a/p.dat-s", scalar("1"))
	create(t, "b/p.dat-s", "nonsense")
	a, b := must(Find([]string{"a"})), must(Find([]string{"b"}))
	resume(t, runner, b, "unreadable.csv")
	create(t, "b/p.dat-s", scalar("5"))
	resume(t, runner, b, "b.csv")
	text, _ := resume(t, runner, a, "a.csv")
	create(t, "stopped.csv", strings.NewReplacer("optimal", "interrupted", "\np,", "\nformer,").Replace(text))
	runner.Variants[0].Gamma = 0.5
	resume(t, runner, a, "gamma.csv")

	var warnings warningLog
	rows := must(Merge([]string{"unreadable.csv", "stopped.csv", "a.csv", "b.csv", "gamma.csv"}, warnings.add))
	var out strings.Builder
	if err := Write(report.Config{Out: &out, Notes: io.Discard}, slices.Values(rows)); err != nil || len(rows) != 3 {
		t.Errorf("%v after\n%s", err, &out)
	}
	mustContain(t, out.String(), "aho tol=1e-08 1 2/2", "aho tol=1e-08 gamma=0.5 1 1/1")
	mustContain(t, warnings.String(), "b.csv: p has several rows for aho-1")
}

// interruptedOnce is a runner whose solves stop with a point, and finish only from that point.
func interruptedOnce(t *testing.T) (Runner, []File) {
	t.Helper()
	runner, files := fixture(t, 1)
	runner.Checkpoints = &Checkpoints{Folder: t.TempDir(), Resume: true, Read: textfile.Options{Warn: func(w textfile.Warning) { t.Log(w) }}}
	runner.Solve = func(_ context.Context, p sdlcp.Problem, o solver.Options, _ solver.Observer) (solver.Result, error) {
		if o.Start != nil && o.Start.Variables[0].Float64() == 7 {
			return solver.Result{Status: solver.Optimal}, nil
		}
		point, err := answer.Read(strings.NewReader("7\n1 1 1 1 1\n"), "point", p, textfile.Options{})
		return solver.Result{Status: solver.Interrupted, Iterations: 1, Solution: point}, err
	}
	return runner, files
}

func TestCheckpointBelongsToContentAndSettings(t *testing.T) {
	runner, _ := interruptedOnce(t)
	create(t, "a/p.dat-s", scalar("1"))
	create(t, "b/p.dat-s", scalar("5"))
	for i, c := range []struct {
		folder  string
		options solver.Options
		want    string
	}{
		{"a", solver.Options{}, ",interrupted,"},
		{"b", solver.Options{}, ",interrupted,"},
		{"a", solver.Options{NoPresolve: true}, ",interrupted,"},
		{"a", solver.Options{MaxIterations: 999}, ",optimal,"},
		{"b", solver.Options{}, ",optimal,"},
	} {
		runner.Variants = must(Variants(c.options, nil, nil))
		text, _ := resume(t, runner, must(Find([]string{c.folder})), fmt.Sprint(i, ".csv"))
		mustContain(t, text, c.want)
	}
}

func TestCheckpointIsTakenUpAndDeleted(t *testing.T) {
	runner, files := interruptedOnce(t)
	for left, status := range slices.Backward([]string{",optimal,", ",interrupted,"}) {
		text, _ := resume(t, runner, files[:1], "rows.csv")
		if kept := must(os.ReadDir(runner.Checkpoints.Folder)); !strings.Contains(text, status) || len(kept) != left {
			t.Errorf("%d checkpoints, want %d, after\n%s", len(kept), left, text)
		}
	}
}

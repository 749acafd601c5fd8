package bench

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/bridge"
	"github.com/sdlcpsolve/sdlcpsolve/internal/report"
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

// record runs a batch into a journal, and returns the file and the number of solves.
func record(t *testing.T, runner Runner, files []File, path string) (text string, solves int) {
	t.Helper()
	journal, solve := must(OpenJournal(path, true)), runner.Solve
	runner.Finished = journal.Finished
	runner.Solve = func(ctx context.Context, p *sdlcpsolve.Problem, o sdlcpsolve.Options, observer bridge.Observer) (sdlcpsolve.Result, error) {
		solves++
		return solve(ctx, p, o, observer)
	}
	rows := slices.Collect(journal.Record(runner.Run(t.Context(), files)))
	if err := journal.Close(); err != nil || len(rows) != len(files)*len(runner.Variants) {
		t.Fatalf("%d rows (%v)", len(rows), err)
	}
	return string(must(os.ReadFile(path))), solves
}

func TestResumeRedoesOnlyWhatIsUnfinished(t *testing.T) {
	runner, files := fixture(t, 1, 4)
	files = []File{files[0], files[4]}
	whole, _ := record(t, runner, files, "rows.csv")
	for text, want := range map[string]int{
		whole: 0, whole[:len(whole)-1]: 1, whole[:9]: 4, strings.ReplaceAll(whole, "time_limit", "interrupted"): 2,
	} {
		create(t, "rows.csv", text)
		if got, solves := record(t, runner, files, "rows.csv"); got != whole || solves != want {
			t.Errorf("from\n%s\n%d solves, want %d, gave\n%s", text, solves, want, got)
		}
	}
	for text, want := range map[string]string{"notes": "not the header", strings.Replace(whole, ",8,", ",x,", 1): `line 2: "x" is not`} {
		create(t, "rows.csv", text)
		if _, err := OpenJournal("rows.csv", true); err == nil || !strings.Contains(err.Error(), want) || string(must(os.ReadFile("rows.csv"))) != text {
			t.Errorf("error = %v, want %q and the file left alone", err, want)
		}
	}
}

func TestMergedShardsEqualTheWhole(t *testing.T) {
	runner, files := fixture(t, 1, 4)
	whole, _ := record(t, runner, files, "whole.csv")
	record(t, runner, Shard{1, 2}.Select(files), "1.csv")
	record(t, runner, Shard{2, 2}.Select(files), "2.csv")
	var merged strings.Builder
	err := Write(report.Config{Format: report.CSV, Out: &merged, Notes: io.Discard}, slices.Values(must(Merge([]string{"2.csv", "1.csv"}, nil))))
	if merged.String() != whole || err == nil || err.Error() != "6 of 10 runs failed" {
		t.Errorf("%v after\n%s\nwant\n%s", err, &merged, whole)
	}
	if _, err := Merge([]string{"whole.csv", "whole.csv"}, nil); err == nil || !strings.Contains(err.Error(), "finished in both") {
		t.Errorf("error = %v", err)
	}
}

func TestCheckpointIsTakenUpAndDeleted(t *testing.T) {
	runner, files := fixture(t, 1)
	runner.Checkpoints = &Checkpoints{Folder: t.TempDir(), Resume: true, Read: sdlcpsolve.ReadOptions{Warn: func(w sdlcpsolve.Warning) { t.Log(w) }}}
	runner.Solve = func(_ context.Context, p *sdlcpsolve.Problem, o sdlcpsolve.Options, _ bridge.Observer) (sdlcpsolve.Result, error) {
		if o.Start != nil && o.Start.Variables()[0].Float64() == 7 {
			return sdlcpsolve.Result{Status: sdlcpsolve.Optimal}, nil
		}
		point, err := sdlcpsolve.ReadSolution(strings.NewReader("7\n1 1 1 1 1\n"), "point", p, sdlcpsolve.ReadOptions{})
		return sdlcpsolve.Result{Status: sdlcpsolve.Interrupted, Iterations: 1, Solution: point}, err
	}
	for left, status := range slices.Backward([]string{",optimal,", ",interrupted,"}) {
		text, _ := record(t, runner, files[:1], "rows.csv")
		if kept := must(os.ReadDir(runner.Checkpoints.Folder)); !strings.Contains(text, status) || len(kept) != left {
			t.Errorf("%d checkpoints, want %d, after\n%s", len(kept), left, text)
		}
	}
}

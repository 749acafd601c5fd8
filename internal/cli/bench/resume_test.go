package bench

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

type warningLog struct{ strings.Builder }

func (l *warningLog) add(w textfile.Warning) { l.WriteString(w.String() + "\n") }

func unexpected(t *testing.T) func(textfile.Warning) {
	t.Helper()
	return func(w textfile.Warning) { t.Errorf("warning: %s", w) }
}

func TestRowIsKnownByContent(t *testing.T) {
	runner, _ := fixture(t, 1)
	create(t, "a/p.dat-s", scalar("1"))
	create(t, "b/p.dat-s", scalar("5"))
	before := ""
	for _, c := range []struct {
		what, path, cost, batch string
		solves                  int
	}{
		{what: "the first run", batch: "a", solves: 1},
		{what: "another problem of that name", batch: "b", solves: 1},
		{what: "both, now named by their paths", batch: "a b"},
		{what: "an edited file", path: "a/p.dat-s", cost: "6", batch: "a", solves: 1},
		{what: "a renamed file", path: "c/q.dat-s", cost: "5", batch: "c"},
		{what: "a copy beside its original", batch: "b c", solves: 1},
		{what: "copy and original again", batch: "b c"},
	} {
		if c.path != "" {
			create(t, c.path, scalar(c.cost))
		}
		files := must(Find(strings.Fields(c.batch)))
		text, solves := resume(t, runner, files, "rows.csv")
		if added, kept := strings.CutPrefix(text, before); solves != c.solves || !kept || strings.Count(added, ",optimal,") != solves {
			t.Errorf("%s: %d solves, want %d, gave\n%s", c.what, solves, c.solves, text)
		}
		before = text

		again := runner
		again.Earlier = must(ReadRows("rows.csv", unexpected(t)))
		for row := range again.Run(t.Context(), files) {
			if string(must(os.ReadFile(row.File.Path))) != scalar(fmt.Sprint(row.Elapsed.Seconds())) {
				t.Errorf("%s: %s has another problem's row", c.what, row.File.Path)
			}
		}
	}
}

func TestRowIsKnownBySettings(t *testing.T) {
	runner, files := fixture(t, 1)
	files = []File{files[0], files[4]} // one is solved in 8 iterations and 1 s, and the other is not
	whole, _ := resume(t, runner, files, "rows.csv")
	cases := []struct {
		options    solver.Options
		duplicates textfile.Duplicates
		solves     int
	}{
		{options: solver.Options{Threads: 3, CheckpointInterval: 1}, duplicates: textfile.RefuseDuplicates},
		{options: solver.Options{Tolerance: must(number.Parse("0.00000001"))}},
		{options: solver.Options{Tolerance: must(number.Parse("1e-400"))}, solves: 2},
		{options: solver.Options{ThetaStar: 0.5}, solves: 2},
		{options: solver.Options{Gamma: 0.5}, solves: 2},
		{options: solver.Options{Zeta: 3}, solves: 2},
		{options: solver.Options{Mu0: 3}, solves: 2},
		{options: solver.Options{FixedPrecision: true}, solves: 2},
		{options: solver.Options{NoPresolve: true}, solves: 2},
		{duplicates: textfile.SumDuplicates, solves: 2},
		{options: solver.Options{MaxIterations: 8}, solves: 1},
		{options: solver.Options{MaxIterations: 7}, solves: 2},
		{options: solver.Options{TimeLimit: time.Hour}, solves: 1},
		{options: solver.Options{TimeLimit: time.Millisecond}, solves: 2},
		{options: solver.Options{MemoryLimit: 1 << 30}, solves: 1},
	}
	// These are the variant, or have no flag in bench. Any other option must have a case above.
	covered := []string{"Method", "Order", "PrimalRayResidual", "DualRayResidual", "Start", "OnStart", "OnIteration", "Checkpoint"}
	for _, c := range cases {
		create(t, "rows.csv", whole)
		runner.Variants, runner.Read.Duplicates = must(Variants(c.options, nil, []int{1})), c.duplicates
		for _, want := range []int{c.solves, 0} {
			if text, solves := resume(t, runner, files, "rows.csv"); solves != want || !strings.HasPrefix(text, whole) {
				t.Errorf("%s: %d solves, want %d, gave\n%s", settingsOf(c.options, c.duplicates), solves, want, text)
			}
		}
		for field, value := range reflect.ValueOf(c.options).Fields() {
			if !value.IsZero() {
				covered = append(covered, field.Name)
			}
		}
	}
	for field := range reflect.TypeFor[solver.Options]().Fields() {
		if !slices.Contains(covered, field.Name) {
			t.Errorf("no case tells whether %s makes another run", field.Name)
		}
	}
}

func TestPipeIsKnownByContent(t *testing.T) {
	runner, files := fixture(t, 1)
	resume(t, runner, files[:1], "rows.csv")
	for cost, want := range map[string]int{"1": 0, "5": 1} {
		out, in, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		defer out.Close()
		path := fmt.Sprint("/dev/fd/", out.Fd())
		if _, err := os.Stat(path); err != nil {
			t.Skip("pipes have no names here")
		}
		if _, err := in.WriteString(scalar(cost)); err != nil || in.Close() != nil {
			t.Fatal("cannot fill the pipe")
		}
		if text, solves := resume(t, runner, []File{{path, "pipe"}}, "rows.csv"); solves != want || strings.Contains(text, ",error,") {
			t.Errorf("%d solves, want %d, gave\n%s", solves, want, text)
		}
	}
}

const releasedHeader = "problem,m,n,method,order,status,iterations,factorizations,seconds,primal_objective,dimacs,reference,reference_error,observed_order,variant"

func TestRowWithoutChecksumIsBelievedUnlessContradicted(t *testing.T) {
	runner, _ := fixture(t, 1)
	create(t, "p.dat-s", scalar("1"))
	for row, want := range map[string]int{
		"p,1,1,aho,1,optimal,8,16,1,1.5,2e-09,,,2,aho-1": 0,
		"q,1,1,aho,1,optimal,8,16,1,1.5,2e-09,,,2,aho-1": 1,
		"p,2,1,aho,1,optimal,8,16,1,1.5,2e-09,,,2,aho-1": 1,
		"p,1,2,aho,1,optimal,8,16,1,1.5,2e-09,,,2,aho-1": 1,
		"p,1,1,aho,1,optimal,8,16,1,1.5,2e-05,,,2,aho-1": 1,
		"p,1,1,aho,2,optimal,8,16,1,1.5,2e-09,,,2,aho-2": 1,
	} {
		var warnings warningLog
		runner.Read.Warn = warnings.add
		create(t, "rows.csv", releasedHeader+"\n"+row)
		for _, solvesDue := range []int{want, 0} {
			text, solves := resume(t, runner, must(Find([]string{"p.dat-s"})), "rows.csv")
			if solves != solvesDue || !strings.Contains(text, row) || strings.Contains(warnings.String(), "no checksum") != (want == 0) {
				t.Errorf("%s: %d solves, want %d, gave\n%s%s", row, solves, solvesDue, text, &warnings)
			}
		}
	}
}

func TestResumeAfterAKillAtAnyByte(t *testing.T) {
	runner, _ := fixture(t, 1, 4)
	create(t, `a,"θ".dat-s`, scalar("1"))
	files := must(Find([]string{`a,"θ".dat-s`}))
	whole, _ := resume(t, runner, files, "rows.csv")
	for end := range len(whole) + 1 {
		var warnings warningLog
		runner.Read.Warn = warnings.add
		create(t, "rows.csv", whole[:end])
		// A line that lacks only its line end is whole.
		lines := strings.Count(whole[:min(end+1, len(whole))], "\n")
		torn := lines > 0 && whole[end-1] != '\n' && whole[end] != '\n'
		text, solves := resume(t, runner, files, "rows.csv")
		if solves != min(2, 3-lines) || strings.TrimSpace(text) != strings.TrimSpace(whole) || strings.Contains(warnings.String(), "incomplete") != torn {
			t.Errorf("from\n%s\n%d solves gave\n%s%s", whole[:end], solves, text, &warnings)
		}
	}
}

func TestRetryKeepsNotesAndOtherProblems(t *testing.T) {
	runner, files := fixture(t, 1)
	whole, _ := resume(t, runner, files, "rows.csv")
	noted := strings.ReplaceAll(whole, "\n", ",note\n")
	create(t, "rows.csv", strings.Replace(noted, "time_limit", "interrupted", 1))
	if text, solves := resume(t, runner, files[4:], "rows.csv"); text != noted || solves != 1 {
		t.Errorf("%d solves gave\n%s\nwant\n%s", solves, text, noted)
	}
}

func TestFileIsReplacedAndNotWrittenOver(t *testing.T) {
	runner, files := fixture(t, 1)
	first, _ := resume(t, runner, files[:1], "rows.csv")
	first = strings.ReplaceAll(first, ",", ";")
	create(t, "rows.csv", first)
	if err := os.Link("rows.csv", "link"); err != nil {
		t.Skip(err)
	}
	if text, _ := resume(t, runner, files, "rows.csv"); text == first || string(must(os.ReadFile("link"))) != first {
		t.Errorf("the old file was changed in place, or not at all:\n%s", text)
	}
}

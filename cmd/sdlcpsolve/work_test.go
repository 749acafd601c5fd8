//go:build unix

package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the counts in "+workTable)

const workTable = "testdata/work.table"

// A count may grow by a quarter and its slack, which covers the rounding of other kernels. Its total may grow by a tenth.
const growthOfOne, growthOfAll = 1.25, 1.1

var workColumns = [...]struct {
	name  string
	slack int
}{{"factors", 2}, {"iters", 2}, {"steps", 25}, {"digits", 0}, {"solves", 1}, {"m", 2}, {"block", 2}}

type workCounts [len(workColumns)]int

// workRow is a run, its status and its work. The command's second word is the problem.
type workRow struct {
	counts  workCounts
	status  string
	command []string
}

func parseWorkRow(t *testing.T, line string) (row workRow) {
	t.Helper()
	words := strings.Fields(line)
	if len(words) < len(row.counts)+3 {
		t.Fatalf("%s: too few columns in %q", workTable, line)
	}
	for i := range row.counts {
		var err error
		row.counts[i], err = strconv.Atoi(words[i])
		must(t, err)
	}
	row.status, row.command = words[len(row.counts)], words[len(row.counts)+1:]
	return row
}

func (r workRow) String() string {
	var line strings.Builder
	for _, count := range r.counts {
		fmt.Fprintf(&line, "%9d", count)
	}
	return fmt.Sprintf("%s  %-17s  %s", &line, r.status, strings.Join(r.command, " "))
}

func TestWorkDoesNotGrow(t *testing.T) {
	problems := newWorkProblems(t)
	lines := strings.Split(contentOf(t, workTable), "\n")
	var recorded, measured workCounts
	for at, line := range lines {
		if line == "" || line[0] == '#' {
			continue
		}
		row := parseWorkRow(t, line)
		t.Run(strings.ReplaceAll(strings.Join(row.command, " "), "/", " "), func(t *testing.T) {
			counts := row.measure(t, problems.path(t, row.command[1]))
			for i, column := range workColumns {
				recorded[i] += row.counts[i]
				measured[i] += counts[i]
				if !*update && counts[i] > int(growthOfOne*float64(row.counts[i]))+column.slack {
					t.Errorf("%s grew from %d to %d", column.name, row.counts[i], counts[i])
				}
			}
			lines[at] = workRow{counts, row.status, row.command}.String()
		})
	}
	t.Logf("totals: %v recorded, %v now", recorded, measured)
	if *update {
		if !t.Failed() {
			must(t, os.WriteFile(workTable, []byte(strings.Join(lines, "\n")), 0o666))
		}
		return
	}
	for i, column := range workColumns {
		if measured[i] > int(growthOfAll*float64(recorded[i]))+column.slack {
			t.Errorf("the total of %s grew from %d to %d", column.name, recorded[i], measured[i])
		}
	}
	if t.Failed() {
		t.Log("If that is meant, run: go test ./cmd/sdlcpsolve -run WorkDoesNotGrow -update")
	}
}

// measure makes the run, which must end with the row's status. It has one thread unless the row says
// otherwise, since auto's choices depend on their number.
func (r workRow) measure(t *testing.T, problem string) workCounts {
	t.Helper()
	out, _ := exitsWith(t, exitCodeOf[r.status], fmt.Sprintf("%s %s --format json --threads 1 %s", r.command[0], problem, strings.Join(r.command[2:], " ")))
	run := decoded[struct {
		reported
		Digits, Solves int
		Trace          []struct{ Digits int }
	}](t, out)
	if run.Status != r.status {
		t.Errorf("status %s, want %s", run.Status, r.status)
	}
	for _, iteration := range run.Trace {
		run.Digits = max(run.Digits, iteration.Digits)
	}
	out, _ = exitsWith(t, 0, "info "+problem+" --format json --threads 1")
	size := decoded[struct {
		AsSolved struct {
			M     int
			Block int `json:"largest_block"`
		} `json:"as_solved"`
	}](t, out).AsSolved
	return workCounts{run.Factorizations, run.Iterations, run.SplitSteps, run.Digits, run.Solves, size.M, size.Block}
}

// workProblems finds the table's problems, and generates those that are not in the repository.
type workProblems struct{ folder, generator string }

func newWorkProblems(t *testing.T) workProblems {
	t.Helper()
	folder := t.TempDir()
	generator := filepath.Join(folder, "generate")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", generator, "../../benchmarks/generate").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return workProblems{folder, generator}
}

func (p workProblems) path(t *testing.T, problem string) string {
	t.Helper()
	source, name, _ := strings.Cut(problem, "/")
	switch source {
	case "examples":
		return "../../examples/" + name
	case "465a65a":
		return "testdata/465a65a/problems/" + name
	case "generate":
		return p.generate(t, name)
	}
	t.Fatalf("%s: no source of problems is called %s", workTable, source)
	return ""
}

// generate writes FAMILY-SCALE.ENDING or KIND-SIZE-SIZE.ENDING, in the format of its ending.
func (p workProblems) generate(t *testing.T, name string) string {
	t.Helper()
	stem, path := strings.TrimSuffix(name, filepath.Ext(name)), filepath.Join(p.folder, name)
	arguments := strings.Split(stem, "-")
	if len(arguments) == 2 {
		arguments = []string{"-scale", arguments[1], arguments[0]}
	}
	text, err := exec.CommandContext(t.Context(), p.generator, arguments...).Output()
	must(t, err)
	must(t, os.WriteFile(path, text, 0o666))
	if filepath.Ext(name) != ".dat-s" {
		sdpa := filepath.Join(p.folder, stem)
		must(t, os.Rename(path, sdpa))
		exitsWith(t, 0, "convert "+sdpa+" "+path)
	}
	return path
}

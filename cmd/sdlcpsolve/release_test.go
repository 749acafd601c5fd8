//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// inRelease moves to a copy of what an earlier release wrote. Its write.sh tells how.
func inRelease(t *testing.T, commit string) {
	t.Helper()
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/"+commit)))
	t.Chdir(folder)
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

// exitsWith runs the program, checks its exit code and returns its two streams.
func exitsWith(t *testing.T, code int, arguments string) (stdout, stderr string) {
	t.Helper()
	var out, notes strings.Builder
	command := exec.CommandContext(t.Context(), "sdlcpsolve", strings.Fields(arguments)...)
	command.Stdout, command.Stderr = &out, &notes
	err := command.Run()
	if !errors.As(err, new(*exec.ExitError)) {
		must(t, err)
	}
	if command.ProcessState.ExitCode() != code {
		t.Errorf("%s: exit code %d, want %d, after\n%s", arguments, command.ProcessState.ExitCode(), code, &notes)
	}
	return out.String(), notes.String()
}

func TestReleasedCommandsFlagsKeysColumnsAndCodesRemain(t *testing.T) {
	for _, commit := range []string{"d1adfcb", "465a65a"} {
		t.Run(commit, func(t *testing.T) {
			inRelease(t, commit)
			repeatRuns(t)
		})
	}
}

// repeatRuns makes the runs of runs.txt, and looks in their output for all that the release's had.
func repeatRuns(t *testing.T) {
	t.Helper()
	for line := range strings.Lines(contentOf(t, "runs.txt")) {
		words := strings.SplitN(strings.TrimSpace(line), " ", 3)
		code, err := strconv.Atoi(words[0])
		must(t, err)
		name, arguments := words[1], words[2]
		got, _ := exitsWith(t, code, arguments)
		if name == "-" {
			continue
		}
		promisesOf := map[string]func(*testing.T, string) map[string]bool{".help": helpNames, ".json": jsonKeys, ".csv": csvColumns}[filepath.Ext(name)]
		promised, kept := promisesOf(t, contentOf(t, "output/"+name)), promisesOf(t, got)
		if len(promised) == 0 {
			t.Errorf("%s promises nothing", name)
		}
		for promise := range promised {
			if !kept[promise] {
				t.Errorf("%s no longer has %s", arguments, promise)
			}
		}
	}
}

// helpNames returns the commands, the flags and their short forms.
func helpNames(_ *testing.T, help string) map[string]bool {
	names := map[string]bool{}
	for _, m := range regexp.MustCompile(`(?m)^  (?:(-\w, )|    )(--[\w-]+)|^  (\w+)  `).FindAllStringSubmatch(help, -1) {
		long := m[2] + m[3]
		names[long], names[m[1]+long] = true, true
	}
	return names
}

// jsonKeys returns the path of each key, alone and with the type of any value that it has.
func jsonKeys(t *testing.T, text string) map[string]bool {
	t.Helper()
	var root any
	must(t, json.Unmarshal([]byte(text), &root))
	keys := map[string]bool{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		keys[path] = true
		if value != nil {
			keys[fmt.Sprintf("%s as %T", path, value)] = true
		}
		switch v := value.(type) {
		case map[string]any:
			for key, member := range v {
				walk(path+"."+key, member)
			}
		case []any:
			for _, element := range v {
				walk(path+"[]", element)
			}
		}
	}
	walk("", root)
	return keys
}

// csvColumns returns each column with its place, so that new ones may come only at the end.
func csvColumns(_ *testing.T, text string) map[string]bool {
	header, _, _ := strings.Cut(text, "\n")
	columns := map[string]bool{}
	for i, name := range strings.Split(header, ",") {
		columns[fmt.Sprintf("%s as column %d", name, i+1)] = true
	}
	return columns
}

func TestReleasedProblemsOpenWhole(t *testing.T) {
	inRelease(t, "d1adfcb")
	for name, format := range map[string]string{"pentagon.dat-s": "sparse", "pentagon.sdlcp": "sdlcp", "correlation.sdlcp": "sdlcp"} {
		again, warnings := exitsWith(t, 0, "convert "+name+" - --to "+format)
		if again != contentOf(t, name) || warnings != "" {
			t.Errorf("%s reads back as\n%s%s", name, again, warnings)
		}
	}
	// The restated SDP has the SDP's solutions, with z for x.
	exitsWith(t, 0, "solve pentagon.sdlcp --tol 1e-10 -o new.sol")
	exitsWith(t, 0, "check pentagon.dat-s new.sol")
}

func TestReleasedSolutionsOpenWhole(t *testing.T) {
	inRelease(t, "d1adfcb")
	for _, c := range []struct{ problem, solution, tolerance string }{
		{"pentagon.dat-s", "pentagon.sol", "1e-8"},
		{"pentagon.dat-s", "pentagon-40.sol", "1e-40"},
		{"correlation.sdlcp", "correlation.sol", "1e-8"},
	} {
		// A lost entry or digit would leave the point short of its tolerance.
		_, warnings := exitsWith(t, 0, fmt.Sprintf("check %s %s --tol %s", c.problem, c.solution, c.tolerance))
		if warnings != "" {
			t.Errorf("%s: %s", c.solution, warnings)
		}
		exitsWith(t, 0, fmt.Sprintf("solve %s --start %s --max-iter 1", c.problem, c.solution))
	}
}

func TestReleasedCheckpointsAreTakenUp(t *testing.T) {
	inRelease(t, "d1adfcb")
	cold := solveToOptimal(t, "solve", "pentagon.dat-s", "--order", "1")
	warm := solveToOptimal(t, "solve", "pentagon.dat-s", "--order", "1", "--start", "checkpoint.sol", "--checkpoint", "checkpoint.sol")
	if warm.Iterations >= cold.Iterations {
		t.Errorf("resumed: %+v; from the beginning: %+v", warm, cold)
	}

	// One iteration is enough only from the batch's point.
	row, _ := exitsWith(t, 0, "bench pentagon.dat-s --order 1 --max-iter 1 --format csv --output new.csv --resume --checkpoint-dir points")
	left, err := os.ReadDir("points")
	must(t, err)
	if !strings.Contains(row, ",optimal,") || len(left) != 0 {
		t.Errorf("%d checkpoints are left after\n%s", len(left), row)
	}
}

func TestReleasedBatchIsMergedAndResumed(t *testing.T) {
	inRelease(t, "d1adfcb")
	mergeAndResume(t, "correlation.sdlcp pentagon.dat-s")
}

// mergeAndResume expects bench.csv to have the problems' rows for orders 1 and 4, and to keep them.
func mergeAndResume(t *testing.T, problems string) {
	t.Helper()
	released := csvCells(contentOf(t, "bench.csv"))
	merged, _ := exitsWith(t, 0, "bench --merge bench.csv --format csv")
	exitsWith(t, 0, "bench "+problems+" --order 1,4 --output bench.csv --resume")
	// A run that was made again would show in its seconds.
	for name, text := range map[string]string{"merged": merged, "resumed": contentOf(t, "bench.csv")} {
		cells := csvCells(text)
		maps.DeleteFunc(cells, func(at [2]int, _ string) bool {
			_, old := released[[2]int{0, at[1]}]
			return !old
		})
		if !maps.Equal(cells, released) {
			t.Errorf("the %s rows differ:\n%s", name, text)
		}
	}
}

// csvCells is indexed by row and column.
func csvCells(text string) map[[2]int]string {
	cells := map[[2]int]string{}
	for row, line := range strings.Split(strings.TrimSpace(text), "\n") {
		for column, cell := range strings.Split(line, ",") {
			cells[[2]int{row, column}] = cell
		}
	}
	return cells
}

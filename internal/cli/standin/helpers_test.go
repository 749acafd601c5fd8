package standin

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	answerfile "github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// program is CSDP or a Variant's Run.
type program func(context.Context, Host, []string) int

// inScratch moves to a new folder that holds the test problems and the examples.
func inScratch(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata")))
	must(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../../examples")))
	t.Chdir(dir)
}

// exits runs a command line, checks its exit code and returns its output.
func (p program) exits(t *testing.T, want int, line string) string {
	t.Helper()
	var out strings.Builder
	if code := p(t.Context(), Host{Solve: solver.Solve, Out: &out}, strings.Fields(line)); code != want {
		t.Fatalf("%s: exit code %d, want %d, after\n%s", line, code, want, &out)
	}
	return out.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o600))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

// find returns the last group of the pattern's first match. In the pattern, ^ and $ match at each line.
func find(t *testing.T, text, pattern string) string {
	t.Helper()
	match := regexp.MustCompile("(?m)" + pattern).FindStringSubmatch(text)
	if match == nil {
		t.Fatalf("no match for %q in\n%s", pattern, text)
	}
	return match[len(match)-1]
}

// value returns the number that follows a label.
func value(t *testing.T, text, label string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(find(t, text, "^ *"+label+`[ :=]+(\S+)`), 64)
	must(t, err)
	return v
}

// verdictOn judges a solution file against the problem's exact data.
func verdictOn(t *testing.T, problemPath, solutionPath string, tolerance float64) solver.Status {
	t.Helper()
	problem, err := format.ReadProblemFile(problemPath, textfile.Options{})
	must(t, err)
	point, err := answerfile.ReadFile(solutionPath, problem, textfile.Options{})
	must(t, err)
	result, err := solver.Check(problem, point, solver.Options{Tolerance: number.Of(tolerance)})
	must(t, err)
	return result.Status
}

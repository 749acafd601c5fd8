//go:build linux && !race

package main

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

func written(t *testing.T, problem sdlcp.Problem) string {
	t.Helper()
	var text bytes.Buffer
	if general, ok := problem.(*sdlcp.General); ok {
		must(t, sdpa.WriteGeneral(&text, general))
	} else {
		must(t, sdpa.WriteSparse(&text, problem.(*sdlcp.Conic)))
	}
	path := filepath.Join(t.TempDir(), "problem")
	must(t, os.WriteFile(path, text.Bytes(), 0o666))
	return path
}

// ending is how a process ended.
type ending struct {
	code      int
	output    string
	megabytes float64
}

// inShell runs the program after some shell commands. It is the child of a fresh process, since a child inherits its parent's peak of memory.
func inShell(t *testing.T, setup string, args ...string) ending {
	t.Helper()
	report := filepath.Join(t.TempDir(), "peak")
	command := exec.CommandContext(t.Context(), "sh", slices.Concat([]string{"-c", setup + `exec measured "$@"`, "sh", report, "sdlcpsolve"}, args)...)
	command.Env = append(os.Environ(), "GOTRACEBACK=", "GODEBUG=")
	output, _ := command.CombinedOutput()
	peak, err := os.ReadFile(report)
	must(t, err)
	kibibytes, err := strconv.ParseFloat(string(peak), 64)
	must(t, err)
	if text := string(output); strings.Contains(text, "goroutine ") {
		t.Errorf("%v shows a trace:\n%s", args, text)
	}
	return ending{command.ProcessState.ExitCode(), string(output), kibibytes * 1024 / 1e6}
}

func TestTheProcessKeepsToItsMemoryLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	correlation, _ := sdptest.Weighted{Blocks: sdptest.Blocks(15), Spread: 1}.Planted(rand.New(rand.NewPCG(1, 2)))
	ties, faces, billion := written(t, sdptest.Ties(100_000)), written(t, sdptest.Faces(50_000)), written(t, sdptest.EmptyRows(1e9))
	point := filepath.Join(t.TempDir(), "point")
	must(t, os.WriteFile(point, []byte("0\n"), 0o666))
	solved, refused, either := []int{0}, []int{1}, []int{0, 1, 5}
	for name, c := range map[string]struct {
		megabytes float64
		codes     []int
		args      []string
	}{
		"empty rows":               {120, solved, []string{"solve", written(t, sdptest.EmptyRows(1e6))}},
		"garbage in many digits":   {60, solved, []string{"solve", written(t, correlation), "--digits", "100"}},
		"presolve":                 {150, either, []string{"solve", ties}},
		"undoing presolve":         {90, either, []string{"solve", faces}},
		"presolve in info":         {100, either, []string{"info", ties}},
		"reading":                  {40, refused, []string{"convert", ties, "-", "--to", "sparse"}},
		"a billion rows":           {100, refused, []string{"solve", billion}},
		"a billion rows in info":   {100, refused, []string{"info", billion}},
		"a billion rows to check":  {100, refused, []string{"check", billion, point}},
		"a billion rows, restated": {100, refused, []string{"convert", billion, "-", "--to", "sdlcp"}},
	} {
		t.Run(name, func(t *testing.T) {
			got := inShell(t, "", append(c.args, "--max-memory", strconv.Itoa(int(c.megabytes))+"M")...)
			if !slices.Contains(c.codes, got.code) || got.megabytes > 1.1*c.megabytes {
				t.Errorf("exit code %d at a peak of %.0f MB, after\n%.2000s", got.code, got.megabytes, got.output)
			}
		})
	}
}

func TestOneLongLineKeepsToTheMemoryLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("a long test")
	}
	const megabytes = 80
	for name, c := range map[string]struct {
		before, repeated string
		isPoint          bool
	}{
		"a comment":     {"*", "x", false},
		"a word":        {"", "−", false},
		"a number":      {"1\n1\n1\n0.", "1", false},
		"sizes":         {"1\n2000000000\n", "1 ", false},
		"costs":         {"2000000000\n1\n1\n", "1 ", false},
		"a dense row":   {"1\n1\n40000\n1\n{", "1,", false},
		"a CBF keyword": {"VER\n1\nOBJSENSE\n", "MIN", false},
		"a point":       {"", "1 ", true},
		"a proof":       {"sdlcpsolve-proof 1\nproblem 1\npoint x 1\nvalues", " 1", true},
	} {
		for _, length := range []int{14e6, 30e6} {
			path := filepath.Join(t.TempDir(), "long")
			must(t, os.WriteFile(path, []byte(c.before+strings.Repeat(c.repeated, length/len(c.repeated))), 0o666))
			args := []string{"info", path}
			if c.isPoint {
				args = []string{"check", pentagon, path}
			}
			if got := inShell(t, "", append(args, "--max-memory", strconv.Itoa(megabytes)+"M")...); got.code != 1 || got.megabytes > 1.1*megabytes {
				t.Errorf("%s of %d bytes: exit code %d at a peak of %.0f MB, after\n%.200s", name, length, got.code, got.megabytes, got.output)
			}
		}
	}
}

func TestAnAnswerThatIsTooLargeIsRefusedBeforeTheSolve(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "problem")
	must(t, os.WriteFile(path, []byte("1\n1\n20000\n1\n1 1 1 1 1\n"), 0o666))
	for format, limit := range map[string]string{"json": "1G", "npz": "1G", "mat": "none"} {
		got := inShell(t, "", "solve", path, "-o", filepath.Join(folder, "answer"), "--solution-format", format, "--max-memory", limit)
		if got.code != 1 || !strings.Contains(got.output, "the csdp format") || strings.Contains(got.output, "status") {
			t.Errorf("%s: exit code %d, after\n%s", format, got.code, got.output)
		}
	}
}

func TestALimitOnTheAddressSpaceIsHonoured(t *testing.T) {
	// It takes 3.2 GB, and the runtime reserves 1.3 GB more.
	const limit = "ulimit -v 3000000; "
	problem := sdptest.Dependent(rand.New(rand.NewPCG(1, 2)), 20_000, 3)
	path := written(t, problem)
	if got := inShell(t, limit, "solve", path, "--no-presolve"); got.code != 1 || !strings.Contains(got.output, "and the limit is") {
		t.Errorf("exit code %d, after\n%s", got.code, got.output)
	}
	if got := inShell(t, limit, "csdp", path); got.code != 205 {
		t.Errorf("csdp: exit code %d, after\n%s", got.code, got.output)
	}
	// Without the limit the runtime itself fails.
	if got := inShell(t, limit, "solve", path, "--no-presolve", "--max-memory", "none"); got.code != 1 || !strings.Contains(got.output, "out of memory") {
		t.Errorf("exit code %d, after\n%s", got.code, got.output)
	}
}

func TestAPanicInASolveIsAnInternalError(t *testing.T) {
	command := scripted(t, "panic", "solve", pentagon)
	command.Env, command.Stdout = append(command.Env, "GOTRACEBACK=", "GODEBUG="), io.Discard
	var message strings.Builder
	command.Stderr = &message
	_ = command.Run()
	if command.ProcessState.ExitCode() != 1 || message.String() != "sdlcpsolve: internal error: a bug\n" {
		t.Errorf("exit code %d, after\n%s", command.ProcessState.ExitCode(), &message)
	}
}

func TestACrashIsNoVerdict(t *testing.T) {
	for code, args := range map[int][]string{1: {"solve", pentagon}, 206: {"csdp", pentagon}} {
		command := scripted(t, "crash", args...)
		command.Env, command.Stdout = append(command.Env, "GOTRACEBACK=", "GODEBUG="), io.Discard
		var message strings.Builder
		command.Stderr = &message
		_ = command.Run()
		if command.ProcessState.ExitCode() != code || strings.Count(message.String(), "\n") != 2 || !strings.Contains(message.String(), "failed: panic: a bug") {
			t.Errorf("%v: exit code %d, after\n%s", args, command.ProcessState.ExitCode(), &message)
		}
	}
}

//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const pentagon = "../../examples/pentagon.dat-s"

func scripted(t *testing.T, status string, args ...string) *exec.Cmd {
	t.Helper()
	command := exec.CommandContext(t.Context(), "scripted", args...)
	command.Env = append(os.Environ(), "STATUS="+status)
	return command
}

// startSolving returns the rest of the output once a solve is under way.
func startSolving(t *testing.T, command *exec.Cmd) *bufio.Reader {
	t.Helper()
	pipe, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	out := bufio.NewReader(pipe)
	_, err = out.ReadString('\n')
	must(t, err)
	return out
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkSolution(t *testing.T, path string) {
	t.Helper()
	if content, err := os.ReadFile(path); !strings.HasPrefix(string(content), "7") {
		t.Errorf("solution = %q (%v)", content, err)
	}
}

func TestSignalKeepsResultAndSolution(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGXCPU} {
		solution := filepath.Join(t.TempDir(), "solution")
		command := scripted(t, "wait", "solve", pentagon, "--format", "json", "-o", solution)
		out := startSolving(t, command)
		must(t, command.Process.Signal(signal))
		rest, _ := io.ReadAll(out)
		if err := command.Wait(); command.ProcessState.ExitCode() != 130 || !strings.Contains(string(rest), `"interrupted"`) {
			t.Errorf("%v: %v, after\n%s", signal, err, rest)
		}
		checkSolution(t, solution)
	}
}

func TestSignalsAreNoVerdictOfCSDP(t *testing.T) {
	problem := filepath.Join(t.TempDir(), "problem")
	must(t, os.WriteFile(problem, []byte("1\n1\n1\n1\n1 1 1 1 1\n"), 0o666))
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGXCPU} {
		solution := filepath.Join(t.TempDir(), "solution")
		command := scripted(t, "wait", "csdp", problem, solution)
		out := startSolving(t, command)
		must(t, command.Process.Signal(signal))
		rest, _ := io.ReadAll(out)
		if err := command.Wait(); command.ProcessState.ExitCode() != 10 {
			t.Errorf("%v: %v, after\n%s", signal, err, rest)
		}
		checkSolution(t, solution)
	}
}

func TestSignalEndsBench(t *testing.T) {
	command := scripted(t, "wait", "bench", pentagon, "--format", "csv")
	out := startSolving(t, command)
	must(t, command.Process.Signal(syscall.SIGINT))
	rest, _ := io.ReadAll(out)
	if err := command.Wait(); command.ProcessState.ExitCode() != 130 {
		t.Errorf("%v, after\n%s", err, rest)
	}
}

func TestSecondSignalKills(t *testing.T) {
	command := scripted(t, "hang", "solve", pentagon, "--format", "csv")
	out := startSolving(t, command)
	first := time.Now()
	must(t, command.Process.Signal(syscall.SIGTERM))
	for line := ""; line != "cancelled\n"; {
		var err error
		line, err = out.ReadString('\n')
		must(t, err)
	}
	go func() {
		for command.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	if err := command.Wait(); command.ProcessState.Exited() || time.Since(first) < sameRequest {
		t.Errorf("%v after %v; only a signal that follows the first by %v must kill", err, time.Since(first), sameRequest)
	}
}

func TestClosedPipe(t *testing.T) {
	solution := filepath.Join(t.TempDir(), "solution")
	for _, c := range []struct {
		status string
		args   []string
		code   int
	}{
		{"wait", []string{"solve"}, 141},
		{"wait", []string{"solve", "--format", "csv"}, 141},
		{"wait", []string{"solve", "--format", "json"}, 141},
		{"wait", []string{"solve", "-o", "-"}, 141},
		{"wait", []string{"bench", "--format", "csv"}, 141},
		{"optimal", []string{"solve", "-o", solution}, 0},
	} {
		reader, writer, err := os.Pipe()
		must(t, err)
		must(t, reader.Close())
		var complaints strings.Builder
		command := scripted(t, c.status, append(c.args, pentagon)...)
		command.Stdout, command.Stderr = writer, &complaints
		if err := command.Run(); command.ProcessState.ExitCode() != c.code || complaints.Len() > 0 {
			t.Errorf("%v: %v, want %d; stderr %q", c.args, err, c.code, &complaints)
		}
		must(t, writer.Close())
	}
	checkSolution(t, solution)
}

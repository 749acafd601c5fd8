//go:build mpi

// Package test runs the binaries that `make test-mpi` builds, under mpirun on loopback.
package test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

const (
	plainBinary, mpiBinary, launcher = "../../bin/sdlcpsolve", "../../bin/sdlcpsolve-mpi", "./mpirun.sh"
	// A job that lasts for hanging has hung.
	hanging = 2 * time.Minute
	// plain, for a number of processes, asks for the binary without MPI.
	plain = 0
)

// job is a running command.
type job struct {
	*exec.Cmd
	t           *testing.T
	out, errors bytes.Buffer
}

func begin(t *testing.T, stdin []byte, program string, args ...string) *job {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hanging)
	t.Cleanup(cancel)
	j := &job{Cmd: exec.CommandContext(ctx, program, args...), t: t}
	j.Stdin, j.Stdout, j.Stderr = bytes.NewReader(stdin), &j.out, &j.errors
	// mpirun takes its processes with it on this signal.
	j.Cancel = func() error { return j.Process.Signal(syscall.SIGTERM) }
	must(t, j.Start())
	return j
}

func launch(t *testing.T, processes int, args ...string) *job {
	t.Helper()
	if processes == plain {
		return begin(t, nil, plainBinary, args...)
	}
	return begin(t, nil, launcher, slices.Concat([]string{"-n", strconv.Itoa(processes), mpiBinary}, args)...)
}

func solve(t *testing.T, processes int, problem string, flags ...string) *job {
	t.Helper()
	return launch(t, processes, slices.Concat([]string{"solve", problem, "--format", "json"}, flags)...)
}

// code waits for the job.
func (j *job) code() int {
	if j.ProcessState == nil {
		_ = j.Wait() // The code says it all.
	}
	return j.ProcessState.ExitCode()
}

type result struct {
	Status                string
	Iterations, Processes int
	Objective             float64 `json:"primal_objective"`
}

// expect waits for a solve to end with a status and its code, and one report.
func (j *job) expect(status string, code int) (r result) {
	j.t.Helper()
	got := j.code()
	if err := json.Unmarshal(j.out.Bytes(), &r); err != nil || got != code || r.Status != status {
		j.t.Fatalf("%v: exit code %d and status %q (%v), want %d and %q\n%s", j.Args, got, r.Status, err, code, status, &j.errors)
	}
	return r
}

// process returns the one of a rank, among the launcher's children.
func (j *job) process(rank int) *os.Process {
	j.t.Helper()
	children, err := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", j.Process.Pid))
	must(j.t, err)
	for child := range strings.FieldsSeq(string(children)) {
		environment, err := os.ReadFile("/proc/" + child + "/environ")
		must(j.t, err)
		if slices.Contains(strings.Split(string(environment), "\x00"), fmt.Sprint("OMPI_COMM_WORLD_RANK=", rank)) {
			pid, _ := strconv.Atoi(child)
			process, err := os.FindProcess(pid)
			must(j.t, err)
			return process
		}
	}
	j.t.Fatalf("no process has rank %d", rank)
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func scratch(t *testing.T, name string) string {
	t.Helper()
	return filepath.Join(t.TempDir(), name)
}

func write(t *testing.T, problem *sdlcp.Conic) string {
	t.Helper()
	var text bytes.Buffer
	must(t, sdpa.WriteSparse(&text, problem))
	path := scratch(t, "problem.dat-s")
	must(t, os.WriteFile(path, text.Bytes(), 0o666))
	return path
}

// verify measures a solution file with plain dense matrices.
func verify(t *testing.T, problem *sdlcp.Conic, path string) {
	t.Helper()
	solution, err := sdpa.ReadPointFile(path, problem, textfile.Options{})
	must(t, err)
	errors := sdptest.Errors(problem, sdptest.PointOf(problem, solution))
	if slices.ContainsFunc(errors[:], func(e float64) bool { return !(math.Abs(e) < 1.1e-8) }) {
		t.Errorf("the solution has the errors %.1e", errors)
	}
}

// check has the plain binary judge a solution file.
func check(t *testing.T, problem, solution string, code int, flags ...string) {
	t.Helper()
	if j := launch(t, plain, append([]string{"check", problem, solution}, flags...)...); j.code() != code {
		t.Errorf("check ended with %d, want %d\n%s%s", j.code(), code, &j.out, &j.errors)
	}
}

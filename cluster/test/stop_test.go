//go:build mpi

package test

import (
	"math/rand/v2"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// long is the Lovász number of a graph with about m edges. Its iterations leave time to interrupt them.
func long(m int) *sdlcp.Conic {
	const n = 150
	rng := rand.New(rand.NewPCG(1, 2))
	return sdptest.Lovasz(n, func(int, int) bool { return rng.IntN(n*(n-1)/2) < m })
}

func awaitFile(t *testing.T, path string) {
	t.Helper()
	for deadline := time.Now().Add(hanging); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if _, err := os.Stat(path); err == nil {
			return
		}
	}
	t.Fatalf("%s never came", path)
}

func TestStoppedJobsResumeAnywhere(t *testing.T) {
	const launcherItself = -1
	problem := long(2000)
	path := write(t, problem)
	afresh := solve(t, plain, path, "--method", "fast").expect("optimal", 0)
	for _, c := range []struct {
		name            string
		processes, rank int
		signal          syscall.Signal
		resumeOn        int
	}{
		{"SIGUSR1 to all", 2, launcherItself, syscall.SIGUSR1, 3},
		{"SIGTERM to the leader", 3, 0, syscall.SIGTERM, plain},
		{"SIGINT to another", 4, 3, syscall.SIGINT, 2},
		{"the leader is killed", 2, 0, syscall.SIGKILL, 6},
		{"another is killed", 6, 4, syscall.SIGKILL, plain},
		{"the plain binary", plain, launcherItself, syscall.SIGTERM, 4},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkpoint, solution := scratch(t, "checkpoint"), scratch(t, "solution")
			flags := []string{"--method", "fast", "--checkpoint", checkpoint, "--start", checkpoint, "--checkpoint-interval", "1ms", "-o", solution}
			j := solve(t, c.processes, path, flags...)
			awaitFile(t, checkpoint)
			target := j.Process
			if c.rank != launcherItself {
				target = j.process(c.rank)
			}
			must(t, target.Signal(c.signal))
			if c.signal != syscall.SIGKILL {
				j.expect("interrupted", 130)
			} else if j.code() != 128+int(syscall.SIGKILL) {
				t.Fatalf("exit code %d, after %s", j.code(), &j.errors)
			}
			if resumed := solve(t, c.resumeOn, path, flags...).expect("optimal", 0); resumed.Iterations >= afresh.Iterations {
				t.Errorf("%d iterations after the checkpoint, and %d afresh", resumed.Iterations, afresh.Iterations)
			}
			verify(t, problem, solution)
		})
	}
}

// Slurm sends SIGTERM to the processes and to srun, which sends it again.
func TestARepeatedSIGTERMStillSaves(t *testing.T) {
	path, checkpoint, solution := write(t, long(4000)), scratch(t, "checkpoint"), scratch(t, "solution")
	j := solve(t, 2, path, "--method", "fast", "--checkpoint", checkpoint, "--checkpoint-interval", "1ms", "-o", solution)
	awaitFile(t, checkpoint)
	for leader := j.process(0); leader.Signal(syscall.SIGTERM) == nil; {
		time.Sleep(time.Millisecond)
	}
	j.expect("interrupted", 130)
	check(t, path, solution, 5)
}

func TestTimeLimit(t *testing.T) {
	path := write(t, long(5000))
	for _, processes := range processCounts {
		solution := scratch(t, "solution")
		solve(t, processes, path, "--method", "fast", "--threads", "1", "--time-limit", "200ms", "-o", solution).expect("time_limit", 5)
		check(t, path, solution, 5)
	}
}

//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// maxCut returns the relaxation of a random graph's largest cut.
func maxCut(n int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	fmt.Fprintf(&text, "%d\n1\n%d\n%s\n", n, n, strings.Repeat("1 ", n))
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "%d 1 %d %d 1\n", i, i, i)
		for j := i + 1; j <= n; j++ {
			if random.IntN(4) == 0 {
				fmt.Fprintf(&text, "0 1 %d %d -0.25\n", i, j)
			}
		}
	}
	return text.String()
}

type outcome struct {
	Objective  float64 `json:"primal_objective"`
	Iterations int
}

func solveToOptimal(t *testing.T, args ...string) (got outcome) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "sdlcpsolve", append(args, "--format", "json")...).Output()
	must(t, err)
	must(t, json.Unmarshal(out, &got))
	return got
}

func TestKillAndResume(t *testing.T) {
	folder := t.TempDir()
	problem, saved := filepath.Join(folder, "cut.dat-s"), filepath.Join(folder, "saved")
	must(t, os.WriteFile(problem, []byte(maxCut(40)), 0o666))
	cold := solveToOptimal(t, "solve", problem, "--order", "1")

	// This run cannot end before it is killed, in whatever it is doing then.
	args := []string{"solve", problem, "--order", "1", "--start", saved, "--checkpoint", saved, "--checkpoint-interval", "1ns"}
	command := exec.CommandContext(t.Context(), "sdlcpsolve", append(args, "--format", "csv", "--digits", "1000")...)
	out := startSolving(t, command)
	for range cold.Iterations - 2 {
		_, err := out.ReadString('\n')
		must(t, err)
	}
	must(t, command.Process.Signal(syscall.SIGKILL))
	if err := command.Wait(); command.ProcessState.Exited() {
		t.Fatalf("not killed: %v", err)
	}

	warm := solveToOptimal(t, args...)
	if warm.Iterations >= cold.Iterations || math.Abs(warm.Objective-cold.Objective) > 1e-7*cold.Objective {
		t.Errorf("resumed: %+v; from the beginning: %+v", warm, cold)
	}
}

//go:build unix

package main

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// thetas returns the course of Algorithm 3.1 on a problem as it is written.
func thetas(t *testing.T, path string) []struct{ Theta float64 } {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "sdlcpsolve", "solve", path, "--method", "aho", "--no-presolve", "--mu0", "1e4", "--format", "json").Output()
	must(t, err)
	var got struct{ Trace []struct{ Theta float64 } }
	must(t, json.Unmarshal(out, &got))
	return got.Trace
}

func TestConvertedProblemFollowsTheSamePath(t *testing.T) {
	folder := t.TempDir()
	random, converted := filepath.Join(folder, "random.dat-s"), filepath.Join(folder, "converted.sdlcp")
	recipe := sdptest.Recipe{Blocks: sdptest.Blocks(5, -3, 4), M: 9, Textures: []sdptest.Texture{sdptest.Full, sdptest.FewEntries}}
	planted, _ := recipe.Planted(rand.New(rand.NewPCG(3, 4)))
	var text strings.Builder
	must(t, sdpa.WriteSparse(&text, planted))
	must(t, os.WriteFile(random, []byte(text.String()), 0o666))

	for _, path := range []string{pentagon, "../../examples/petersen.dat-s", "../../examples/eigenvalue.dat", random} {
		must(t, exec.CommandContext(t.Context(), "sdlcpsolve", "convert", path, converted).Run())
		want, got := thetas(t, path), thetas(t, converted)
		// The two stop by different tests, and rounding takes over in the last step.
		shared := min(len(want), len(got)) - 1
		if shared < 2 {
			t.Errorf("%s: too few steps to compare: %v and %v", path, got, want)
		}
		for i := range shared {
			// A step that cuts θ a thousandfold magnifies what differences there are.
			tolerance := 1e-8
			if want[i].Theta < 1e-5 {
				tolerance = 1e-3
			}
			if math.Abs(got[i].Theta/want[i].Theta-1) > tolerance {
				t.Errorf("%s: θ is %v, want %v", path, got, want)
				break
			}
		}
	}
}

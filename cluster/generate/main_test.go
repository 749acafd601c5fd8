package main

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve"
)

// Complete and empty graphs have known optima.
func TestOptima(t *testing.T) {
	for args, want := range map[string]float64{"theta 6 15": 1, "theta 6 0": 6, "maxcut 6 15": 9, "maxcut 6 1": 1} {
		var text bytes.Buffer
		if err := generate(&text, strings.Fields(args)); err != nil {
			t.Fatal(err)
		}
		problem, err := sdlcpsolve.ReadProblem(&text, args, sdlcpsolve.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := sdlcpsolve.Solve(t.Context(), problem, sdlcpsolve.Options{})
		if got := result.PrimalObjective.Float64(); err != nil || !(math.Abs(got-want) < 1e-6) {
			t.Errorf("%s: optimum %g, error %v; want %g", args, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, args := range []string{"", "clique 3 1", "theta 0 0", "theta 3 4", "maxcut 3 x"} {
		if generate(io.Discard, strings.Fields(args)) == nil {
			t.Errorf("%q was accepted", args)
		}
	}
}

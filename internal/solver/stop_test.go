package solver

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
)

// phase is a part of a solve that has its own storage.
type phase struct {
	digits int
	frozen bool
}

// stoppedAt solves until a delay after the given row, where 0 is the very beginning.
func stoppedAt(t *testing.T, problem sdlcp.Problem, options Options, row int, delay time.Duration) Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen recorder
	seen.after = func() {
		switch {
		case len(seen.records) != row:
		case delay == 0:
			cancel()
		default:
			time.AfterFunc(delay, cancel)
		}
	}
	seen.after()
	result, err := Solve(ctx, problem, options, &seen)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// requireWrittenAsReported measures the file of a result in far more digits than the result has.
func requireWrittenAsReported(t *testing.T, problem sdlcp.Problem, result Result, tolerance number.Number) {
	t.Helper()
	var file bytes.Buffer
	if err := sdpa.WriteSolution(&file, result.Solution); err != nil {
		t.Fatal(err)
	}
	written, err := sdpa.ReadPoint(&file, "written", problem, textfile.Options{Digits: result.Digits})
	if err != nil {
		t.Fatal(err)
	}
	checked, err := Check(problem, written, Options{Tolerance: digits(2 * result.Digits), Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	// Rounding grows with the terms of the sums.
	rounding, largest := math.Pow(10, 4-float64(result.Digits)), 1.0
	for _, x := range written.Variables {
		largest = max(largest, math.Abs(x.Float64()))
	}
	for i, reported := range result.DIMACS {
		got, want := reported.Float64(), checked.DIMACS[i].Float64()
		bounded := (i == sdlcp.PrimalCone || i == sdlcp.DualCone) && want <= got && got <= tolerance.Float64()
		if !bounded && !(math.Abs(got-want) <= rounding*largest+1e-6*math.Abs(want)) {
			t.Errorf("%s after %d iterations in %d digits: error %d is reported as %g, but is %g", result.Status, result.Iterations, result.Digits, i+1, got, want)
		}
	}
}

func TestAStoppedSolveWritesThePointThatItReports(t *testing.T) {
	const stopsInAPhase = 4
	plain, _ := planted("mixed blocks", 1)
	general, _ := monotoneKinds["side"].Planted(rand.New(rand.NewPCG(1, 3)))
	for name, c := range map[string]struct {
		problem sdlcp.Problem
		options Options
		// phases is how many the whole solve must go through.
		phases int
	}{
		"frozen":      {plain, Options{Tolerance: digits(30)}, 2},
		"presolved":   {partition(12), Options{Tolerance: digits(24)}, 2},
		"degenerate":  {notStrictlyComplementary(), Options{Tolerance: digits(40)}, 4},
		"aho":         {nondegenerate(1), Options{Order: 2, Tolerance: digits(70)}, 3},
		"restarted":   {plain, Options{Order: 4, Mu0: 1e-10, Tolerance: digits(8)}, 1},
		"homogeneous": {plain, Options{Mu0: 1e-2, Tolerance: digits(20)}, 2},
		"equalities":  {linkedBlocks(9), Options{Tolerance: digits(30)}, 2},
		"general":     {general, Options{Order: 2, Tolerance: digits(50)}, 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var whole recorder
			c.options.Threads = 2
			rowTime := mustSolve(t, c.problem, c.options, &whole).Elapsed / time.Duration(len(whole.records))
			// A phase is stopped from the row before its first, to catch its beginning too.
			var phases [][]int
			var last phase
			for row, record := range whole.records {
				if p := (phase{record.Digits, record.Frozen}); p != last {
					phases, last = append(phases, []int{row}), p
				}
				phases[len(phases)-1] = append(phases[len(phases)-1], row+1)
			}
			if len(phases) < c.phases {
				t.Fatalf("the solve has only the phases %v", phases)
			}
			rng := rand.New(rand.NewPCG(7, 7))
			for _, rows := range phases {
				for k := range stopsInAPhase {
					delay := time.Duration(float64(k%2) * rng.Float64() * float64(rowTime))
					result := stoppedAt(t, c.problem, c.options, rows[rng.IntN(len(rows))], delay)
					requireWrittenAsReported(t, c.problem, result, c.options.Tolerance)
				}
			}
		})
	}
}

func TestACheckpointOutlastsTheSolve(t *testing.T) {
	problem, _ := planted("mixed blocks", 1)
	var kept []sdlcp.Solution
	var then []sdptest.Point
	mustSolve(t, problem, Options{Checkpoint: func(s sdlcp.Solution) error {
		kept, then = append(kept, s), append(then, sdptest.PointOf(problem, s))
		return nil
	}}, nil)
	if len(kept) < 3 {
		t.Fatalf("only %d checkpoints", len(kept))
	}
	for k, s := range kept {
		if now := sdptest.PointOf(problem, s); sdptest.Distance(now.X, then[k].X)+sdptest.Distance(now.Y, then[k].Y) != 0 {
			t.Errorf("checkpoint %d has changed", k+1)
		}
	}
}

package checkpoint

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/format"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/answer"
	"github.com/sdlcpsolve/sdlcpsolve/internal/format/textfile"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRunOutlastsFailedWrites(t *testing.T) {
	problem, err := format.ReadProblemFile("../../../examples/petersen.dat-s", textfile.Options{})
	must(t, err)
	folder := t.TempDir()
	path := filepath.Join(folder, "saved")
	file, err := Prepare(path, "problem", problem)
	must(t, err)

	var warnings []string
	keep := file.Keep(func(w textfile.Warning) { warnings = append(warnings, w.String()) })
	// The folder is missing for two spells of writes.
	missing := []bool{true, true, false, true, false}
	var failed []bool
	options := solver.Options{Method: solver.AHO, Order: 1, CheckpointInterval: time.Nanosecond}
	options.Checkpoint = func(point sdlcp.Solution) error {
		if len(failed) == len(missing) {
			return nil
		}
		if missing[len(failed)] {
			must(t, os.RemoveAll(folder))
		} else {
			must(t, os.MkdirAll(folder, 0o700))
		}
		err := keep(point)
		failed = append(failed, file.Err() != nil)
		return err
	}
	result, err := solver.Solve(t.Context(), problem, options, nil)
	if err != nil || result.Status != solver.Optimal || !slices.Equal(failed, missing) {
		t.Fatalf("status %s, error %v, failed writes %v", result.Status, err, failed)
	}
	if len(warnings) != 2 || !strings.HasPrefix(warnings[0], path+": cannot write the checkpoint") {
		t.Errorf("warnings %q", warnings)
	}
	_, err = answer.ReadFile(path, problem, textfile.Options{})
	must(t, err)
}

func TestAKillBetweenTheTwoWritesStillResumes(t *testing.T) {
	problem, err := format.ReadProblemFile("../../../examples/petersen.dat-s", textfile.Options{})
	must(t, err)
	path := filepath.Join(t.TempDir(), "saved")
	file, err := Prepare(path, "problem", problem)
	must(t, err)
	var points [][]byte
	options := solver.Options{Method: solver.AHO, Order: 1, CheckpointInterval: time.Nanosecond}
	options.Checkpoint = func(point sdlcp.Solution) error {
		if len(points) == 3 {
			return nil
		}
		must(t, file.Save(point))
		written, err := os.ReadFile(path)
		points = append(points, written)
		return err
	}
	_, err = solver.Solve(t.Context(), problem, options, nil)
	must(t, err)

	// The state is the third point's. It goes with that and the second, but not the first.
	for k, want := range []bool{false, true, true} {
		must(t, os.WriteFile(path, points[k], 0o600))
		start, err := answer.ReadFile(path, problem, textfile.Options{})
		must(t, err)
		warned := false
		start = Restore(path, problem, start, func(textfile.Warning) { warned = true })
		if kept := start.State != nil; kept != want || warned == want {
			t.Errorf("point %d: state kept %t, warned %t", k+1, kept, warned)
		}
	}
}

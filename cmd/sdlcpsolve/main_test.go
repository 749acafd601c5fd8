package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver"
)

// commands are the programs that the tests can run.
var commands = map[string]func(){
	"sdlcpsolve": main,
	"scripted":   func() { exitAfter(scriptedSolve) },
}

func TestMain(m *testing.M) { testscript.Main(m, commands) }

// scriptedSolve ends with the status in $STATUS. Four more words are understood: "wait" runs until it is
// cancelled, "hang" goes on even then, "panic" panics, and "crash" does so where nothing can recover.
func scriptedSolve(ctx context.Context, _ sdlcp.Problem, options solver.Options, observer solver.Observer) (solver.Result, error) {
	status := solver.Status(os.Getenv("STATUS"))
	if status == "" {
		return solver.Result{}, errors.New("no status")
	}
	if status == "panic" {
		panic("a bug")
	}
	if status == "crash" {
		go panic("a bug")
		time.Sleep(time.Hour)
	}
	observer.Start(solver.Setup{Options: options})
	observer.Iteration(solver.Record{Iteration: 1})
	if status == "wait" || status == "hang" {
		<-ctx.Done()
	}
	if status == "hang" {
		fmt.Println("cancelled")
		time.Sleep(time.Hour)
	}
	if ctx.Err() != nil {
		status = solver.Interrupted
	}
	entries := slices.Values([]sdlcp.EntryOf[number.Number]{{Value: number.Of(1)}})
	point := sdlcp.Solution{Variables: []number.Number{number.Of(7)}, X: entries, Y: entries}
	result := solver.Result{Status: status, Solution: point}
	if options.Checkpoint != nil && options.CheckpointInterval < time.Second {
		return result, options.Checkpoint(result.Solution)
	}
	return result, nil
}

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "objectives": objectives, "entries": entries},
	})
}

// exits CODE COMMAND... runs a command and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// entries FILE TOLERANCE PLACE VALUE... checks a solution file. The empty place is that of a lone variable.
func entries(ts *testscript.TestScript, _ bool, args []string) {
	parse := func(text string) number.Number {
		n, err := number.Parse(text)
		ts.Check(err)
		return n
	}
	values := map[string]string{}
	for line := range strings.Lines(ts.ReadFile(args[0])) {
		if words := strings.Fields(line); len(words) > 0 {
			values[strings.Join(words[:len(words)-1], " ")] = words[len(words)-1]
		}
	}
	for pair := range slices.Chunk(args[2:], 2) {
		if got := values[pair[0]]; parse(got).Sub(parse(pair[1])).Log() > parse(args[1]).Log() {
			ts.Fatalf("entry %q is %s, want %s", pair[0], got, pair[1])
		}
	}
}

// objectives VALUE checks that stdout is the JSON of an optimal run with that optimum.
func objectives(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.ParseFloat(args[0], 64)
	ts.Check(err)
	var got struct {
		Status solver.Status
		Primal float64 `json:"primal_objective"`
		Dual   float64 `json:"dual_objective"`
		DIMACS [6]float64
	}
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &got))
	off := max(math.Abs(got.Primal-want), math.Abs(got.Dual-want))
	if got.Status != solver.Optimal || max(slices.Max(got.DIMACS[:]), -slices.Min(got.DIMACS[:])) > solver.DefaultTolerance || off > 1e-7*(1+math.Abs(want)) {
		ts.Fatalf("got %+v, want the optimum %v", got, want)
	}
}

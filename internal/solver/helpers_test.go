package solver

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/parallel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

func planted(recipe string, seed uint64) (*sdlcp.SDP, float64) {
	return sdptest.Recipes()[recipe].Planted(rand.New(rand.NewPCG(seed, 1)))
}

// openRun is a run that a test steps through and looks into.
type openRun struct {
	*run[float64]
	problem *sdlcp.SDP
}

func newOpenRun(t *testing.T, problem *sdlcp.SDP, options Options) openRun {
	t.Helper()
	options, err := options.completed(problem)
	if err != nil {
		t.Fatal(err)
	}
	team := parallel.NewTeam(options.Threads)
	t.Cleanup(team.Close)
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	return openRun{newRun(e, problem, options, nil, time.Now()), problem}
}

func (r openRun) whole(p model.Point[float64]) sdptest.Point {
	return sdptest.PointOf(r.problem, r.model.Dense(p, r.model.NewFull()).Solution(r.engine))
}

// recorder is an Observer that keeps what it sees.
type recorder struct {
	setups  []Setup
	records []Record
	// after, if set, is called after each iteration.
	after func()
}

func (r *recorder) Start(s Setup) { r.setups = append(r.setups, s) }

func (r *recorder) Iteration(record Record) {
	if r.records = append(r.records, record); r.after != nil {
		r.after()
	}
}

func mustSolve(t *testing.T, problem *sdlcp.SDP, options Options, observer Observer) Result {
	t.Helper()
	result, err := Solve(t.Context(), problem, options, observer)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

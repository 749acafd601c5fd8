package solver

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdpa"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

func planted(recipe string, seed uint64) (*sdlcp.SDP, float64) {
	return sdptest.Recipes()[recipe].Planted(rand.New(rand.NewPCG(seed, 1)))
}

func load(t *testing.T, name string) *sdlcp.SDP {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name+".dat-s"))
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(text))
}

func parse(t *testing.T, text string) *sdlcp.SDP {
	t.Helper()
	problem, err := sdpa.Read(strings.NewReader(text), "test", sdpa.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// openRun is a run that a test steps through and looks into.
type openRun struct {
	*run[float64]
	problem *sdlcp.SDP
}

func newOpenRun(t *testing.T, problem *sdlcp.SDP, options Options) openRun {
	t.Helper()
	s, err := newSession(problem, options, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.team.Close)
	r := s.planTier(float64Bits).(*run[float64])
	r.begin()
	return openRun{r, problem}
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

func mustSolve(t *testing.T, problem sdlcp.Problem, options Options, observer Observer) Result {
	t.Helper()
	result, err := Solve(t.Context(), problem, options, observer)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

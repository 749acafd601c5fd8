package aho

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// openRun is Algorithm 3.1 on a planted problem, for a test to step through. It is its own judge.
type openRun struct {
	*algorithm[float64]
	problem *sdlcp.Conic
	seen    *spy
}

func (*openRun) Offer(model.Point[float64], sdlcp.Quality) {}
func (r *openRun) Solved() bool                            { return r.path.Quality().LogError() < r.LogTarget() }
func (*openRun) LogTarget() float64                        { return math.Log(1e-4) }

func newOpenRun(t *testing.T, recipe string, seed uint64, parameters Parameters) *openRun {
	t.Helper()
	team := parallel.NewTeam(2)
	t.Cleanup(team.Close)
	r := new(openRun)
	r.problem, _ = sdptest.Recipes()[recipe].Planted(rand.New(rand.NewPCG(seed, 1)))
	exact := presolve.Exact{Given: r.problem, Standard: r.problem, Reduced: r.problem}
	f := form.New(linalg.NewEngine(linalg.Float64(kernel.Default()), team), r.problem, form.Options{Exact: exact, Presolve: form.Presolve{Off: true}})
	m, plan := f.Model(), Plan[float64]{parameters.WithDefaults()}
	scratch := m.NewScratch()
	p := path.New(path.Config[float64]{Model: m, Subspace: f, Judge: r, Scratch: scratch, Order: plan.MostOrder(m)})
	r.seen = &spy{System: f.Systems(scratch.First).AHO(), run: r}
	r.algorithm = plan.New(p, newton.Systems[float64]{AHO: func() newton.System[float64] { return r.seen }}, nil).(*algorithm[float64])
	p.MoveToOrigin(plan.Origin(f.Sizes(), m))
	r.Adopt()
	return r
}

func (r *openRun) whole(p model.Point[float64]) sdptest.Point {
	m := r.path.Model
	return sdptest.PointOf(r.problem, m.Dense(p, m.NewFull()).Solution(m.Engine))
}

// spy shows a test the points that the algorithm factors at, and the directions that it finds.
type spy struct {
	newton.System[float64]
	run        *openRun
	points     []sdptest.Point
	directions [][]sdptest.Point
}

func (s *spy) Factor(at model.Point[float64]) bool {
	s.points, s.directions = append(s.points, s.run.whole(at)), append(s.directions, nil)
	return s.System.Factor(at)
}

func (s *spy) Solve(d newton.Direction[float64], equations newton.Equations[float64]) {
	s.System.Solve(d, equations)
	last := len(s.directions) - 1
	s.directions[last] = append(s.directions[last], s.run.whole(d.Point))
}

package schur

import (
	"runtime/debug"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// job is what another process needs to lay out the leader's model. It has
// the leader's layout and order, since rounding could make its own differ.
type job struct {
	Blocks   []sdlcp.Block
	Cost     []float64
	F        []sdlcp.Sparse
	Skeleton sdlcp.Sparse
	Order    []int32
	Threads  int
}

func newJob(problem *sdlcp.Conic, m *model.Model[float64], order []int32) *job {
	return &job{problem.Blocks, problem.Cost, problem.F, m.Skeleton(), order, m.Engine.Threads()}
}

// Blanks make scalings of the two kinds that the leader factors with, whose arrays are yet to be filled.
type Blanks struct {
	Symmetric, Unsymmetric func(*model.Model[float64]) Scaling[float64]
}

// Assist is the life of every process but the leader: it obeys orders until the leader ends.
func Assist(g grid.Grid, blanks Blanks) {
	for _, more := g.Await(); more; {
		more = assistWithJob(g, blanks)
		debug.FreeOSMemory()
	}
}

// assistWithJob reports whether another follows.
func assistWithJob(g grid.Grid, blanks Blanks) bool {
	var j job
	g.Share(&j)
	team := parallel.NewTeam(j.Threads)
	defer team.Close()
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	m := model.New(e, &sdlcp.Conic{Blocks: j.Blocks, Cost: j.Cost, F: j.F}, sdlcp.NewLayout(j.Blocks, []sdlcp.Sparse{j.Skeleton}))
	s := newShare(g, newParts(m, j.Order, densePlan[float64]{m}.apart()))
	symmetric, unsymmetric := blanks.Symmetric(m), sync.OnceValue(func() Scaling[float64] { return blanks.Unsymmetric(m) })
	for {
		switch order, more := g.Await(); {
		case !more || order.Code == orderJob:
			return more
		case order.Code == orderSymmetric:
			s.receive(symmetric, upperTriangle)
		case order.Code == orderUnsymmetric:
			s.receive(unsymmetric(), bothTriangles)
		default:
			s.obey(order)
		}
	}
}

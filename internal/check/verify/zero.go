package verify

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Zero returns the quality of the point whose parts are all zero, without laying it out.
func Zero(problem sdlcp.Problem) sdlcp.Quality {
	team := parallel.NewTeam(1)
	defer team.Close()
	e := linalg.NewEngine(linalg.Float64(kernel.Default()), team)
	if general, ok := problem.(*sdlcp.General); ok {
		return sdlcp.GeneralQuality(e, e.Norm(general.RHS), 0, general.Scales(e))
	}
	p, constant := problem.(*sdlcp.Conic), 0.0
	for _, entry := range p.F[0] {
		constant = math.Hypot(constant, entry.Value)
		if entry.Row != entry.Col {
			constant = math.Hypot(constant, entry.Value)
		}
	}
	return sdlcp.Sums[float64]{Primal: p.Offset, Dual: p.Offset, PrimalResidual: constant, DualResidual: e.Norm(p.Cost)}.Quality(e, p.Scales(e))
}

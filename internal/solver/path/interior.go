package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// The interior is looked for once the residuals are near zero, and again each time that they have fallen by interiorFall.
	interiorFall = 30
	// A point counts as inside while λ_min(X·Y) keeps interiorCentrality of μ, far more than the slack in a direction could leave.
	interiorCentrality = 0.02
)

// Interior is what a path has shown of points that meet the equations strictly inside the cones.
// With one, the problem is well posed, and small errors mean an accurate objective. Without, they need not.
type Interior int

const (
	// Untested says that the path has not looked for one.
	Untested Interior = iota
	// Missed says that it has, in vain: there is none, or the interior is thinner than the residuals.
	Missed
	// Found says that there is one.
	Found
)

// interiorSearch is the state of the search for an interior point.
type interiorSearch[T any] struct {
	gauge  Gauge[T]
	result Interior
	// logNext is the logarithm of the residuals at which to look next.
	logNext float64
}

// SeekInterior makes the path look for an interior point, on the factorisations that it makes anyway.
func (p *Path[T]) SeekInterior() {
	p.interior = &interiorSearch[T]{gauge: NewProductGauge(p.Probe), logNext: math.Log(sdlcp.NearError)}
}

// Interior returns the result so far.
func (p *Path[T]) Interior() Interior {
	if p.interior == nil {
		return Untested
	}
	return p.interior.result
}

// testInterior takes the full step that removes the residuals and keeps X·Y, if that is due.
// Near a solution that step is short in the local norm, unless it must cross the cones' boundary.
func (p *Path[T]) testInterior(system newton.System[T]) {
	search, s := p.interior, p.Series
	// Residuals that rounding has a part in say nothing.
	if search == nil || search.result == Found || p.logResidual() > search.logNext || p.clean != nil || p.progress.noisy > 0 {
		return
	}
	pair := s.pair
	s.pair, s.order = nil, 0
	s.Extend(system, newton.Equations[T]{Residuals: p.residuals, Slack: p.Slack()})
	p.Probe.MoveTo(p.Engine.One, 1)
	search.result, search.logNext = Missed, p.logResidual()-math.Log(interiorFall)
	if search.gauge.Centrality(p.Mu(0)) > interiorCentrality {
		p.Probe.Complete()
		if search.gauge.Certify() {
			search.result = Found
		}
	}
	s.pair = pair
}

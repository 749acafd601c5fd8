package fast

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

const (
	// centringOrder is the order of a pure centring step.
	centringOrder = 2
	// It is tried at centringReach, and then shortened by centringRetreat.
	centringReach, centringRetreat = 4.0, 3
)

// standing knows how central a path's iterate is, and moves it.
type standing[T any] struct {
	path  *path.Path[T]
	gauge path.Gauge[T]
	// centrality is the iterate's λ_min(X·Y)/μ.
	centrality float64
}

func newStanding[T any](p *path.Path[T]) *standing[T] {
	return &standing[T]{path: p, gauge: path.NewProductGauge(p.Probe)}
}

// measure takes up an iterate that was set directly.
func (s *standing[T]) measure() {
	s.centrality = 1
	if s.path.Position().LogTheta != 0 {
		s.path.Probe.MoveTo(s.path.Engine.Zero, 0)
		s.centrality = s.ofProbe()
	}
}

// ofProbe returns the centrality of the probe's point.
func (s *standing[T]) ofProbe() float64 { return s.gauge.Centrality(s.path.Probe.Mu()) }

// settle completes the probe's point, and reports whether it is proven to lie inside the cones.
func (s *standing[T]) settle() bool {
	s.path.Probe.Complete()
	return s.gauge.Certify()
}

// advance moves to the probe's point, which has the given centrality, and whose residuals have fallen by the reach.
func (s *standing[T]) advance(reach, centrality float64) bool {
	p, e := s.path, s.path.Engine
	if !p.Advance(reach, e.Log(e.Div(p.ProbeMu(0), p.Probe.Mu()))) {
		return false
	}
	s.centrality = centrality
	return true
}

// centre moves towards the central path, keeping μ and the residuals, by a system that is factored at the iterate.
// It returns the step's α, or 0 if no step improves the centrality.
func (s *standing[T]) centre(system newton.System[T]) float64 {
	p := s.path
	p.BeginSeries(system, newton.Equations[T]{Product: p.Engine.MinusOne, Identity: p.Mu(0), Slack: p.Slack()})
	order := min(centringOrder, p.Series.MostOrder())
	for p.Series.Order() < order {
		p.Series.Extend(system, newton.Equations[T]{Slack: p.Slack()})
	}
	for reach := centringReach; reach > path.CollapsedReach; reach /= centringRetreat {
		p.Probe.MoveTo(p.StepOf(reach), order)
		if found := s.ofProbe(); found > s.centrality && s.settle() && s.advance(0, found) {
			return path.StepOf(reach)
		}
	}
	return 0
}

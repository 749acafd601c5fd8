package fast

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

const (
	// A given point is mixed with the origin, in a share that grows by repairGrowth up to mostShare,
	// until λ_min(X·Y) is repairCentrality of μ. Centring steps can go on from there.
	repairGrowth, mostShare, repairCentrality = 4, 0.5, 0.01
	// The first share is firstShare of a rounding, but at least leastShare, which bounds the trials.
	firstShare, leastShare = 1e-6, 1e-100
	// centringSteps bounds the steps. They end at enteringCentrality, or later if the method asks:
	// from nearer the boundary the first predictors would be short.
	centringSteps, enteringCentrality = 30, 0.1
)

// Entry is a point to begin a path at, which may lie on or outside the boundary of the cones.
type Entry[T any] struct {
	Point sdlcp.Point[T]
	// Position is the point's, if it is Continued from a lower precision. Otherwise only its origin counts.
	Position  path.Position
	Continued bool
}

// Enter brings a point near enough to the path for any method to adopt it, by
// centring steps on the given system. It reports false if that fails, and the path must then start afresh.
func Enter[T any](p *path.Path[T], entry Entry[T], system newton.System[T], m method.Method) bool {
	s, at := newStanding(p), entry.Position
	p.Series.Span(entry.Point, at.Origin)
	share, ok := s.repair()
	if !ok {
		return false
	}
	if !entry.Continued || share > 0 {
		at = path.Position{Origin: at.Origin, Warm: true, Switched: at.Switched}
		at.LogTheta = p.Engine.Log(p.Probe.Mu()) - math.Log(at.Origin.Mu())
	}
	p.MoveToProbe(at)
	s.measure()
	for steps := 0; !p.Solved() && !(s.centrality > enteringCentrality && m.Adopt()); steps++ {
		if steps == centringSteps || !p.Factor(system) || s.centre(system) == 0 {
			return false
		}
	}
	p.ForgetProgress()
	return true
}

// repair leaves the probe at the least share of the series' line that is usable.
func (s *standing[T]) repair() (share float64, ok bool) {
	p, e := s.path, s.path.Engine
	first := max(leastShare, firstShare*e.Float(e.Epsilon()))
	for ; share < mostShare; share = max(first, repairGrowth*share) {
		p.Probe.MoveTo(e.From(share), 1)
		if e.Less(e.Zero, p.Probe.Mu()) && s.ofProbe() > repairCentrality && s.settle() {
			return share, true
		}
	}
	return share, false
}

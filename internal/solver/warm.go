package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A given point is mixed with the origin, in a share that grows by repairGrowth,
	// until λ_min(X·Y) is repairCentrality of μ. Centring steps can go on from there.
	repairGrowth, repairCentrality = 4, 0.01
	// centringSteps bounds those.
	centringSteps = 30
)

// warmStart moves to a point, which may lie on or outside the boundary of the
// cones, and brings it near enough to the path for the method. If that fails it
// starts from the origin. A continued point is an iterate of the same path.
func (r *run[T]) warmStart(point sdlcp.Point[T], continued bool) {
	e, at := r.engine, r.series.iterate()
	centring := newFastMethod(r.path, r.systems, len(r.series.terms)-1)
	r.model.SetPoint(at, point)
	share, ok := r.repair(&centring.curve)
	if ok {
		at.CopyFrom(r.probe.point)
		if !continued || share > 0 {
			r.position.warm, r.position.lastFall = true, 0
			r.position.logTheta = e.Log(centring.curve.meanProduct()) - math.Log(r.position.origin.mu())
		}
		if r.measure(); r.solved() {
			return
		}
		centring.adopt()
	}
	for steps := 0; ok && !r.solved() && !r.adopts(centring); steps++ {
		ok = steps < centringSteps && r.factor(r.systems.cheap) && centring.centre() > 0
	}
	if !ok {
		r.coldStart(r.position.origin)
		return
	}
	r.progress = newProgress(r.position.logTheta)
}

func (r *run[T]) adopts(centring *fastMethod[T]) bool {
	// The fast method can step from anywhere, but only briefly from near the boundary.
	return centring.curve.centrality > lastCentrality*5 && r.method.adopt()
}

// repair leaves the probe at the iterate mixed with the least share of the origin that makes it usable.
func (r *run[T]) repair(curve *fastCurve[T]) (share float64, ok bool) {
	e, at, toOrigin := r.engine, r.series.iterate(), r.series.terms[1].Point
	r.model.SetStart(toOrigin, e.From(r.position.origin.x), e.From(r.position.origin.y))
	e.Axpy(toOrigin.Variables, e.MinusOne, at.Variables)
	e.Axpy(toOrigin.X, e.MinusOne, at.X)
	e.Axpy(toOrigin.Y, e.MinusOne, at.Y)
	e.Axpy(toOrigin.Traces, e.MinusOne, at.Traces)
	for least := max(1e-100, e.Float(e.Epsilon())/1e6); share < 0.5; share = max(least, repairGrowth*share) {
		r.probe.moveTo(e.From(share), 1)
		if mu := curve.meanProduct(); e.Less(e.Zero, mu) && r.probe.centrality(curve.gauge, mu) > repairCentrality {
			if r.probe.complete(); curve.gauge.certify() {
				return share, !e.Halted()
			}
		}
	}
	return share, false
}

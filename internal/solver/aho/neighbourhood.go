package aho

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// neighbourhood is the paper's N(γ,θ): the points of F(θ) with X, Y ≻ 0,
//
//	H(X,Y) = (X·Y + Y·X)/2 ⪰ (1 − γ)·θ·μ0·I  and  X•Y ≤ n·(1 + ζ·γ)·θ·μ0.
type neighbourhood[T any] struct {
	parameters Parameters
	path       *path.Path[T]
	gauge      path.Gauge[T]
	// order and from describe the predictor's curve: its order, and the γ^k at its start.
	order int
	from  float64
}

// distance returns the least γ for which the probe's point lies in N(γ,θ), for θ·μ0 = mu.
// It is above 1 outside the cones.
func (n *neighbourhood[T]) distance(mu T) float64 {
	p, e := n.path, n.path.Engine
	excess := e.Float(e.Div(p.Probe.Mu(), mu)) - 1
	return max(1-n.gauge.Centrality(mu), excess/n.parameters.Zeta)
}

// fittingLogTheta returns the log θ for which the probe's point needs the least γ: where both of N's bounds ask for the same.
func (n *neighbourhood[T]) fittingLogTheta() float64 {
	mean := n.path.Probe.Mu()
	least, zeta := max(0, n.gauge.Centrality(mean)), n.parameters.Zeta
	return n.path.Engine.Log(mean) + math.Log((1+zeta*least)/(1+zeta)/n.path.Position().Origin.Mu())
}

// distanceAlong moves the probe along the predictor's series, and measures it against the θ that it has there.
func (n *neighbourhood[T]) distanceAlong(reach float64, order int) float64 {
	n.path.Probe.MoveTo(n.path.StepOf(reach), order)
	return n.distance(n.path.ProbeMu(reach))
}

// distanceAt moves the probe along the corrector's direction, which keeps θ.
func (n *neighbourhood[T]) distanceAt(alpha float64) float64 {
	n.path.Probe.MoveTo(n.path.Engine.From(alpha), 1)
	return n.distance(n.path.ProbeMu(0))
}

// along returns the predictor's curve of the given order, which starts in N(from,θ).
func (n *neighbourhood[T]) along(order int, from float64) path.Curve {
	n.order, n.from = order, from
	return n
}

// Excursion implements path.Curve.
func (n *neighbourhood[T]) Excursion(reach float64) float64 {
	return (n.distanceAlong(reach, n.order) - n.from) / (n.parameters.Gamma - n.from)
}

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// neighbourhood is the paper's N(γ,θ): the points of F(θ) with X, Y ≻ 0,
//
//	H(X,Y) = (X·Y + Y·X)/2 ⪰ (1 − γ)·θ·μ0·I  and  X•Y ≤ n·(1 + ζ·γ)·θ·μ0.
//
// Y needs no test of its own: X ≻ 0 and H(X,Y) ≻ 0 imply Y ≻ 0.
type neighbourhood[T any] struct {
	*path[T]
	// operand multiplies by the probe's X.
	operand *model.Operand[T]
	// order and from describe the predictor's curve: its order, and the γ^k at its start.
	order int
	from  float64
}

func newNeighbourhood[T any](p *path[T]) neighbourhood[T] {
	return neighbourhood[T]{path: p, operand: p.model.NewOperand(p.probe.point.X)}
}

// distance returns the least γ for which the probe's point lies in N(γ,θ), for θ·μ0 = mu.
// It is above 1 outside the cones.
func (n *neighbourhood[T]) distance(mu T) float64 {
	e := n.engine
	excess := e.Float(e.Div(n.probe.complementarity(), mu))/float64(n.model.N) - 1
	return max(1-n.probe.centrality(n, mu), excess/n.options.Zeta)
}

// fittingLogTheta returns the log θ for which the probe's point needs the least γ: where both of N's bounds ask for the same.
func (n *neighbourhood[T]) fittingLogTheta() float64 {
	mean := n.engine.Div(n.probe.complementarity(), n.engine.From(float64(n.model.N)))
	least, zeta := max(0, n.probe.centrality(n, mean)), n.options.Zeta
	return n.engine.Log(mean) + math.Log((1+zeta*least)/(1+zeta)/n.position.origin.mu())
}

// distanceAlong moves the probe along the predictor's series, and measures it against the θ that it has there.
func (n *neighbourhood[T]) distanceAlong(reach float64, order int) float64 {
	n.probe.moveTo(n.stepOf(reach), order)
	return n.distance(n.mu(reach))
}

// distanceAt moves the probe along the corrector's direction, which keeps θ.
func (n *neighbourhood[T]) distanceAt(alpha float64) float64 {
	n.probe.moveTo(n.engine.From(alpha), 1)
	return n.distance(n.mu(0))
}

// along returns the predictor's curve of the given order, which starts in N(from,θ).
func (n *neighbourhood[T]) along(order int, from float64) curve {
	n.order, n.from = order, from
	return n
}

func (n *neighbourhood[T]) excursion(reach float64) float64 {
	return (n.distanceAlong(reach, n.order) - n.from) / (n.options.Gamma - n.from)
}

// least implements gauge.
func (n *neighbourhood[T]) least(e *linalg.Engine[T], b *model.Block[T], bound float64) float64 {
	p := n.probe
	h, work := b.Matrix(p.cross), b.Matrix(p.work)
	if _, ok := b.Factor(e, b.Coordinates(p.point.X), work); !ok {
		return math.Inf(-1)
	}
	p.sumBlock(e, b, p.point, p.weights)
	n.operand.Load(e, b)
	n.operand.Multiply(e, b, h, 0, b.Matrix(p.point.Y))
	e.Symmetrize(h, 0.5)
	tolerance := coarseTolerance
	if b.N <= fineOrder {
		tolerance = fineTolerance
	}
	return p.spectra[e.Worker()].lowerBound(e, h, work, p.mu, bound, tolerance)
}

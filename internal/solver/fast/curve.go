package fast

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

const (
	// lagShare bounds by how much of the reach the fall of X•Y may lag behind that of the residuals.
	lagShare = 0.5
	// X•Y may run ahead of them by mostLead times as much.
	mostLead = 2
	// Rounding is harmless up to noiseShare of the residual that a step leaves, plus noiseSlacks times what one direction may have.
	noiseShare, noiseSlacks = 0.3, 10
	// From an iterate that is already outside the neighbourhood, a step must keep slipShare of its centrality.
	slipShare = 0.9
)

// curve is the series, summed one way or another, within λ_min(X·Y) ≥ (1 − γ)·μ.
type curve[T any] struct {
	path     *path.Path[T]
	standing *standing[T]
	pade     *pade[T]
	gamma    float64
	// The curve is the Padé approximant, if rational, and otherwise the polynomial of this order.
	order    int
	rational bool
	// found is the centrality of the last point that was inside.
	found float64
	// excess is scratch space for the error in Y's equations.
	excess []T
}

// of selects the curve.
func (c *curve[T]) of(order int, rational bool) *curve[T] {
	c.order, c.rational = order, rational
	return c
}

func (c *curve[T]) moveTo(reach float64) {
	weights := c.path.Probe.Powers(c.path.StepOf(reach), c.order)
	if c.rational {
		c.pade.reweigh(weights)
	}
	c.path.Probe.MoveToSum(weights)
}

// Excursion implements path.Curve. It tests X•Y and the residuals first, which costs next to nothing.
func (c *curve[T]) Excursion(reach float64) float64 {
	p, e := c.path, c.path.Engine
	c.moveTo(reach)
	lag := e.Log(e.Div(p.Probe.Mu(), p.ProbeMu(reach))) / (lagShare * reach)
	if !(lag > -mostLead) {
		return math.Inf(1)
	}
	if c.rational {
		lag = max(lag, c.noise(reach))
	}
	if lag > 1 {
		return lag
	}
	from, centrality := c.standing.centrality, c.standing.ofProbe()
	onPath, floor := 1-(1-from)*math.Exp(-reach), 1-c.gamma
	if from <= floor {
		floor = slipShare * from
	}
	used := max((onPath-centrality)/(onPath-floor), lag)
	if used <= 1 {
		c.found = centrality
	}
	return used
}

// noise compares the error in Y's equations at the probe with what is harmless. Near
// its poles the approximant has huge weights, which magnify the terms' rounding errors.
func (c *curve[T]) noise(reach float64) float64 {
	p, e := c.path, c.path.Engine
	left, residuals := p.ProbeShare(reach), p.Residuals().Dual
	p.Model.Inner(c.excess, p.Probe.Point.Traces)
	e.Axpy(c.excess, e.MinusOne, p.Model.Cost)
	e.Axpy(c.excess, left, residuals)
	harmless := e.Add(e.Mul(e.Mul(e.From(noiseShare), left), e.Norm(residuals)), e.Mul(e.From(noiseSlacks), p.Slack()))
	return e.Float(e.Div(e.Norm(c.excess), harmless))
}

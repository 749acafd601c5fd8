package solver

import "math"

const (
	// lagShare bounds by how much of the reach the fall of X•Y may lag behind that of the residuals.
	lagShare = 0.5
	// Rounding is harmless up to noiseShare of the residual that a step leaves, plus noiseSlacks times what one direction may have.
	noiseShare, noiseSlacks = 0.3, 10
	// slipShare is the centrality that a step may keep of one that was already outside the neighbourhood.
	slipShare = 0.9
)

// fastCurve is the fast method's series, summed one way or another, within λ_min(X·Y) ≥ (1 − γ)·μ.
type fastCurve[T any] struct {
	*path[T]
	gauge *productGauge[T]
	pade  *pade[T]
	// The curve is the Padé approximant, if rational, and otherwise the polynomial of this order.
	order    int
	rational bool
	// centrality is the iterate's λ_min(X·Y)/μ, and found is that of the last point that was inside.
	centrality, found float64
}

func newFastCurve[T any](p *path[T], approximant *pade[T]) fastCurve[T] {
	return fastCurve[T]{path: p, gauge: newProductGauge(p.probe), pade: approximant}
}

// of selects the curve.
func (c *fastCurve[T]) of(order int, rational bool) *fastCurve[T] {
	c.order, c.rational = order, rational
	return c
}

func (c *fastCurve[T]) moveTo(reach float64) {
	c.probe.weigh(c.stepOf(reach), c.order)
	if c.rational {
		c.pade.reweigh(c.probe.weights)
	}
	c.probe.sumOutline(c.probe.point, c.probe.weights)
}

// meanProduct returns the μ of the probe's point.
func (c *fastCurve[T]) meanProduct() T {
	return c.engine.Div(c.probe.complementarity(), c.engine.From(float64(c.model.N)))
}

// excursion implements curve. It tests X•Y and the residuals first, which costs next to nothing.
func (c *fastCurve[T]) excursion(reach float64) float64 {
	c.moveTo(reach)
	mu := c.meanProduct()
	lag := c.engine.Log(c.engine.Div(mu, c.mu(reach))) / (lagShare * reach)
	if !(lag > -2) {
		return math.Inf(1)
	}
	if c.rational {
		lag = max(lag, c.noise(reach))
	}
	if lag > 1 {
		return lag
	}
	centrality := c.probe.centrality(c.gauge, mu)
	onPath, floor := 1-(1-c.centrality)*math.Exp(-reach), 1-c.options.Gamma
	if c.centrality <= floor {
		floor = slipShare * c.centrality
	}
	used := max((onPath-centrality)/(onPath-floor), lag)
	if used <= 1 {
		c.found = centrality
	}
	return used
}

// noise compares the error in Y's equations at the probe with what is harmless. Near
// its poles the approximant has huge weights, which magnify the terms' rounding errors.
func (c *fastCurve[T]) noise(reach float64) float64 {
	e, left, excess := c.engine, c.engine.Exp(-reach), c.trialResiduals.Dual
	c.model.Inner(excess, c.probe.point.Traces)
	e.Axpy(excess, e.MinusOne, c.model.Cost)
	e.Axpy(excess, left, c.residuals.Dual)
	harmless := e.Add(e.Mul(e.Mul(e.From(noiseShare), left), e.Norm(c.residuals.Dual)), e.Mul(e.From(noiseSlacks), c.slack()))
	return e.Float(e.Div(e.Norm(excess), harmless))
}

// settle completes the probe's point at a reach, and reports whether it is proven to lie inside the cones.
func (c *fastCurve[T]) settle(reach float64) bool {
	c.moveTo(reach)
	c.probe.complete()
	return c.gauge.certify()
}

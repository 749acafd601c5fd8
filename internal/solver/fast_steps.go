package solver

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"

// Each search below leaves the probe complete at the point that it chose, and returns 0 if there is none.

const (
	// The search ends this near the boundary, or with the reach known to this
	// relative precision. The excursion rises so steeply that more trials gain little.
	fastCloseEnough, fastPrecision = 0.5, 0.07
	// overshoot is how far a step may go beyond what the tolerance needs. Further, it only meets rounding errors.
	overshoot = 2
	// A last step may be finishOptimism times the forecast, since it need not stay near the path.
	finishOptimism = 1.5
	// lastCentrality is what it must keep all the same, in case it is not the last.
	lastCentrality = 0.02
	// A Padé step below poorShare of the forecast has likely met a spurious pole.
	poorShare = 0.5
	// collapsedReach is a step so short that the series must be blamed, or else the centring.
	collapsedReach, wellCentred = 0.05, 0.6
	// centringOrder is the order of a pure centring step.
	centringOrder = 2
)

// finishingStep tries to meet the tolerance at once.
func (f *fastMethod[T]) finishingStep(guess, needed float64) float64 {
	if needed > finishOptimism*guess+0.5 || needed > f.longestReach() {
		return 0
	}
	c, reach := f.curve.of(f.series.order, true), max(needed, min(guess/finishOptimism, needed+overshoot))
	c.moveTo(reach)
	if !(f.form.Measure(f.probe.point, f.trialResiduals, f.probe.work).LogError() <= f.best.target) {
		return 0
	}
	if c.found = f.probe.centrality(c.gauge, c.meanProduct()); c.found > lastCentrality && c.settle(reach) {
		return reach
	}
	return 0
}

// longestStep goes as far as the neighbourhood allows: on the Padé approximant,
// and if that does badly on the polynomial, or on Mehrotra's quadratic.
func (f *fastMethod[T]) longestStep(guess, needed float64) float64 {
	order := f.series.order
	search := stepSearch{
		order: order, guess: guess, ceiling: min(f.longestReach(), needed+overshoot),
		closeEnough: fastCloseEnough, precision: fastPrecision,
	}
	reach, rational := search.longest(f.curve.of(order, true)), true
	good := poorShare * min(guess, search.ceiling)
	if reach > 0 && reach < search.ceiling {
		f.forecast.learn(reach)
	}
	for _, fallback := range [...]int{order, min(order, 2)} {
		if reach >= good {
			break
		}
		search.order, search.floor, search.guess = fallback, reach, max(1.2*reach, collapsedReach)
		if longer := search.longest(f.curve.of(fallback, false)); longer > reach {
			reach, order, rational = longer, fallback, false
		}
		good = collapsedReach
	}
	// An estimate of centrality can, rarely, miss that Y has left its cone.
	const retreats, retreat = 5, 0.7
	c := f.curve.of(order, rational)
	for range retreats {
		if reach == 0 || c.settle(reach) {
			return reach
		}
		if reach *= retreat; !(c.excursion(reach) <= 1) {
			break
		}
	}
	return 0
}

// centre advances towards the central path, keeping μ and the residuals. It returns its α, or 0.
func (f *fastMethod[T]) centre() float64 {
	f.series.begin(f.directions.system(), newton.Equations[T]{Product: f.engine.MinusOne, Identity: f.mu(0), Slack: f.slack()})
	order := min(centringOrder, f.order)
	for f.series.order < order {
		f.series.extend(f.directions.system(), newton.Equations[T]{Slack: f.slack()})
	}
	c := f.curve.of(order, false)
	for reach := 4.0; reach > collapsedReach; reach /= 3 {
		c.moveTo(reach)
		if c.found = f.probe.centrality(c.gauge, c.meanProduct()); c.found > c.centrality && c.settle(reach) && f.take(0) {
			return stepOf(reach)
		}
	}
	return 0
}

package fast

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"

// Each search below leaves the probe complete at the point that it chose, and returns 0 if there is none.

const (
	// The search ends this near the boundary, or with the reach known to this
	// relative precision. The excursion rises so steeply that more trials gain little.
	closeEnough, searchPrecision = 0.5, 0.07
	// A last step may be finishOptimism times the forecast, plus finishExtra, since it need not stay near the path.
	finishOptimism, finishExtra = 1.5, 0.5
	// lastCentrality is what it must keep all the same, in case it is not the last.
	lastCentrality = 0.02
	// A Padé step below poorShare of the forecast has likely met a spurious pole.
	poorShare = 0.5
	// mehrotraOrder is the order at which the polynomial is Mehrotra's predictor and corrector.
	mehrotraOrder = 2
	// Another curve is first tried at worthwhileGain times that step.
	worthwhileGain = 1.2
	// A step whose Y turns out to lie outside is shortened by retreat, at most so many times.
	retreats, retreat = 5, 0.7
)

// finishingStep tries to meet the tolerance at once.
func (s *stepper[T]) finishingStep(guess, needed float64) float64 {
	p := s.path
	if needed > finishOptimism*guess+finishExtra || needed > p.LongestReach() {
		return 0
	}
	reach := max(needed, min(guess/finishOptimism, needed+path.Overshoot))
	s.curve.of(p.Series.Order(), true).moveTo(reach)
	if !(p.MeasureProbe().LogError() <= p.LogTarget()) {
		return 0
	}
	s.curve.found = s.standing.ofProbe()
	if s.curve.found > lastCentrality && s.standing.settle() {
		return reach
	}
	return 0
}

// longestStep goes as far as the neighbourhood allows: on the Padé approximant,
// and if that does badly on the polynomial, or on Mehrotra's quadratic.
func (s *stepper[T]) longestStep(guess, needed float64) float64 {
	order := s.path.Series.Order()
	search := path.Search{
		Order: order, Guess: guess, Ceiling: min(s.path.LongestReach(), needed+path.Overshoot),
		CloseEnough: closeEnough, Precision: searchPrecision,
	}
	reach, rational := search.Longest(s.curve.of(order, true)), true
	good := poorShare * min(guess, search.Ceiling)
	if reach > 0 && reach < search.Ceiling {
		s.forecast.learn(reach)
	}
	for _, fallback := range [...]int{order, min(order, mehrotraOrder)} {
		if reach >= good {
			break
		}
		search.Order, search.Floor, search.Guess = fallback, reach, max(worthwhileGain*reach, path.CollapsedReach)
		if longer := search.Longest(s.curve.of(fallback, false)); longer > reach {
			reach, order, rational = longer, fallback, false
		}
		good = path.CollapsedReach
	}
	s.curve.of(order, rational)
	return s.proveInside(reach)
}

// proveInside retreats along the curve if need be: an estimate of centrality can, rarely, miss that Y has left its cone.
func (s *stepper[T]) proveInside(reach float64) float64 {
	for tries := 0; reach > 0 && tries < retreats; tries++ {
		s.curve.moveTo(reach)
		if s.standing.settle() {
			return reach
		}
		reach *= retreat
		if !(s.curve.Excursion(reach) <= 1) {
			break
		}
	}
	return 0
}

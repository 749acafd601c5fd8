package path

import (
	"math"
	"testing"
)

// idealCurve leaves its path by exp(logConstant)·α^{order+1}, and the cones soon after the neighbourhood.
type idealCurve struct {
	order       int
	logConstant float64
	trials      int
}

func (c *idealCurve) Excursion(reach float64) float64 {
	c.trials++
	if u := math.Exp(c.logConstant + float64(c.order+1)*math.Log(StepOf(reach)) + reach); u < 5 {
		return u
	}
	return math.Inf(1)
}

func TestSearchEndsNearTheBoundary(t *testing.T) {
	for _, order := range []int{1, 4, 16} {
		for _, logConstant := range []float64{30, 3, 0, -2, -20, -600} {
			c := &idealCurve{order: order, logConstant: logConstant}
			reach := Search{Order: order, Guess: 1, Ceiling: 1000, CloseEnough: 0.9, Precision: 1e-4}.Longest(c)
			if trials, u := c.trials, c.Excursion(reach); u > 1 || u < 0.9 || trials > 20 {
				t.Errorf("order %d, log C = %g: reach %g, excursion %g, after %d trials", order, logConstant, reach, u, trials)
			}
		}
	}
}

func TestSearchKeepsToItsLimits(t *testing.T) {
	search := Search{Order: 2, Floor: 0.5, Guess: 1, Ceiling: 4, CloseEnough: 0.9, Precision: 0.01}
	if reach := search.Longest(&idealCurve{order: 2, logConstant: -50}); reach != 4 {
		t.Errorf("an open road ended at %g, not at the ceiling", reach)
	}
	if reach := search.Longest(&idealCurve{order: 2, logConstant: math.NaN()}); reach != 0.5 {
		t.Errorf("a broken curve ended at %g, not at the floor", reach)
	}
}

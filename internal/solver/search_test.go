package solver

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

func (c *idealCurve) excursion(reach float64) float64 {
	c.trials++
	if u := math.Exp(c.logConstant + float64(c.order+1)*math.Log(stepOf(reach)) + reach); u < 5 {
		return u
	}
	return math.Inf(1)
}

func TestSearchEndsNearTheBoundary(t *testing.T) {
	for _, order := range []int{1, 4, 16} {
		for _, logConstant := range []float64{30, 3, 0, -2, -20, -600} {
			c := &idealCurve{order: order, logConstant: logConstant}
			reach := stepSearch{order: order, guess: 1, ceiling: 1000, closeEnough: 0.9, precision: 1e-4}.longest(c)
			if trials, u := c.trials, c.excursion(reach); u > 1 || u < 0.9 || trials > 20 {
				t.Errorf("order %d, log C = %g: reach %g, excursion %g, after %d trials", order, logConstant, reach, u, trials)
			}
		}
	}
}

func TestSearchKeepsToItsLimits(t *testing.T) {
	search := stepSearch{order: 2, floor: 0.5, guess: 1, ceiling: 4, closeEnough: 0.9, precision: 0.01}
	if reach := search.longest(&idealCurve{order: 2, logConstant: -50}); reach != 4 {
		t.Errorf("an open road ended at %g, not at the ceiling", reach)
	}
	if reach := search.longest(&idealCurve{order: 2, logConstant: math.NaN()}); reach != 0.5 {
		t.Errorf("a broken curve ended at %g, not at the floor", reach)
	}
}

func TestGuaranteedReachKeepsItsDigits(t *testing.T) {
	// For tiny δ, 1 − α̂ = δ/(γ − γ^k) to first order.
	if got, want := guaranteedReach(-1400, 0.5), 1400+math.Log(0.5); math.Abs(got-want) > 1e-9 {
		t.Errorf("the reach is %g, want %g", got, want)
	}
}

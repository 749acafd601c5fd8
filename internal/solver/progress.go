package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A run is crawling when θ has not halved in crawlingSteps iterations.
	crawlingSteps = 12
	// It is blocked when θ has fallen by the factor exp(−blockedReach), or for
	// blockedSteps iterations, while rounding has kept the errors from halving.
	blockedReach, blockedSteps = 4.0, 3
	// driftShare is the share of the error from which rounding counts as its cause.
	driftShare = 0.1
	// outrun is how far X•Y may fall below an error that should have gone with it, whatever the cause.
	outrun = 1e-12
)

// progress watches one start for signs that it will not get any further.
type progress struct {
	lastReach float64
	// sinceHalved counts the iterations since θ last halved, at halvedAt.
	sinceHalved int
	halvedAt    float64
	// record is the error when it last halved, at recordAt. noisy counts the iterations since that suffered from rounding.
	record, recordAt float64
	noisy            int
	stalled          bool
}

func newProgress(logTheta float64) progress {
	return progress{halvedAt: logTheta, record: math.Inf(1)}
}

// note takes a step that cut log θ by reach, the errors after it, and the part
// of them that is due to rounding. It returns the observed order.
func (p *progress) note(logTheta, reach float64, errors sdlcp.DIMACS, drift float64) float64 {
	observed := math.NaN()
	if p.lastReach > 0 && reach > 0 {
		observed = reach / p.lastReach
	}
	if p.lastReach, p.sinceHalved = reach, p.sinceHalved+1; logTheta < p.halvedAt-math.Ln2 {
		p.halvedAt, p.sinceHalved = logTheta, 0
	}
	worst := errors.Worst()
	switch {
	case worst < p.record/2:
		p.record, p.recordAt, p.noisy = worst, logTheta, 0
	case drift > driftShare*worst:
		p.noisy++
	}
	blocked := p.noisy >= blockedSteps || p.noisy > 0 && p.recordAt-logTheta > blockedReach
	p.stalled = blocked || p.sinceHalved >= crawlingSteps || errors[sdlcp.Complementarity] < outrun*min(1, worst)
	return observed
}

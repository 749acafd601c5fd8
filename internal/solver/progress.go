package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A run has stalled after crawlingSteps steps in a row with a reach below crawlingReach.
	crawlingSteps, crawlingReach = 8, 1e-3
	// It has also stalled once X•Y is this far below an error that θ should have taken along.
	outrun = 1e-5
)

// progress watches one start for signs that rounding has taken over.
type progress struct {
	lastReach float64
	crawled   int
	outrun    bool
}

// note takes a step and the errors after it, and returns the observed order.
func (p *progress) note(reach float64, errors sdlcp.DIMACS) float64 {
	observed := math.NaN()
	if p.lastReach > 0 {
		observed = reach / p.lastReach
	}
	if p.lastReach, p.crawled = reach, p.crawled+1; reach >= crawlingReach {
		p.crawled = 0
	}
	p.outrun = errors[sdlcp.Complementarity] < outrun*min(1e-6, errors.Worst())
	return observed
}

func (p *progress) stalled() bool { return p.crawled >= crawlingSteps || p.outrun }

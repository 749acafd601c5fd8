package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A run is crawling when θ has not halved in crawlingSteps iterations.
	crawlingSteps = 20
	// It is blocked when θ has fallen by the factor exp(−blockedReach), or for
	// blockedSteps iterations, while rounding has kept the errors from halving.
	blockedReach, blockedSteps = 4.0, 3
	// Once the gap has used deepShare of the precision's digits, rounding is the likely cause
	// of a crawl, or of shortSteps steps in a row that each cut log θ by less than shortFall.
	deepShare, shortSteps, shortFall = 0.4, 3, 0.12
	// driftShare is the share of the error from which rounding counts as its cause.
	driftShare = 0.1
	// outrun is how far X•Y may fall below an error that should have gone with it.
	outrun = 1e-12
	// farFromSolved is an error at which the iterate says little about a solution.
	farFromSolved = 1e-3
)

// progress watches one start for signs that it will not get any further. It holds logarithms.
type progress struct {
	// sinceHalved counts the iterations since θ last halved, at halvedAt.
	sinceHalved int
	halvedAt    float64
	// record is the error when it last halved, at recordAt. noisy counts the iterations since that suffered from rounding.
	record, recordAt  float64
	noisy             int
	crawling, blocked bool
	// short counts the short steps in a row, up to the last one, which ended at logTheta.
	short    int
	logTheta float64
}

func newProgress(logTheta float64) progress {
	return progress{halvedAt: logTheta, logTheta: logTheta, record: math.Inf(1)}
}

// note takes θ and the errors after a step, and the part of them that is due to rounding.
func (p *progress) note(logTheta float64, quality sdlcp.Quality, drift float64) {
	if p.sinceHalved++; logTheta < p.halvedAt-math.Ln2 {
		p.halvedAt, p.sinceHalved = logTheta, 0
	}
	if p.short++; p.logTheta-logTheta >= shortFall {
		p.short = 0
	}
	p.logTheta = logTheta
	worst := quality.LogError()
	switch {
	case worst < p.record-math.Ln2:
		p.record, p.recordAt, p.noisy = worst, logTheta, 0
	case drift > math.Log(driftShare)+worst:
		p.noisy++
	}
	p.blocked = p.noisy >= blockedSteps || p.noisy > 0 && p.recordAt-logTheta > blockedReach
	p.crawling = p.sinceHalved >= crawlingSteps || quality.DIMACS[sdlcp.Complementarity].Log() < math.Log(outrun)+min(0, worst) && worst > math.Log(farFromSolved)
}

package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// CollapsedReach is a step so short that something must be blamed: the series, the centring or rounding.
const CollapsedReach = 0.05

const (
	// A run is crawling when θ has not halved in crawlingSteps iterations.
	crawlingSteps = 20
	// It is slow when θ has not fallen by the factor exp(−slowReach) in slowSteps iterations.
	slowReach, slowSteps = 2.0, 6
	// It is blocked when θ has fallen by the factor exp(−blockedReach), or for
	// blockedSteps iterations, while rounding has kept the errors from halving.
	blockedReach, blockedSteps = 4.0, 3
	// deepShare is the share of the precision's digits from which rounding is the likely cause of any trouble.
	deepShare = 0.4
	// shortFall is a fall in log θ that counts as a short step.
	shortFall = 0.12
	// driftShare is the share of the error from which rounding counts as its cause.
	driftShare = 0.1
	// A problem is taken to have no solution once τ has fallen by vanishingTau without the errors halving.
	vanishingTau = 1e-32
	// outrun is how far X•Y may fall below an error that should have gone with it.
	outrun = 1e-12
)

// Trend is what the iterations since the last start have shown. Each method reads its own signs of stalling from it.
type Trend struct {
	// Crawling tells that θ hardly falls, or that the errors do not follow it.
	Crawling bool
	// Slow tells that θ falls, but far less than is usual.
	Slow bool
	// Blocked tells that rounding keeps the errors from falling, or has pushed the run off its path and made its steps collapse.
	Blocked bool
	// Strayed tells that rounding has pushed the run off its path.
	Strayed bool
	// Deep tells that the iterate is near a solution, and its gap has used much of the precision.
	Deep bool
	// Vanishing tells that the self-dual model's τ is going to zero, and the errors are not.
	Vanishing bool
	// ShortSteps counts the latest short steps in a row.
	ShortSteps int
}

// Trend sums up the progress so far.
func (p *Path[T]) Trend() Trend {
	logGap, strayed := p.quality.DIMACS[sdlcp.Complementarity].Log(), p.clean != nil
	return Trend{
		Crawling:   p.progress.crawling,
		Slow:       p.progress.sinceCut >= slowSteps,
		Blocked:    p.progress.blocked || strayed && p.position.LastFall < CollapsedReach,
		Strayed:    strayed,
		Deep:       p.quality.IsNear() && logGap < deepShare*p.Engine.Log(p.Engine.Epsilon()),
		Vanishing:  p.position.Homogeneous && p.position.LogTau-p.position.LogTauAtMark < math.Log(vanishingTau),
		ShortSteps: p.progress.short,
	}
}

// ForgetProgress gives a new way of stepping a clean record.
func (p *Path[T]) ForgetProgress() {
	p.progress = progress{halvedAt: p.position.LogTheta, cutAt: p.position.LogTheta, logTheta: p.position.LogTheta, record: math.Inf(1)}
}

// progress watches for signs that a start will not get any further. It holds logarithms.
type progress struct {
	// sinceHalved counts the iterations since θ last halved, at halvedAt.
	sinceHalved int
	halvedAt    float64
	// sinceCut counts them since it last fell by slowReach, at cutAt.
	sinceCut int
	cutAt    float64
	// record is the error when it last halved, at recordAt. noisy counts the iterations since that suffered from rounding.
	record, recordAt  float64
	noisy             int
	crawling, blocked bool
	// short counts the short steps in a row, up to the last one, which ended at logTheta.
	short    int
	logTheta float64
}

// note takes θ and the errors after a step, and the part of them that is due to rounding.
func (p *progress) note(logTheta float64, quality sdlcp.Quality, drift float64) {
	p.sinceHalved++
	if logTheta < p.halvedAt-math.Ln2 {
		p.halvedAt, p.sinceHalved = logTheta, 0
	}
	p.sinceCut++
	if logTheta < p.cutAt-slowReach {
		p.cutAt, p.sinceCut = logTheta, 0
	}
	p.short++
	if p.logTheta-logTheta >= shortFall {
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
	outrunning := !quality.IsNear() && quality.DIMACS[sdlcp.Complementarity].Log() < math.Log(outrun)+min(0, worst)
	p.crawling = p.sinceHalved >= crawlingSteps || outrunning
}

// IsSluggish reports whether the last iteration was stuck, or cut θ by less than e. Until then a run is left to go on as it is.
func (p *Path[T]) IsSluggish(stuck bool) bool { return stuck || p.position.LastFall < 1 }

// NeedsSelfDual reports whether the run is sluggish off the self-dual model, and its start may be the cause.
func (p *Path[T]) NeedsSelfDual(stuck bool) bool {
	// A given point has no bound on the size of a solution, but it may come from a run on that model.
	at := p.position
	return !at.Homogeneous && !at.Held && p.IsSluggish(stuck) && (p.SolutionSize() > 1 || at.Warm && p.quality.IsNear())
}

// Outgrowth is how many times the start a solution must be proven to be, for a sluggish run to start again.
const Outgrowth = 3

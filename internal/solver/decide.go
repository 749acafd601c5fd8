package solver

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"

// observation is all that the driver's choice of what to do next depends on. A method's own rules have been applied before.
type observation struct {
	// solved and proven tell that the verifier has accepted a point, or a certificate.
	solved, proven bool
	// hopeless tells that the self-dual model's τ is going to zero while the errors are not, or that presolve's faces cannot be undone.
	hopeless        bool
	outOfIterations bool
	// imprecise tells that the precision is too low to confirm any point, and atHorizon that the gap has used up its digits.
	imprecise, atHorizon bool

	// The rest is what the last iteration showed, if one has come since the last decision.
	outcome method.Outcome
	// startTooSmall tells that a general SDLCP's solutions are proven far larger than the start, and badStart that a given point leads nowhere.
	startTooSmall, badStart bool
	// crawling tells that θ hardly falls, and roundingShows that the gap is deep in the precision, or that rounding has pushed the run off its path.
	crawling, roundingShows bool
}

// action is what the driver does next.
type action int

const (
	stepOn action = iota
	// A restart begins from a larger origin, from the same one in place of a given point, or on rescaled rows.
	restartLarger
	restartCold
	restartRescaled
	// handOver has the fast method take over: from the iterate of Algorithm 3.1, or afresh after splitting.
	handOver
	// The precision rises after rounding has ended the run, or ahead of that.
	riseSpoiled
	riseOutgrown
	stop
)

// decision is an action, and the status of the run if nothing comes after it.
type decision struct {
	action action
	status Status
}

// decide chooses between going on, restarting, raising the precision and stopping. The first rule that applies is the only one.
func decide(o observation) decision {
	next := stepOn
	switch {
	case o.solved:
		return decision{stop, Optimal}
	case o.proven, o.hopeless:
		next = stop
	case o.outcome == method.Slow:
		next = handOver
	case o.outcome == method.Unbalanced:
		next = restartRescaled
	case o.startTooSmall:
		next = restartLarger
	case o.outcome == method.Outgrown:
		next = riseOutgrown
	case o.badStart:
		next = restartCold
	case o.outcome == method.Spoiled, o.crawling && o.roundingShows:
		next = riseSpoiled
	case o.crawling:
		next = stop
	case o.outOfIterations:
		return decision{stop, IterationLimit}
	case o.imprecise:
		next = riseSpoiled
	case o.atHorizon:
		next = riseOutgrown
	}
	return decision{next, Inaccurate}
}

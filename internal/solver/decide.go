package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

const (
	// outgrowth is how many times the start a solution must be proven to be, for the run to start again.
	outgrowth = 3
	// While its steps cut log θ by briskFall or more, a run is left to go on as it is.
	briskFall = 1
	// maxRestarts bounds the restarts of one solve.
	maxRestarts = 5
)

// observation is all that the choice of what to do next depends on.
type observation struct {
	// solved and proven tell that the verifier has accepted a point, or a certificate.
	solved, proven  bool
	outOfIterations bool
	// doubtful tells that the precision is too low to confirm any point, and atHorizon that it is to hand over.
	doubtful, atHorizon bool
	// unliftable tells that presolve's faces cannot be undone at the points that are near a solution.
	unliftable bool
	// last is the zero value when no iteration has come since the last decision.
	last iteration
}

// iteration is what the last iteration showed.
type iteration struct {
	outcome method.Outcome
	signs   method.Signs
	// fall is by how much it cut log θ, and size how many times the start any solution must be.
	fall, size float64
	// warm tells that the start was a given point, and near that the errors are small.
	warm, near bool
	// roundingShows tells that the gap is deep in the precision, or that rounding has pushed the run off its path.
	roundingShows bool
	// vanishing tells that the self-dual model's τ is going to zero, and the errors are not.
	vanishing  bool
	mayRestart bool
	// selfDual tells that the run is on the self-dual model.
	selfDual bool
	// canRebalance tells that the method knows a better scaling of the rows, and that it may be used.
	canRebalance bool
	// laboured tells that making up for rounding cost more than the digits that would avoid it, and that those are to be had.
	laboured bool
	// prefersRise tells that more digits are to be had, for less than the other way of stepping would cost.
	prefersRise bool
	// canHandOver tells that the options let another method take this one's place.
	canHandOver bool
	// canHomogenise tells that the problem has a self-dual model, and that the run is not yet on it.
	canHomogenise bool
	// canHold tells that the method can hold the residuals, and that they are small enough. holdSpent tells that holding them gains no more.
	canHold, held, holdSpent bool
}

// action is what the driver does next.
type action int

const (
	stepOn action = iota
	// vary has the method try its other way of stepping.
	vary
	// homogenise goes on from the iterate on the self-dual model, which needs no dominating start.
	homogenise
	// hold keeps the residuals as they are while X•Y falls, and release ends that.
	hold
	release
	// A restart begins from a larger origin, from the same one in place of a given point, or on rescaled rows.
	restartLarger
	restartCold
	restartBalanced
	// handOver has the fast method go on from the iterate.
	handOver
	// yield has the fast method start afresh, in place of splitting.
	yield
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

// ending returns the status of a run that is over whatever its method, or else none.
func ending(solved, proven bool) Status {
	switch {
	case solved:
		return Optimal
	case proven:
		// The certificate says which side is infeasible.
		return Inaccurate
	default:
		return ""
	}
}

// decide chooses between going on, restarting, raising the precision and stopping.
func decide(o observation) decision {
	if status := ending(o.solved, o.proven); status != "" {
		return decision{stop, status}
	}
	if o.unliftable {
		return decision{stop, Inaccurate}
	}
	if reaction := o.last.reaction(); reaction != stepOn {
		return decision{reaction, Inaccurate}
	}
	switch {
	case o.outOfIterations:
		return decision{stop, IterationLimit}
	case o.doubtful:
		return decision{riseSpoiled, Inaccurate}
	case o.atHorizon:
		return decision{riseOutgrown, Inaccurate}
	default:
		return decision{stepOn, Inaccurate}
	}
}

// reaction returns what the iteration alone calls for.
func (i iteration) reaction() action {
	crawling := i.signs.Crawling
	switch {
	case i.vanishing:
		return stop
	case i.holdSpent, i.held && crawling:
		return release
	case i.canHold && i.sluggish():
		return hold
	case i.needsBetterStart() && i.canRebalance:
		return restartBalanced
	// A given point has no bound on the size of a solution, but it may come from a run on the self-dual model.
	case i.canHomogenise && (i.size > 1 || i.warm && i.near) && i.sluggish():
		return homogenise
	case i.canHandOver && (i.signs.Slow || crawling):
		return handOver
	case i.mayRestart && !i.selfDual && i.startTooSmall():
		return restartLarger
	case i.outcome == method.Outgrown:
		return riseOutgrown
	case (i.stuck() || i.laboured) && i.signs.CanVary && !i.prefersRise:
		return vary
	case i.mayRestart && !i.selfDual && i.warm && (crawling || i.stuck() && !i.near):
		// A point that was given can be far from the path without showing it.
		return restartCold
	case i.stuck(), i.laboured, crawling && i.roundingShows:
		return riseSpoiled
	case crawling:
		return stop
	default:
		return stepOn
	}
}

func (i iteration) stuck() bool { return i.outcome == method.Spoiled || i.signs.Stuck }

func (i iteration) sluggish() bool { return i.stuck() || i.fall < briskFall }

func (i iteration) startTooSmall() bool { return i.size > outgrowth && i.sluggish() }

// needsBetterStart reports whether the run should start again on rescaled rows, if the method knows a scaling.
func (i iteration) needsBetterStart() bool {
	if i.selfDual {
		// The self-dual model is the cure for a small start, but not for rows of unlike scales.
		return i.mayRestart && !i.canHandOver && (i.signs.Crawling || i.signs.Slow && !i.near)
	}
	return i.mayRestart && (i.startTooSmall() || i.signs.Crawling)
}

// sweepsSeen is all that the choice of what follows a sweep of splitting depends on.
type sweepsSeen struct {
	solved, proven  bool
	outOfIterations bool
	// spent tells that the precision can take it no further, and unliftable that presolve's faces cannot be undone.
	spent, unliftable bool
	// onTrial tells that the interior-point method stands behind, and trialOver that it has waited long enough.
	onTrial, trialOver bool
}

func (o sweepsSeen) decide() decision {
	if status := ending(o.solved, o.proven); status != "" {
		return decision{stop, status}
	}
	switch {
	case o.onTrial && (o.trialOver || o.spent || o.unliftable):
		return decision{yield, Inaccurate}
	case o.unliftable:
		return decision{stop, Inaccurate}
	case o.outOfIterations:
		return decision{stop, IterationLimit}
	case o.spent:
		return decision{riseSpoiled, Inaccurate}
	default:
		return decision{stepOn, Inaccurate}
	}
}

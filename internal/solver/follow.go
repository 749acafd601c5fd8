package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

func (r *run[T]) follow(from *snapshot) decision {
	r.allocate()
	defer r.account()
	if from == nil {
		r.begin()
	} else {
		r.resume(from)
	}
	var last iteration
	for {
		r.resumable = true
		seen := r.observe(last)
		next := decide(seen)
		last = iteration{}
		switch next.action {
		case stepOn:
			r.checkpoint()
			last = r.iterate()
		case vary:
			r.method.Vary()
			r.path.ForgetProgress()
		case homogenise:
			r.path.Homogenise()
			r.method.Adopt()
		case hold:
			r.path.Hold()
			r.method.Adopt()
		case release:
			r.path.Release()
		case restartLarger:
			r.restartLarger(seen.last.size)
		case restartCold:
			r.restart(r.path.Position().Origin)
		case restartBalanced:
			r.rebalance()
			return next
		default:
			r.saveState(next.status)
			return next
		}
	}
}

// account passes on what outlasts the tier.
func (r *run[T]) account() {
	h := &r.session.attempt.history
	r.session.journal.factorizations += r.path.Factorizations()
	h.interior, h.iterationFlops = max(h.interior, r.path.Interior()), r.iterationFlops()
}

func (r *run[T]) observe(last iteration) observation {
	s, judge := r.session, r.best.judge
	return observation{
		solved: judge.solved(), proven: s.rays.settled(), outOfIterations: s.journal.isFull(),
		doubtful: judge.doubtful, atHorizon: r.path.UsableReach() <= 0, unliftable: judge.unliftable, last: last,
	}
}

// iterate does one iteration, and returns what it showed, unless it settled the run.
func (r *run[T]) iterate() iteration {
	r.model.Engine.Poll()
	krylovFlops := r.systems.KrylovFlops()
	step := r.step()
	if r.best.Solved() || r.seekCertificate() {
		return iteration{}
	}
	at, trend := r.path.Position(), r.path.Trend()
	seen := iteration{
		outcome: step.Outcome, signs: r.method.Signs(), fall: at.LastFall, size: r.path.SolutionSize(),
		warm: at.Warm, near: r.path.Quality().IsNear(), vanishing: trend.Vanishing, roundingShows: trend.Deep || trend.Strayed,
		mayRestart: r.session.attempt.restarts < maxRestarts && !at.Origin.IsLargest() && !at.Held, selfDual: at.Homogeneous,
		canHandOver:   r.session.canHandOver(),
		canHomogenise: r.session.isSDP() && !at.Homogeneous && !at.Held,
		canHold:       r.plan.Traits().Holds && r.path.CanHold(), held: at.Held, holdSpent: at.Held && r.path.IsHoldSpent(),
	}
	labour := (r.systems.KrylovFlops() - krylovFlops) / r.iterationFlops()
	seen.laboured = !r.plan.Traits().AlwaysAHO && isLaboured(labour, at.LastFall) && r.mayRiseEarly()
	seen.prefersRise = (seen.stuck() || seen.laboured) && r.prefersRise()
	if seen.size > outgrowth {
		r.session.attempt.history.noteOutgrown(at.Origin, seen.size)
	}
	if seen.needsBetterStart() && r.form.Describe().Scalable {
		_, seen.canRebalance = r.method.Balance()
	}
	return seen
}

// step has the method take a step, and records it in the journal if it moved the iterate.
func (r *run[T]) step() method.Step {
	r.path.BeginIteration()
	step := r.method.Step()
	if step.Order > 0 {
		observed := r.path.EndIteration(step.AlphaPredictor == 0 || step.CutShort)
		quality := r.form.LiftQuality(r.path.Quality())
		r.session.attempt.history.note(quality, r.form.LiftSizes(r.path.Traces()))
		r.session.journal.iteration(step, progress{quality, r.path.Position(), observed, r.bits()})
	}
	return step
}

// seekCertificate reports whether a ray has now settled the solve.
func (r *run[T]) seekCertificate() bool {
	r.session.rays.note(r.form.Examine(r.path), func(side verify.Side) *verify.Ray { return r.form.Ray(side, r.path) })
	return r.session.rays.settled()
}

// checkpoint hands out the iterate, if that is due.
func (r *run[T]) checkpoint() {
	if r.session.journal.isCheckpointDue() {
		handOut(r.session, r.best.judge, r.best.dense(r.path.Iterate()), r.keep)
	}
}

// saveState leaves the state for the result of a run that ends with the status, if checkpoints are wanted.
func (r *run[T]) saveState(status Status) {
	if r.resumable && r.session.options.Checkpoint != nil && status != Optimal {
		r.session.state = r.session.save(r.bits(), r.keep)
	}
	r.resumable = false
}

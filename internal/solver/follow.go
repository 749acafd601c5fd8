package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

func (r *run[T]) follow(from *snapshot) decision {
	r.allocate()
	defer r.account()
	if from == nil {
		r.begin()
	} else {
		r.resume(from)
	}
	var seen observation
	for {
		r.resumable = true
		next := decide(r.observe(seen))
		seen = observation{}
		switch next.action {
		case stepOn:
			r.checkpoint()
			seen = r.iterate()
		case restartLarger:
			r.restartLarger()
		case restartCold:
			r.restart(r.path.Position().Origin)
		case restartRescaled:
			r.rescale()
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
	h.interior, h.iterationFlops = max(h.interior, r.path.Interior()), method.IterationFlops(r.systems.Costs, r.path.Series.MostOrder())
}

// observe adds the state of the solve to what the last iteration showed.
func (r *run[T]) observe(o observation) observation {
	s, judge := r.session, r.best.judge
	o.solved, o.proven, o.outOfIterations = judge.solved(), s.rays.settled(), s.journal.isFull()
	o.hopeless, o.imprecise, o.atHorizon = o.hopeless || judge.unliftable, judge.doubtful, r.path.UsableReach() <= 0
	return o
}

// iterate does one iteration, and returns what it showed, unless it settled the run.
func (r *run[T]) iterate() observation {
	p := r.path
	p.Engine.Poll()
	step := r.step()
	if r.best.Solved() || r.seekCertificate() {
		return observation{}
	}
	size := p.SolutionSize()
	if size > path.Outgrowth {
		r.session.attempt.history.noteOutgrown(p.Position().Origin, size)
	}
	if p.Trend().Vanishing {
		return observation{hopeless: true}
	}
	outcome := r.method.Review(step.Outcome)
	at, trend, stuck := p.Position(), p.Trend(), outcome == method.Spoiled
	mayRestart := r.mayRestart() && !at.Homogeneous
	return observation{
		outcome: outcome, crawling: trend.Crawling, roundingShows: trend.Deep || trend.Strayed,
		startTooSmall: mayRestart && !r.HasSelfDualModel() && size > path.Outgrowth && p.IsSluggish(stuck),
		// A point that was given can be far from the path without showing it.
		badStart: mayRestart && at.Warm && (trend.Crawling || stuck && !p.Quality().IsNear()),
	}
}

func (r *run[T]) mayRestart() bool {
	const maxRestarts = 5
	at := r.path.Position()
	return r.session.attempt.restarts < maxRestarts && !at.Origin.IsLargest() && !at.Held
}

// HasSelfDualModel implements method.Driver.
func (r *run[T]) HasSelfDualModel() bool { return r.session.isSDP() }

// MayHandOver implements method.Driver.
func (r *run[T]) MayHandOver() bool { return r.session.canHandOver() }

// MayRescale implements method.Driver.
func (r *run[T]) MayRescale() bool { return r.mayRestart() && r.form.Describe().Scalable }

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

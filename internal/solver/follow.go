package solver

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

func (r *run[T]) follow(ctx context.Context, from *snapshot) decision {
	r.allocate()
	defer func() { r.session.journal.factorizations += r.path.Factorizations() }()
	if from == nil {
		r.begin()
	} else {
		r.resume(from)
	}
	var last iteration
	for {
		seen := r.observe(ctx, last)
		next := decide(seen)
		last = iteration{}
		switch next.action {
		case stepOn:
			last = r.iterate(ctx)
		case vary:
			r.method.Vary()
			r.path.ForgetProgress()
		case restartLarger:
			r.restartLarger(seen.last.size)
		case restartCold:
			r.restart(r.path.Position().Origin)
		case restartBalanced:
			r.rebalance()
			return next
		default:
			return next
		}
	}
}

func (r *run[T]) observe(ctx context.Context, last iteration) observation {
	journal := r.session.journal
	o := observation{
		solved: r.best.Solved(), proven: r.certificate != nil, stop: stoppedBy(ctx), outOfIterations: journal.isFull(),
		doubtful: r.best.doubtful, atHorizon: r.path.UsableReach() <= 0, last: last,
	}
	if o.stop == "" && journal.checkpointErr != nil {
		o.stop = Interrupted
	}
	return o
}

// iterate does one iteration, and returns what it showed, unless it settled the run.
func (r *run[T]) iterate(ctx context.Context) iteration {
	step := r.step()
	if r.best.Solved() || ctx.Err() != nil || r.seekCertificate() {
		return iteration{}
	}
	r.checkpoint()
	at, trend := r.path.Position(), r.path.Trend()
	seen := iteration{
		outcome: step.Outcome, signs: r.method.Signs(), fall: at.LastFall, size: r.path.SolutionSize(),
		warm: at.Warm, near: r.path.Quality().IsNear(), roundingShows: trend.Deep || trend.Strayed,
		mayRestart: r.session.journal.restarts < maxRestarts && !at.Origin.IsLargest(),
	}
	if seen.needsBetterStart() && r.form.Describe().Scalable {
		_, seen.canRebalance = r.method.Balance()
	}
	return seen
}

// step has the method take one, and reports it if it moved the iterate.
func (r *run[T]) step() method.Step {
	r.path.BeginIteration()
	step := r.method.Step()
	if step.Order > 0 && !r.model.Engine.Halted() {
		observed := r.path.EndIteration(step.AlphaPredictor == 0)
		r.session.history.note(r.path.Quality(), r.path.Traces())
		r.session.journal.iteration(step, progress{r.path.Quality(), r.path.Position().LogTheta, observed, r.bits()})
	}
	return step
}

// seekCertificate reports whether the problem has now been proven infeasible.
func (r *run[T]) seekCertificate() bool {
	if c := r.form.Prove(r.path); !r.model.Engine.Halted() {
		r.certificate = c
	}
	return r.certificate != nil
}

// checkpoint hands out the iterate, if that is due.
func (r *run[T]) checkpoint() {
	if !r.session.journal.isCheckpointDue() {
		return
	}
	if point := r.best.lift(r.path.Iterate()); !r.model.Engine.Halted() {
		r.session.journal.checkpoint(point.Solution(r.model.Engine))
	}
}

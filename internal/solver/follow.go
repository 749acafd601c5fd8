package solver

import (
	"context"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

func (r *run[T]) follow(ctx context.Context) Status {
	for {
		switch {
		case r.solved():
			return Optimal
		case r.verdict.Status != "":
			return r.verdict.Status
		case ctx.Err() != nil:
			return stoppedBy(ctx)
		case r.checkpointErr != nil:
			return Interrupted
		case r.iterations-r.passes >= r.options.MaxIterations:
			return IterationLimit
		case r.best.doubtful:
			return statusSpoiled
		case r.hasOutgrownPrecision():
			return statusOutgrown
		}
		ended := r.iterate()
		if r.solved() || ctx.Err() != nil || r.seekCertificate() {
			continue
		}
		r.checkpoint()
		if status := r.react(ended); status != "" {
			return status
		}
	}
}

// react decides what follows an iteration. It returns no status if the run goes on.
func (r *run[T]) react(ended outcome) Status {
	size, mayRestart := r.solutionSize(), r.restarts < maxRestarts && !r.position.origin.isLargest()
	deep := r.quality.DIMACS[sdlcp.Complementarity].Log() < deepShare*r.engine.Log(r.engine.Epsilon()) && r.quality.LogError() < math.Log(farFromSolved)
	// Algorithm 3.1 has short steps of its own.
	collapsed := r.clean != nil && r.position.lastFall < collapsedReach || deep && r.options.Method == Fast && r.progress.short >= shortSteps
	stuck := ended == spoiled || r.progress.blocked || collapsed
	tooSmall := size > outgrowth && (stuck || r.position.lastFall < briskFall)
	switch {
	case (tooSmall || r.progress.crawling) && mayRestart && r.rebalance():
		r.restarts++
		return statusRebalanced
	case tooSmall && mayRestart:
		r.history.noteOutgrown(r.position.origin, size)
		r.restarts++
		r.startAt(r.position.origin.times(size * math.Pow(restartFactor, float64(r.restarts))))
	case ended == outgrown:
		return statusOutgrown
	case stuck && r.method.vary():
		r.progress = newProgress(r.position.logTheta)
	case r.position.warm && mayRestart && (r.progress.crawling || stuck && r.quality.LogError() > math.Log(farFromSolved)):
		// A point that was given can be far from the path without showing it.
		r.restarts++
		r.startAt(r.position.origin)
	case stuck, r.progress.crawling && (deep || r.clean != nil):
		return statusSpoiled
	case r.progress.crawling:
		return Inaccurate
	}
	return ""
}

// iterate does one iteration, and reports it if it moved the iterate.
func (r *run[T]) iterate() outcome {
	before, nan := r.position.logTheta, math.NaN()
	r.record, r.drift = Record{Gamma: nan, AlphaPredictor: nan, AlphaCorrector: nan}, math.Inf(-1)
	ended := r.method.step(&r.record)
	if r.record.Order > 0 && !r.engine.Halted() {
		r.progress.note(r.position.logTheta, r.quality, r.drift)
		r.history.note(r.quality, r.sizes())
		r.report(before)
	}
	return ended
}

// report completes the record of an iteration that began at the given log θ, and passes it on.
func (r *run[T]) report(before float64) {
	r.iterations++
	record, at := &r.record, &r.position
	record.Iteration, record.Digits, record.Elapsed = r.iterations, digitsOf(r.bits()), time.Since(r.began)
	record.Log10Theta, record.ObservedOrder = at.logTheta/math.Ln10, math.NaN()
	fall := before - at.logTheta
	if record.AlphaPredictor == 0 {
		fall = 0 // a centring step moves θ only by truncation
	}
	if at.lastFall > 0 && fall > 0 {
		record.ObservedOrder = fall / at.lastFall
	}
	at.lastFall = fall
	record.PrimalObjective, record.DualObjective = r.quality.PrimalObjective, r.quality.DualObjective
	record.PrimalResidual, record.DualResidual = r.quality.DIMACS[sdlcp.PrimalEquations], r.quality.DIMACS[sdlcp.DualEquations]
	if r.observer != nil {
		r.observer.Iteration(*record)
	}
}

// checkpoint hands out the iterate, if that is due.
func (r *run[T]) checkpoint() {
	if r.options.Checkpoint == nil || time.Since(r.checkpointed) < r.options.CheckpointInterval {
		return
	}
	if point := r.best.lift(r.series.iterate()); !r.engine.Halted() {
		r.checkpointErr, r.checkpointed = r.options.Checkpoint(point.Solution(r.engine)), time.Now()
	}
}

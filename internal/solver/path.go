package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

const (
	// A direction's rounding errors are refined away while they exceed residualSlack
	// of the residual, plus targetSlack of what the tolerance allows.
	residualSlack, targetSlack = 1e-3, 0.03
	// strayShare is the share of X•Y that rounding in one step must exceed to push the run off its path.
	strayShare = 0.01
	// usableShare is the share of a precision's digits that the gap can fall by
	// before another must take over, when the tolerance asks for many.
	usableShare = 0.45
)

// position says where on the path the iterate is.
type position struct {
	origin origin
	// logTheta is log θ, where θ·μ0 is the μ that the iterate belongs to, and logResidual the logarithm
	// of the share of the first residuals that is left. In Algorithm 3.1 they are the same.
	logTheta, logResidual float64
	// lastFall is by how much the last iteration cut log θ.
	lastFall float64
	// switched tells that θ has fallen to θ*, and warm that the iterate does not descend from the origin.
	switched, warm bool
}

// path is what both methods keep as they follow the central path.
type path[T any] struct {
	*session
	form   form[T]
	model  *model.Model[T]
	engine *linalg.Engine[T]
	series *series[T]
	probe  *probe[T]
	best   *bestPoint[T]

	// residuals and quality are the iterate's. trialResiduals is scratch space.
	residuals, trialResiduals model.Residuals[T]
	quality                   sdlcp.Quality
	// drift is the logarithm of what rounding has added to the errors in this iteration.
	drift float64
	// clean is the last iterate before rounding pushed the run off its path, once that has happened.
	// Such a run may yet meet the tolerance, but a higher precision does better to go back.
	clean *waypoint[T]
}

type waypoint[T any] struct {
	model.Point[T]
	position position
}

func (p *path[T]) allocate(maxOrder int, work []T) {
	m := p.model
	p.series = newSeries(m, maxOrder, m.NewFull())
	p.probe, p.residuals, p.trialResiduals = newProbe(p.series, work), p.form.NewResiduals(), p.form.NewResiduals()
	p.best = newBestPoint(m, p.form, p.options.Tolerance.Log(), work, p.series.cross)
}

// moveToOrigin puts the iterate there, at θ = 1.
func (p *path[T]) moveToOrigin(o origin) {
	p.position, p.clean = position{origin: o}, nil
	p.model.SetStart(p.series.iterate(), p.engine.From(o.x), p.engine.From(o.y))
	p.measure()
}

// mu returns θ·μ0 after a step of the given reach.
func (p *path[T]) mu(reach float64) T {
	return p.engine.Mul(p.engine.From(p.position.origin.mu()), p.engine.Exp(p.position.logTheta-reach))
}

// stepOf returns the α of a reach, such that 1 − α is right to all its digits.
func (p *path[T]) stepOf(reach float64) T {
	if reach < 1 {
		return p.engine.From(stepOf(reach))
	}
	return p.engine.Sub(p.engine.One, p.engine.Exp(-reach))
}

// longestReach is as far as a step can go while 1 − α keeps some digits.
func (p *path[T]) longestReach() float64 { return -p.engine.Log(p.engine.Epsilon()) - math.Log(1e4) }

// usableReach is how far the gap may still fall in this precision. It is
// unlimited when the tolerance is within reach, or no higher precision is allowed.
func (p *path[T]) usableReach() float64 {
	floor := usableShare * p.engine.Log(p.engine.Epsilon())
	if !p.options.wantsDigits() || p.engine.Bits() >= p.options.bitsLimit() || p.options.Method == Fast && p.best.target > 1.5*floor {
		return math.Inf(1)
	}
	return p.quality.DIMACS[sdlcp.Complementarity].Log() - floor
}

func (p *path[T]) hasOutgrownPrecision() bool { return p.usableReach() <= 0 }

// factor factors the system at the iterate.
func (p *path[T]) factor(system newton.System[T]) bool {
	p.factorizations++
	return system.Factor(p.series.iterate()) && !p.engine.Halted()
}

// slack returns the error that a direction may leave in Y's equations.
func (p *path[T]) slack() T {
	e := p.engine
	allowed := max(p.best.target, p.quality.DIMACS[sdlcp.Complementarity].Log()-p.usableReach()-overshoot)
	return e.Add(e.Mul(e.From(residualSlack), e.Norm(p.residuals.Dual)), e.Exp(allowed+math.Log(targetSlack*p.model.Scales.Cost)))
}

// advance makes the probe's point, which is complete and inside the cones, the
// iterate. The step cut the residuals by the reach, and log θ by fall.
// It refuses a step whose rounding errors exceed the errors that it set out to cut.
func (p *path[T]) advance(reach, fall float64) bool {
	e, to, drift := p.engine, p.probe.point, p.trialResiduals
	quality := p.form.Measure(to, drift, p.probe.work)
	e.Axpy(drift.Primal, e.Neg(e.Exp(-reach)), p.residuals.Primal)
	e.Axpy(drift.Dual, e.Neg(e.Exp(-reach)), p.residuals.Dual)
	inGap := p.form.logInGap(drift, to, quality)
	inDual, inPrimal := e.Log(e.Norm(drift.Dual))-math.Log(p.model.Scales.Cost), e.Log(e.Norm(drift.Primal))-math.Log(p.model.Scales.Constant)
	if p.drift = max(p.drift, inGap, inDual, inPrimal); e.Halted() || !(p.drift <= max(p.best.target, p.quality.LogError())) {
		return false
	}
	if p.clean == nil && inGap > quality.DIMACS[sdlcp.Complementarity].Log()+math.Log(strayShare) {
		p.clean = &waypoint[T]{p.model.NewPoint(), p.position}
		p.clean.CopyFrom(p.series.iterate())
	}
	e.Axpy(drift.Primal, e.Exp(-reach), p.residuals.Primal)
	e.Axpy(drift.Dual, e.Exp(-reach), p.residuals.Dual)
	p.residuals, p.trialResiduals, p.quality = drift, p.residuals, quality
	p.series.iterate().CopyFrom(to)
	p.position.logTheta -= fall
	p.position.logResidual -= reach
	p.best.offer(p.series.iterate(), quality)
	return true
}

// measure takes up an iterate that was set directly.
func (p *path[T]) measure() {
	p.quality = p.form.Measure(p.series.iterate(), p.residuals, p.probe.work)
	p.best.offer(p.series.iterate(), p.quality)
}

// solved reports whether a point has been verified to meet the tolerance.
func (p *path[T]) solved() bool { return p.best.optimal }

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
)

// slackShare is the share of the residual, or of the tolerance if that is
// larger, that rounding in one direction may add before it is refined away.
const slackShare = 1e-3

// path is what both methods keep as they follow the central path.
type path[T any] struct {
	model   *model.Model[T]
	engine  *linalg.Engine[T]
	options Options
	series  *series[T]
	probe   *probe[T]
	best    *bestPoint[T]

	origin origin
	// logTheta is log θ, where θ·μ0 is the μ that the iterate belongs to, and logResidual the logarithm
	// of the share of the first residuals that is left. In Algorithm 3.1 they are the same.
	logTheta, logResidual float64
	// drift is how much rounding has added to the errors, in the steps since it was cleared.
	drift float64
	// trialResiduals is scratch space.
	trialResiduals model.Residuals[T]
	// residuals and quality are the iterate's.
	residuals      model.Residuals[T]
	quality        sdlcp.Quality
	factorizations int
}

func newPath[T any](m *model.Model[T], reduction *presolve.Reduction[T], options Options, maxOrder int, work []T) *path[T] {
	s := newSeries(m, maxOrder, m.NewFull())
	p := &path[T]{model: m, engine: m.Engine, options: options, series: s, probe: newProbe(s, work), residuals: m.NewResiduals(), trialResiduals: m.NewResiduals()}
	p.best = newBestPoint(m, reduction, options.Tolerance, p.probe.work, s.cross)
	return p
}

// restart puts the iterate at an origin, where θ = 1.
func (p *path[T]) restart(o origin) {
	p.origin, p.options.Mu0, p.logTheta, p.logResidual = o, o.x*o.y, 0, 0
	p.model.SetStart(p.series.iterate(), p.engine.From(o.x), p.engine.From(o.y))
	p.measure()
}

// mu returns θ·μ0 after a step of the given reach.
func (p *path[T]) mu(reach float64) T {
	return p.engine.Mul(p.engine.From(p.options.Mu0), p.engine.Exp(p.logTheta-reach))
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

// factor factors the system at the iterate.
func (p *path[T]) factor(system newton.System[T]) bool {
	p.factorizations++
	return system.Factor(p.series.iterate()) && !p.engine.Halted()
}

// slack returns the error that a direction may leave in Y's equations.
func (p *path[T]) slack() T {
	e := p.engine
	return e.Mul(e.From(slackShare), e.Add(e.Norm(p.residuals.Dual), e.From(30*p.best.target*p.model.Scales.Cost)))
}

// advance makes the probe's point, which is complete and inside the cones, the
// iterate. The step cut the residuals by the reach, and log θ by fall.
func (p *path[T]) advance(reach, fall float64) {
	if p.engine.Halted() {
		return
	}
	e, at, drift := p.engine, p.series.iterate(), p.trialResiduals
	at.CopyFrom(p.probe.point)
	p.logTheta, p.logResidual = p.logTheta-fall, p.logResidual-reach
	e.Scale(drift.Primal, e.Exp(-reach), p.residuals.Primal)
	e.Scale(drift.Dual, e.Exp(-reach), p.residuals.Dual)
	p.measure()
	e.Axpy(drift.Primal, e.MinusOne, p.residuals.Primal)
	e.Axpy(drift.Dual, e.MinusOne, p.residuals.Dual)
	inGap := math.Abs(e.Float(e.Dot(drift.Dual, at.Variables))) + math.Abs(e.Float(e.Dot(drift.Primal, at.Traces)))
	p.drift = max(p.drift, e.Float(e.Norm(drift.Dual))/p.model.Scales.Cost, e.Float(e.Norm(drift.Primal))/p.model.Scales.Constant, inGap/p.quality.GapScale())
}

func (p *path[T]) measure() {
	p.quality = p.model.Measure(p.series.iterate(), p.residuals, p.probe.work)
	if !p.engine.Halted() {
		p.best.offer(p.series.iterate(), p.quality)
	}
}

// solved reports whether a point has been verified to meet the tolerance.
func (p *path[T]) solved() bool { return p.best.optimal }

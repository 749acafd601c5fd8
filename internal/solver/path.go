package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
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

	// logTheta is log θ, where θ·μ0 is the μ that the iterate belongs to.
	logTheta float64
	// residuals and quality are the iterate's.
	residuals      model.Residuals[T]
	quality        model.Quality
	factorizations int
}

func newPath[T any](m *model.Model[T], options Options, maxOrder int) *path[T] {
	s := newSeries(m, maxOrder, m.NewFull())
	p := &path[T]{model: m, engine: m.Engine, options: options, series: s, probe: newProbe(s, m.NewFull()), residuals: m.NewResiduals()}
	p.best = newBestPoint(m, options.Tolerance, p.probe.work, s.cross)
	return p
}

// restart puts the iterate at X = Y = √μ0·I, θ = 1.
func (p *path[T]) restart(mu0 float64) {
	root := p.engine.Sqrt(p.engine.From(mu0))
	p.options.Mu0, p.logTheta = mu0, 0
	p.model.SetStart(p.series.iterate(), root, root)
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
	return e.Mul(e.From(slackShare), e.Add(e.Norm(p.residuals.Dual), e.From(30*p.options.Tolerance*p.model.CostScale)))
}

// advance makes the probe's point, which lies inside the cones, the iterate, and cuts θ by the reach.
func (p *path[T]) advance(reach float64) {
	p.probe.accept()
	p.logTheta -= reach
	p.measure()
}

func (p *path[T]) measure() {
	p.quality = p.model.Measure(p.series.iterate(), p.residuals, p.probe.work)
	if !p.engine.Halted() {
		p.best.offer(p.series.iterate(), p.quality)
	}
}

// solved reports whether a point has been verified to meet the tolerance.
func (p *path[T]) solved() bool { return p.best.optimal }

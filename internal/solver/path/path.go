// Package path holds what every path-following method needs: the iterate, the
// series through it, a probe that visits points on that series, and the step search.
//
// Steps are measured by their reach, −log(1 − α): the logarithm of the factor by which they cut θ.
// Near a solution 1 − α is far smaller than α's rounding error, so α itself would not do.
package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
)

// strayShare is the share of X•Y that rounding in one step must exceed to push the run off its path.
const strayShare = 0.01

// Subspace is the affine subspace F of the problem.
type Subspace[T any] interface {
	NewResiduals() model.Residuals[T]
	// Measure sets r to the residuals of a point inside the cones, and returns its quality. It overwrites work, in the full layout.
	Measure(p model.Point[T], r model.Residuals[T], work []T) sdlcp.Quality
	// LogInGap returns the logarithm of what residuals add to the gap at a point, scaled like its errors.
	LogInGap(r model.Residuals[T], at model.Point[T], quality sdlcp.Quality) float64
}

// Judge decides when a path has gone far enough.
type Judge[T any] interface {
	// Offer shows it an iterate, of which it copies what it keeps.
	Offer(p model.Point[T], quality sdlcp.Quality)
	// Solved reports whether a point has been verified to meet the tolerance.
	Solved() bool
	// LogTarget returns the logarithm of the error at which an iterate is expected to do so.
	LogTarget() float64
}

// Config is what a path is made from.
type Config[T any] struct {
	Model    *model.Model[T]
	Subspace Subspace[T]
	Judge    Judge[T]
	Scratch  model.Scratch[T]
	Horizon  Horizon
	// Order is the most terms that the series will have.
	Order int
}

// Path is an iterate on its way to a solution. Only its own methods move it.
type Path[T any] struct {
	Engine *linalg.Engine[T]
	Model  *model.Model[T]
	Series *Series[T]
	Probe  *Probe[T]

	subspace Subspace[T]
	judge    Judge[T]
	horizon  Horizon
	work     []T

	position Position
	// residuals and quality are the iterate's, and probed has the residuals of the last probe that was measured.
	residuals, probed model.Residuals[T]
	quality           sdlcp.Quality
	progress          progress
	// interior is nil unless the path seeks one.
	interior *interiorSearch[T]
	// began is log θ at the start of this iteration, and drift the logarithm of what rounding has added to the errors since.
	began, drift   float64
	factorizations int
	// clean is the last iterate before rounding pushed the run off its path, once that has happened.
	// Such a run may yet meet the tolerance, but a higher precision does better to go back.
	clean *Waypoint[T]
}

// Waypoint is an iterate with its position.
type Waypoint[T any] struct {
	Point    model.Point[T]
	Position Position
}

// New allocates a path, which MoveToOrigin or MoveToProbe begins.
func New[T any](c Config[T]) *Path[T] {
	series := newSeries(c.Model, c.Order, c.Scratch.Second)
	return &Path[T]{
		Engine: c.Model.Engine, Model: c.Model, Series: series, Probe: newProbe(series, c.Scratch),
		subspace: c.Subspace, judge: c.Judge, horizon: c.Horizon, work: c.Scratch.First,
		residuals: c.Subspace.NewResiduals(), probed: c.Subspace.NewResiduals(),
	}
}

// Iterate returns the point that the path has reached, for reading.
func (p *Path[T]) Iterate() model.Point[T] { return p.Series.Term(0).Point }

// Position returns where on the path the iterate is.
func (p *Path[T]) Position() Position { return p.position }

// Residuals returns the iterate's residuals, for reading until it moves.
func (p *Path[T]) Residuals() model.Residuals[T] { return p.residuals }

// NewResiduals allocates zero residuals.
func (p *Path[T]) NewResiduals() model.Residuals[T] { return p.subspace.NewResiduals() }

// Quality returns the iterate's objectives and errors.
func (p *Path[T]) Quality() sdlcp.Quality { return p.quality }

// Norm returns the Frobenius norm of a matrix in coordinates.
func (p *Path[T]) Norm(coordinates []T) T { return p.Model.Norm(coordinates, p.work) }

// Dense presents a point in the full layout, until the next call on the path.
func (p *Path[T]) Dense(at model.Point[T]) sdlcp.Point[T] { return p.Model.Dense(at, p.work) }

// logResidual returns the logarithm of the larger of the two errors in the equations.
func (p *Path[T]) logResidual() float64 {
	return max(p.quality.DIMACS[sdlcp.PrimalEquations].Log(), p.quality.DIMACS[sdlcp.DualEquations].Log())
}

// Factorizations counts the calls of Factor.
func (p *Path[T]) Factorizations() int { return p.factorizations }

// Solved reports whether the judge is content.
func (p *Path[T]) Solved() bool { return p.judge.Solved() }

// LogTarget returns the logarithm of the error at which the judge expects an iterate to meet the tolerance.
func (p *Path[T]) LogTarget() float64 { return p.judge.LogTarget() }

// LastClean returns the point for a higher precision to go on from.
func (p *Path[T]) LastClean() Waypoint[T] {
	if p.clean != nil {
		return *p.clean
	}
	return Waypoint[T]{p.Iterate(), p.position}
}

// Mu returns the iterate's μ, cut by the given reach.
func (p *Path[T]) Mu(reach float64) T {
	return p.Engine.Mul(p.Engine.From(p.position.Origin.Mu()), p.Engine.Exp(p.position.LogTheta-2*p.position.LogTau-reach))
}

// ProbeMu returns the μ that the probe's point should have, at the given reach.
func (p *Path[T]) ProbeMu(reach float64) T { return p.Mu(reach + 2*p.Probe.logTau()) }

// ProbeShare returns the share of the iterate's residuals that the probe's point should have, at the given reach.
func (p *Path[T]) ProbeShare(reach float64) T { return p.Engine.Exp(-p.residualReach(reach)) }

// Factor factors a system at the iterate. It voids the series and the probe.
func (p *Path[T]) Factor(system newton.System[T]) bool {
	p.factorizations++
	if !system.Factor(p.Iterate()) {
		return false
	}
	p.testInterior(system)
	return true
}

// BeginSeries computes term 1, discarding all later ones.
func (p *Path[T]) BeginSeries(system newton.System[T], equations newton.Equations[T]) {
	s := p.Series
	if s.pair != nil {
		s.pair.prepare(system, p.Iterate(), newton.Equations[T]{Cross: s.cross, Residuals: p.residuals, Slack: equations.Slack, Accuracy: equations.Accuracy})
	}
	s.order = 0
	s.Extend(system, equations)
}

// MoveToOrigin puts the iterate at an origin, where θ = 1.
func (p *Path[T]) MoveToOrigin(o Origin) {
	p.Model.SetStart(p.Iterate(), p.Engine.From(o.X), p.Engine.From(o.Y))
	p.beginAt(Position{Origin: o})
}

// MoveToProbe puts the iterate at the probe's point, which is complete and inside the cones.
func (p *Path[T]) MoveToProbe(at Position) {
	p.Iterate().CopyFrom(p.Probe.Point)
	p.beginAt(at)
}

func (p *Path[T]) beginAt(at Position) {
	p.position, p.clean = at, nil
	p.takeUpPair()
	p.quality = p.subspace.Measure(p.Iterate(), p.residuals, p.work)
	p.ForgetProgress()
	p.BeginIteration()
	p.judge.Offer(p.Iterate(), p.quality)
}

// Reassign takes the iterate to belong to another θ.
func (p *Path[T]) Reassign(logTheta float64) { p.position.LogTheta = logTheta }

// MarkSwitched sets the position's Switched.
func (p *Path[T]) MarkSwitched(switched bool) { p.position.Switched = switched }

// MeasureProbe returns the quality of the probe's point, if that is inside the cones.
func (p *Path[T]) MeasureProbe() sdlcp.Quality {
	return p.subspace.Measure(p.Probe.Point, p.probed, p.work)
}

// Advance makes the probe's point, which is complete and inside the cones, the
// iterate. The step cut the residuals by the reach, and log θ by fall.
// It refuses a step whose rounding errors exceed the errors that it set out to cut.
func (p *Path[T]) Advance(reach, fall float64) bool {
	e, to, left := p.Engine, p.Probe.Point, p.ProbeShare(reach)
	quality := p.MeasureProbe()
	p.probed.Add(e, e.Neg(left), p.residuals)
	inGap := p.subspace.LogInGap(p.probed, to, quality)
	inDual := e.Log(e.Norm(p.probed.Dual)) - math.Log(p.Model.Scales.Cost)
	inPrimal := e.Log(e.Norm(p.probed.Primal)) - math.Log(p.Model.Scales.Constant)
	p.drift = max(p.drift, inGap, inDual, inPrimal)
	if !(p.drift <= max(p.LogTarget(), p.quality.LogError())) {
		return false
	}
	if p.clean == nil && inGap > quality.DIMACS[sdlcp.Complementarity].Log()+math.Log(strayShare) {
		p.clean = &Waypoint[T]{p.Model.NewPoint(), p.position}
		p.clean.Point.CopyFrom(p.Iterate())
	}
	p.probed.Add(e, left, p.residuals)
	p.residuals, p.probed, p.quality = p.probed, p.residuals, quality
	p.Iterate().CopyFrom(to)
	p.position.LogTheta -= fall
	p.position.LogResidual -= p.residualReach(reach)
	if p.position.Homogeneous {
		p.advancePair()
	}
	p.judge.Offer(p.Iterate(), quality)
	return true
}

// BeginIteration comes before the advances of one iteration.
func (p *Path[T]) BeginIteration() { p.began, p.drift = p.position.LogTheta, math.Inf(-1) }

// EndIteration comes after an iteration's advances, and returns the observed order, unless the step is of a kind that has none.
func (p *Path[T]) EndIteration(orderless bool) float64 {
	p.progress.note(p.position.LogTheta, p.quality, p.drift)
	if orderless {
		return p.position.NoteFall(0)
	}
	return p.position.NoteFall(p.began - p.position.LogTheta)
}

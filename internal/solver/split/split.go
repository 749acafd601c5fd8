// Package split solves an SDP without a Schur matrix, by Douglas–Rachford splitting between the cone and the equations.
//
// Its iterate is one matrix V. That stands for X = Π(V), the nearest point of the cone, and Y = σ·(X − V),
// so X and Y lie in their cones and X•Y = 0. A step finds the x that minimises
//
//	c·x − Y•R + σ/2·‖R‖², where R = Σ x_i F_i − F_0 − X,
//
// and adds R to V. Both sides' equations hold when R = 0. Anderson's mixing speeds this up, and most steps
// replace Π with its derivative at the last eigendecomposition, which takes only products.
package split

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// SweepSteps is the most steps in a sweep.
	SweepSteps = 25
	// A mixed step is undone if the residual grows by mostGrowth.
	mostGrowth = 2
	// The errors are measured once the residual suggests that they are within nearTarget times the target.
	nearTarget = 2
	// A residual of roundingErrors in V is noise.
	roundingErrors = 20
)

// Method is a run of the splitting.
type Method[T any] struct {
	e         *linalg.Engine[T]
	plan      *Plan[T]
	equations *equations[T]
	projector *projector[T]
	mixer     *mixer[T]
	tangent   tangent[T]
	penalty   penalty[T]
	// current is the last point that was accepted.
	current, trial *iterate[T]
	steps          int
	sweeping       bool
	// logErrorRatio is the logarithm of the largest error over the residual, when that was last measured.
	logErrorRatio float64
	// work counts the time spent, in flops of a dense product.
	work float64
	// linear has the X that the derivative gave, while the exact one is found.
	linear, scratch []T
}

// iterate is V, and what follows from it. The matrices are packed and scaled.
type iterate[T any] struct {
	v, x, residual []T
	variables      []T
	// size is the residual's norm.
	size T
	// exact tells that X came from eigendecompositions of V itself.
	exact bool
}

// New allocates the method, at V = 0.
func (p *Plan[T]) New() *Method[T] {
	e, length := p.model.Engine, p.space.length()
	vector := func() []T { return memory.Make[T](length) }
	newIterate := func() *iterate[T] {
		return &iterate[T]{v: vector(), x: vector(), residual: vector(), variables: memory.Make[T](p.model.M)}
	}
	m := &Method[T]{
		e: e, plan: p, equations: newEquations(p), projector: newProjector(p.model, p.space), mixer: newMixer[T](length),
		tangent: newTangent(vector()), current: newIterate(), trial: newIterate(), work: p.setupFlops(), linear: vector(), scratch: vector(),
	}
	m.penalty = penalty[T]{sigma: m.equations.naturalPenalty(m.scratch), due: firstPeriod}
	return m
}

// StartAt takes V from a point, which may lie outside the cones. It comes before the first sweep.
func (m *Method[T]) StartAt(p sdlcp.Point[T]) {
	e, v, y := m.e, m.current.v, m.scratch
	m.equations.scale(v, y, p)
	if sizeX, sizeY := e.Norm(v), e.Norm(y); e.Less(e.Zero, sizeX) && e.Less(e.Zero, sizeY) {
		m.penalty.sigma = e.Div(sizeY, sizeX)
	}
	e.Axpy(v, e.Div(e.MinusOne, m.penalty.sigma), y)
}

// Sweep takes up to SweepSteps steps, and returns their number and the quality of the point that they reach.
// It ends early at the target for the largest error, or for the work. If it is cut short, only Keep may follow.
func (m *Method[T]) Sweep(logTarget, mostWork float64) (steps int, quality sdlcp.Quality) {
	m.sweeping = true
	if !m.current.exact {
		m.evaluate(m.current, true)
		m.mixer.aim(m.e, m.current)
	}
	for steps < SweepSteps && (steps == 0 || m.work < mostWork) {
		m.step()
		steps++
		if m.meets(logTarget) {
			m.makeExact()
			if m.meets(logTarget) {
				break
			}
		}
	}
	m.makeExact()
	m.sweeping = false
	return steps, m.measure()
}

func (m *Method[T]) step() {
	e, trial := m.e, m.trial
	e.Poll()
	m.steps++
	mixed := m.mixer.extrapolate(e, trial.v, m.current)
	m.tangent.moveTo(e, trial.v, m.scratch)
	// A difference between two residuals tells the mixer nothing unless one function gave both.
	// So a run of linear steps ends with a linear one, which is then made exact.
	trusted := m.tangent.holds(e.Log(m.current.size))
	linear := m.plan.linearises && (trusted || !m.current.exact)
	if linear || !m.plan.linearises || !m.tangent.isTestDue() {
		m.evaluate(trial, !linear)
	} else {
		m.evaluate(trial, false)
		m.correct(trial)
	}
	if mixed && !e.Less(trial.size, e.Mul(e.From(mostGrowth), m.current.size)) {
		m.mixer.forget()
		return
	}
	m.mixer.remember(e, m.current, trial)
	m.current, m.trial = trial, m.current
	if !trusted {
		m.makeExact()
	}
	if m.steps >= m.penalty.due {
		m.rebalance()
	}
}

// evaluate finds what follows from an iterate's V.
func (m *Method[T]) evaluate(at *iterate[T], exact bool) {
	m.projector.project(at.x, at.v, exact)
	at.exact = exact
	if exact {
		m.tangent.touch(at.v)
	}
	m.equations.fit(at, m.penalty.sigma, m.scratch)
	m.work += m.plan.stepFlops(exact, m.projector.rank)
}

// correct evaluates anew, and exactly, an iterate that came from the derivative. That shows how far off the derivative was.
func (m *Method[T]) correct(at *iterate[T]) {
	e, linear := m.e, m.linear
	copy(linear, at.x)
	m.evaluate(at, true)
	e.Axpy(linear, e.MinusOne, at.x)
	m.tangent.learn(e.Log(e.Norm(linear)))
}

func (m *Method[T]) makeExact() {
	if m.current.exact {
		return
	}
	m.tangent.moveTo(m.e, m.current.v, m.scratch)
	m.correct(m.current)
	m.mixer.aim(m.e, m.current)
}

// meets reports whether the current point's errors are within the target. It measures them only if they may be.
func (m *Method[T]) meets(logTarget float64) bool {
	return m.e.Log(m.current.size)+m.logErrorRatio < logTarget+math.Log(nearTarget) && m.measure().LogError() <= logTarget
}

func (m *Method[T]) measure() sdlcp.Quality {
	quality := m.equations.measure(m.current, m.penalty.sigma, m.scratch)
	m.logErrorRatio = quality.LogError() - m.e.Log(m.current.size)
	return quality
}

// Point sets p to the point that the last sweep reached.
func (m *Method[T]) Point(p sdlcp.Point[T]) {
	copy(p.Variables, m.current.variables)
	m.current.dual(m.e, m.scratch, m.penalty.sigma)
	m.equations.unscale(p, m.current.x, m.scratch)
}

// dual sets y to σ·(X − V).
func (at *iterate[T]) dual(e *linalg.Engine[T], y []T, sigma T) {
	copy(y, at.x)
	e.Axpy(y, e.MinusOne, at.v)
	e.Scale(y, sigma, y)
}

// Work returns the time spent so far, in flops of a dense product.
func (m *Method[T]) Work() float64 { return m.work }

// IsSpent reports whether the residual is down to rounding errors, or has stopped being a number.
func (m *Method[T]) IsSpent() bool {
	e := m.e
	return !e.Less(e.Mul(e.Mul(e.From(roundingErrors), e.Epsilon()), e.Norm(m.current.v)), m.current.size)
}

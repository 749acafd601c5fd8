package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// homogeneous extends a series to the self-dual model of an SDP,
//
//	X = Σ x_i F_i − τ·F_0,   F_i•Y = τ·c_i,   κ = F_0•Y − c·x,
//
// in which τ and κ are one more complementary pair. Its path needs no start that
// dominates a solution: τ falls as far as the solution is large, and to zero if there is
// none, when the iterate becomes a certificate. The model is a cone, so each step ends by
// dividing by τ. The iterate then is a point of the SDP itself, and a path can turn homogeneous at any one.
//
// The direction w has dτ = 1 and changes no equation but κ's, and each term is one
// of the SDP plus τ_k·w. Differences of the objectives are found as products X•Y, which they equal there.
type homogeneous[T any] struct {
	e *linalg.Engine[T]
	// tau and kappa are the terms' scalars.
	tau, kappa []T
	w          newton.Direction[T]
	// pivot is κ − w_X•w_Y, which is at least κ.
	pivot T
	// shape is scratch space for a term's dx less τ_k·x.
	shape []T
}

// Homogenise puts the rest of the path on the self-dual model, with τ·κ = μ.
func (p *Path[T]) Homogenise() {
	p.position.Homogeneous, p.position.Kappa = true, 1
	p.position.LogMark, p.position.LogTauAtMark = p.quality.LogError(), p.position.LogTau
	p.ForgetProgress()
	p.takeUpPair()
}

// advancePair follows a step to the probe.
func (p *Path[T]) advancePair() {
	at, e, worst := &p.position, p.Engine, p.quality.LogError()
	at.LogTau += p.Probe.logTau()
	at.Kappa = e.Float(e.Div(p.Probe.kappa, p.Mu(0)))
	at.LogMark = max(at.LogMark, worst)
	if worst < at.LogMark-math.Ln2 {
		at.LogMark, at.LogTauAtMark = worst, at.LogTau
	}
	p.takeUpPair()
}

// takeUpPair gives the series the position's τ and κ, if it has them.
func (p *Path[T]) takeUpPair() {
	s, m := p.Series, p.Model
	if !p.position.Homogeneous {
		s.pair = nil
		return
	}
	if s.pair == nil {
		w := newton.Direction[T]{Point: m.NewPoint(), Image: memory.Make[T](m.M)}
		w.Operand = m.NewOperand(w.X)
		s.pair = &homogeneous[T]{e: p.Engine, tau: make([]T, len(s.terms)), kappa: make([]T, len(s.terms)), w: w, shape: memory.Make[T](m.M)}
	}
	s.pair.tau[0], s.pair.kappa[0] = p.Engine.One, p.Engine.Mul(p.Engine.From(p.position.Kappa), p.Mu(0))
}

// prepare finds w. The iterate has τ = 1 too, and w is that less its residuals and its 2·X·Y.
func (h *homogeneous[T]) prepare(system newton.System[T], at model.Point[T], equations newton.Equations[T]) {
	e := h.e
	equations.Product = e.From(-2)
	system.Solve(h.w, equations)
	h.w.Add(e, e.One, at)
	h.pivot = e.Add(h.kappa[0], e.Max(e.Zero, e.Neg(e.Dot(h.w.X, h.w.Traces))))
}

// complete adds the multiple of w to term k that meets κ's equation, and the pair's share of the equations' target.
func (h *homogeneous[T]) complete(k int, d newton.Direction[T], at model.Point[T], equations newton.Equations[T]) {
	e := h.e
	target := e.Add(e.Mul(equations.Product, h.kappa[0]), equations.Identity)
	for i := 1; i < k; i++ {
		target = e.Sub(target, e.Mul(h.tau[i], h.kappa[k-i]))
	}
	// gap is what the term adds to c·x − F_0•Y, with the residual of κ's equation if it removes the others.
	gap := e.Add(e.Dot(h.w.X, d.Traces), e.Dot(d.X, h.w.Traces))
	if equations.Residuals.Dual != nil {
		gap = e.Add(e.Add(e.Dot(at.X, at.Traces), e.Dot(at.X, d.Traces)), e.Add(e.Dot(d.X, at.Traces), e.Dot(d.X, d.Traces)))
		gap = e.Add(gap, h.kappa[0])
	}
	h.tau[k] = e.Div(e.Add(target, gap), h.pivot)
	h.kappa[k] = e.Sub(target, e.Mul(h.kappa[0], h.tau[k]))
	d.Add(e, h.tau[k], h.w.Point)
	e.Axpy(d.Image, h.tau[k], h.w.Image)
}

// Pair returns a term's τ and κ, which are zero off the self-dual model.
func (s *Series[T]) Pair(k int) (tau, kappa T) {
	if s.pair == nil {
		return s.model.Engine.Zero, s.model.Engine.Zero
	}
	return s.pair.tau[k], s.pair.kappa[k]
}

// Shape returns a term's dx, without what merely scales the iterate, and the Schur matrix times that.
func (s *Series[T]) Shape(k int) (dx, image []T) {
	d, h := s.terms[k], s.pair
	if h == nil {
		return d.Variables, d.Image
	}
	copy(h.shape, d.Variables)
	h.e.Axpy(h.shape, h.e.Neg(h.tau[k]), s.terms[0].Variables)
	return h.shape, d.Image
}

// pairGauge is the gauge's share for τ and κ.
type pairGauge[T any] struct{ probe *Probe[T] }

func (g pairGauge[T]) least(mu T, bound float64) float64 {
	p, e := g.probe, g.probe.series.model.Engine
	switch {
	case p.series.pair == nil:
		return bound
	case !e.Less(e.Zero, p.tau):
		return math.Inf(-1)
	default:
		return min(bound, e.Float(e.Div(p.kappa, mu)))
	}
}

func (pairGauge[T]) certify() bool { return true }

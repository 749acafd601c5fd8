package path

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Probe visits points along the series.
type Probe[T any] struct {
	// Point is where it stands. The blocks of its Y are summed only by Complete, or as a gauge needs them.
	Point model.Point[T]

	series  *Series[T]
	weights []T
	// tau is what the point was divided by, and kappa is its κ. Off the self-dual model they are 1 and 0.
	tau, kappa T
	sumJob     model.BlockJob[T]
	// The gauges share these.
	scratch model.Scratch[T]
	factors *model.Factors[T]
	spectra []cone.Spectrum[T]
}

func newProbe[T any](s *Series[T], scratch model.Scratch[T]) *Probe[T] {
	m := s.model
	p := &Probe[T]{
		Point: m.NewPoint(), series: s, weights: memory.Make[T](len(s.terms)),
		scratch: scratch, factors: m.NewFactors(), spectra: make([]cone.Spectrum[T], m.Engine.Threads()),
	}
	p.sumJob = p.sumBlock
	return p
}

// MoveTo places the probe at α on the series cut after the given order.
func (p *Probe[T]) MoveTo(alpha T, order int) { p.MoveToSum(p.Powers(alpha, order)) }

// Powers returns 1, α, … up to the order, in the storage of the probe's weights.
func (p *Probe[T]) Powers(alpha T, order int) []T {
	e, powers := p.series.model.Engine, p.weights[:order+1]
	powers[0] = e.One
	for k := range order {
		powers[k+1] = e.Mul(powers[k], alpha)
	}
	return powers
}

// MoveToSum places the probe at Σ weights[k]·(term k).
func (p *Probe[T]) MoveToSum(weights []T) {
	p.weights = append(p.weights[:0], weights...)
	e := p.series.model.Engine
	p.tau, p.kappa = e.One, e.Zero
	if pair := p.series.pair; pair != nil {
		p.tau = e.Dot(p.weights, pair.tau)
		e.Scale(p.weights, e.Div(e.One, p.tau), p.weights)
		p.kappa = e.Dot(p.weights, pair.kappa)
	}
	p.series.sumOutline(p.Point, p.weights)
}

func (p *Probe[T]) logTau() float64 {
	if p.series.pair == nil {
		return 0
	}
	return p.series.model.Engine.Log(p.tau)
}

// Complete sums the blocks of Y.
func (p *Probe[T]) Complete() { p.series.model.Each(p.sumJob) }

func (p *Probe[T]) sumBlock(e *linalg.Engine[T], b *model.Block[T]) {
	p.series.sumBlock(e, b, p.Point, p.weights)
}

// Mu returns X•Y/n, with τ·κ as one more row if there is such a pair.
func (p *Probe[T]) Mu() T {
	e, n := p.series.model.Engine, p.series.model.N
	product := e.Dot(p.Point.X, p.Point.Traces)
	if p.series.pair != nil {
		return e.Div(e.Add(product, p.kappa), e.From(float64(n+1)))
	}
	return e.Div(product, e.From(float64(n)))
}

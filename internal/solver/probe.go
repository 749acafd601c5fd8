package solver

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// gauge is a method's measure of centrality: the least eigenvalue of a
// symmetric form of the product X·Y, which equals μ·I on the central path.
type gauge[T any] interface {
	// least returns that eigenvalue over μ for one block of the probe's point, or
	// bound if that is less. It is −∞ when X is not positive definite.
	least(e *linalg.Engine[T], b *model.Block[T], bound float64) float64
}

// probe visits points along the series.
type probe[T any] struct {
	*series[T]
	point   model.Point[T]
	weights []T
	// mu is the unit of the measurements.
	mu T
	// work is scratch space in the full layout, beside the series' cross.
	work    []T
	spectra []spectrum[T]

	gauge gauge[T]
	// least has the result so far for each group of blocks.
	least              []float64
	measureJob, sumJob model.BlockJob[T]
}

// hopeless is a centrality so far outside the cones that its exact value tells nothing.
const hopeless = -20

func newProbe[T any](s *series[T], work []T) *probe[T] {
	m := s.model
	p := &probe[T]{
		series: s, point: m.NewPoint(), weights: memory.Make[T](len(s.terms)), work: work,
		spectra: make([]spectrum[T], m.Engine.Threads()), least: make([]float64, m.Groups()),
	}
	p.measureJob = p.measureBlock
	p.sumJob = func(e *linalg.Engine[T], b *model.Block[T]) { p.sumBlock(e, b, p.point, p.weights) }
	return p
}

// moveTo places the probe at α on the series cut after the given order, leaving the blocks of Y for later.
func (p *probe[T]) moveTo(alpha T, order int) {
	p.weigh(alpha, order)
	p.sumOutline(p.point, p.weights)
}

// weigh sets the weights to the powers of α.
func (p *probe[T]) weigh(alpha T, order int) {
	e := p.model.Engine
	p.weights = p.weights[:order+1]
	p.weights[0] = e.One
	for k := range order {
		p.weights[k+1] = e.Mul(p.weights[k], alpha)
	}
}

// complementarity returns X•Y at the probe.
func (p *probe[T]) complementarity() T { return p.model.Engine.Dot(p.point.X, p.point.Traces) }

// centrality returns the gauge's least eigenvalue over mu, or 1 if that is less.
func (p *probe[T]) centrality(g gauge[T], mu T) float64 {
	e, least := p.model.Engine, 1.0
	if x := p.point.X[:p.model.Diagonal]; len(x) > 0 {
		e.MulEach(p.product, x, p.point.Y)
		if least = min(1, e.Float(e.Div(e.Least(p.product), mu))); !e.Less(e.Zero, e.Least(x)) || !(least > hopeless) {
			return math.Inf(-1)
		}
	}
	if len(p.least) == 0 {
		return least
	}
	for group := range p.least {
		p.least[group] = least
	}
	p.gauge, p.mu = g, mu
	p.model.Each(p.measureJob)
	return slices.Min(p.least)
}

func (p *probe[T]) measureBlock(e *linalg.Engine[T], b *model.Block[T]) {
	if least := &p.least[b.Group]; *least > hopeless {
		*least = p.gauge.least(e, b, *least)
	}
}

// complete sums the blocks of Y.
func (p *probe[T]) complete() { p.model.Each(p.sumJob) }

package path

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// coarseTolerance is how closely a centrality is measured. Step lengths hardly depend on it.
const coarseTolerance = 2e-3

// Gauge measures a probe's centrality: the least eigenvalue of a symmetric
// form of the product X·Y, which equals μ·I on the central path.
type Gauge[T any] struct{ cones []coneGauge[T] }

// coneGauge is a gauge's share for all the cones of one kind.
type coneGauge[T any] interface {
	// least returns the least eigenvalue over mu, or bound if that is less. It is −∞ when X is outside the cones.
	least(mu T, bound float64) float64
	// certify reports whether Y, which must be complete, is inside, where a positive least did not prove that.
	certify() bool
}

// Centrality returns the least eigenvalue over mu, or 1 if that is less.
func (g Gauge[T]) Centrality(mu T) float64 {
	least := 1.0
	for _, c := range g.cones {
		least = c.least(mu, least)
		if math.IsInf(least, -1) {
			break
		}
	}
	return least
}

// Certify completes the proof that a complete probe with a positive centrality lies inside the cones.
func (g Gauge[T]) Certify() bool {
	for _, c := range g.cones {
		if !c.certify() {
			return false
		}
	}
	return true
}

// centrality is that of one kind of cone of vectors.
type centrality[T any] func(e *linalg.Engine[T], x, y []T, mu T) float64

func newGauge[T any](p *Probe[T], vectors []centrality[T], blocks blockGauge[T]) Gauge[T] {
	g, m := Gauge[T]{[]coneGauge[T]{pairGauge[T]{p}}}, p.series.model
	for _, measure := range vectors {
		g.cones = append(g.cones, vectorGauge[T]{p, measure})
	}
	if len(m.Blocks) > 0 {
		g.cones = append(g.cones, newSemidefiniteGauge(m, blocks))
	}
	return g
}

type vectorGauge[T any] struct {
	probe   *Probe[T]
	measure centrality[T]
}

func (g vectorGauge[T]) least(mu T, bound float64) float64 {
	if least := g.measure(g.probe.series.model.Engine, g.probe.Point.X, g.probe.Point.Y, mu); least > cone.Hopeless {
		return min(bound, least)
	}
	return math.Inf(-1)
}

func (vectorGauge[T]) certify() bool { return true }

// blockGauge is a coneGauge for one connected block at a time.
type blockGauge[T any] interface {
	least(e *linalg.Engine[T], b *model.Block[T], mu T, bound float64) float64
	certify(e *linalg.Engine[T], b *model.Block[T]) bool
}

// semidefiniteGauge runs a blockGauge on all the blocks.
type semidefiniteGauge[T any] struct {
	model  *model.Model[T]
	blocks blockGauge[T]
	mu     T
	// found and failed have the results so far, for each group of blocks.
	found                []float64
	failed               []bool
	leastJob, certifyJob model.BlockJob[T]
}

func newSemidefiniteGauge[T any](m *model.Model[T], blocks blockGauge[T]) *semidefiniteGauge[T] {
	g := &semidefiniteGauge[T]{model: m, blocks: blocks, found: make([]float64, m.Groups()), failed: make([]bool, m.Groups())}
	g.leastJob = func(e *linalg.Engine[T], b *model.Block[T]) {
		if least := &g.found[b.Group]; *least > cone.Hopeless {
			*least = g.blocks.least(e, b, g.mu, *least)
		}
	}
	g.certifyJob = func(e *linalg.Engine[T], b *model.Block[T]) {
		g.failed[b.Group] = g.failed[b.Group] || !g.blocks.certify(e, b)
	}
	return g
}

func (g *semidefiniteGauge[T]) least(mu T, bound float64) float64 {
	for group := range g.found {
		g.found[group] = bound
	}
	g.mu = mu
	g.model.Each(g.leastJob)
	return slices.Min(g.found)
}

func (g *semidefiniteGauge[T]) certify() bool {
	clear(g.failed)
	g.model.Each(g.certifyJob)
	return !slices.Contains(g.failed, true)
}

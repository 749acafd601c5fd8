package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Blocks up to fineOrder are measured to within fineTolerance, so that the iterates do not depend on how they are split.
const fineTolerance, fineOrder = 1e-11, 32

// NewJordanGauge measures H(X,Y) = (X·Y + Y·X)/2.
func NewJordanGauge[T any](p *Probe[T]) Gauge[T] {
	var vectors []centrality[T]
	for _, c := range p.series.model.Jordans {
		vectors = append(vectors, c.ProductCentrality)
	}
	return newGauge(p, vectors, &jordanGauge[T]{p, p.series.model.NewOperand(p.Point.X)})
}

type jordanGauge[T any] struct {
	probe *Probe[T]
	// x multiplies by the probe's X.
	x *model.Operand[T]
}

func (g *jordanGauge[T]) least(e *linalg.Engine[T], b *model.Block[T], mu T, bound float64) float64 {
	p := g.probe
	h, work := b.Matrix(p.scratch.Second), b.Matrix(p.scratch.First)
	if _, ok := p.factors.Factor(e, b, b.Coordinates(p.Point.X), work); !ok {
		return math.Inf(-1)
	}
	p.sumBlock(e, b)
	g.x.Load(e, b)
	g.x.Multiply(e, b, h, 0, b.Matrix(p.Point.Y))
	e.Symmetrize(h, 0.5)
	tolerance := coarseTolerance
	if b.N <= fineOrder {
		tolerance = fineTolerance
	}
	return p.spectra[e.Worker()].LowerBound(e, h, work, mu, bound, tolerance)
}

// certify has nothing to do: X ≻ 0 and H(X,Y) ≻ 0 imply Y ≻ 0.
func (*jordanGauge[T]) certify(*linalg.Engine[T], *model.Block[T]) bool { return true }

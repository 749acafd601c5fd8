package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// implicitOrder is the order from which Lanczos steps cost less than forming U·Y·Uᵀ.
	implicitOrder = 64
	// implicitTolerance is how closely they measure.
	implicitTolerance = 0.02
)

// NewProductGauge measures X·Y, whose eigenvalues are those of U·Y·Uᵀ for X = UᵀU.
// For a large block it only estimates the least, so Y needs Certify.
func NewProductGauge[T any](p *Probe[T]) Gauge[T] {
	var vectors []centrality[T]
	for _, c := range p.series.model.Barriers {
		vectors = append(vectors, c.Centrality)
	}
	return newGauge(p, vectors, &productGauge[T]{p, make([]productOperator[T], p.series.model.Engine.Threads())})
}

type productGauge[T any] struct {
	probe     *Probe[T]
	operators []productOperator[T]
}

func (g *productGauge[T]) least(e *linalg.Engine[T], b *model.Block[T], mu T, bound float64) float64 {
	p := g.probe
	factor, ok := p.factors.Factor(e, b, b.Coordinates(p.Point.X), b.Matrix(p.scratch.Second))
	if !ok {
		return math.Inf(-1)
	}
	factor.Dense.ClearLower()
	p.sumBlock(e, b)
	y, spectrum := b.Matrix(p.Point.Y), &p.spectra[e.Worker()]
	if b.N >= implicitOrder {
		operator := &g.operators[e.Worker()]
		operator.factor, operator.y = factor, y
		return min(bound, spectrum.Estimate(e, b.N, operator, mu, implicitTolerance))
	}
	// U·Y·Uᵀ takes the place of Y, which Complete sums again.
	work := b.Matrix(p.scratch.First)
	e.Multiply(work, 0, 1, y, factor.Dense, linalg.TransposeB)
	e.Multiply(y, 0, 1, factor.Dense, work, linalg.Plain)
	return spectrum.LowerBound(e, y, work, mu, bound, coarseTolerance)
}

func (g *productGauge[T]) certify(e *linalg.Engine[T], b *model.Block[T]) bool {
	if b.N < implicitOrder {
		return true
	}
	work := b.Matrix(g.probe.scratch.First)
	e.Copy(work.Data, b.Flat(g.probe.Point.Y))
	return e.Cholesky(work)
}

// productOperator is U·Y·Uᵀ.
type productOperator[T any] struct {
	factor  model.Factor[T]
	y       linalg.Matrix[T]
	scratch []T
}

// Apply implements linalg.Operator.
func (o *productOperator[T]) Apply(e *linalg.Engine[T], dst, x []T) {
	between := memory.Grow(&o.scratch, len(x))
	o.factor.MulVecT(e, dst, x)
	e.MulSymmetricVec(between, o.y, dst)
	o.factor.MulVec(e, dst, between)
}

package solver

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

const (
	// implicitOrder is the order from which Lanczos steps cost less than forming U·Y·Uᵀ.
	implicitOrder = 64
	// implicitTolerance is how closely they measure.
	implicitTolerance = 0.02
)

// productGauge measures the least eigenvalue of X·Y, which is that of U·Y·Uᵀ for X = UᵀU.
//
// For a large block it only estimates that, so Y needs a separate proof of definiteness.
type productGauge[T any] struct {
	*probe[T]
	operators []productOperator[T]
	// indefinite has a flag for each group of blocks.
	indefinite []bool
	certifyJob model.BlockJob[T]
}

func newProductGauge[T any](p *probe[T]) *productGauge[T] {
	g := &productGauge[T]{probe: p, operators: make([]productOperator[T], p.model.Engine.Threads()), indefinite: make([]bool, p.model.Groups())}
	g.certifyJob = g.certifyBlock
	return g
}

// least implements gauge.
func (g *productGauge[T]) least(e *linalg.Engine[T], b *model.Block[T], bound float64) float64 {
	factor, ok := b.Factor(e, b.Coordinates(g.point.X), b.Matrix(g.cross))
	if !ok {
		return math.Inf(-1)
	}
	factor.Dense.ClearLower()
	g.sumBlock(e, b, g.point, g.weights)
	y, spectrum := b.Matrix(g.point.Y), &g.spectra[e.Worker()]
	if b.N >= implicitOrder {
		operator := &g.operators[e.Worker()]
		operator.factor, operator.y = factor, y
		return min(bound, spectrum.lanczos.Least(e, b.N, operator, g.mu, implicitTolerance, hopeless))
	}
	work := b.Matrix(g.work)
	e.Multiply(work, 0, 1, y, factor.Dense, linalg.TransposeB)
	e.Multiply(y, 0, 1, factor.Dense, work, linalg.Plain)
	return spectrum.lowerBound(e, y, work, g.mu, bound, coarseTolerance)
}

// certify reports whether the large blocks of the probe's Y, which must be complete, are positive definite.
func (g *productGauge[T]) certify() bool {
	clear(g.indefinite)
	g.model.Each(g.certifyJob)
	return !slices.Contains(g.indefinite, true)
}

func (g *productGauge[T]) certifyBlock(e *linalg.Engine[T], b *model.Block[T]) {
	if work := b.Matrix(g.work); b.N >= implicitOrder {
		if e.Copy(work.Data, b.Flat(g.point.Y)); !e.Cholesky(work) {
			g.indefinite[b.Group] = true
		}
	}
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

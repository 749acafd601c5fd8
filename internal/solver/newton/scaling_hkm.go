package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// hkmScaling has D(S) = (X⁻¹·S + Sᵀ·X⁻¹)/2. Its state is S itself.
type hkmScaling[T any] struct{ *iterate[T] }

// prepare inverts one block of X.
func (h hkmScaling[T]) prepare(e *linalg.Engine[T], b *model.Block[T]) {
	inverse := b.Matrix(h.inverse)
	factor, ok := b.Factor(e, b.Coordinates(h.X), inverse)
	if !ok {
		h.failed[b.Group] = true
		return
	}
	factor.Invert(e, inverse, b.Matrix(h.work))
	b.Traces(e, b.Coordinates(h.inverseTraces), inverse)
}

func (hkmScaling[T]) enter(*linalg.Engine[T], *model.Block[T], linalg.Matrix[T]) {}

func (h hkmScaling[T]) add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T]) {
	dX.Multiply(e, b, state, beta, b.Matrix(h.Y))
}

func (h hkmScaling[T]) traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T]) {
	inverse, work := b.Matrix(h.inverse), b.Matrix(h.work)
	if b.OnlyDiagonalConstrained() {
		h.workspace(e).sampler.DiagonalTraces(e, b, dst, inverse, state)
		return
	}
	if 2*b.SampleFlops() < b.DivideFlops() {
		e.TransposeInto(work, state)
		h.workspace(e).sampler.Traces(e, b, dst, inverse, work, false)
		return
	}
	b.Divide(e, work, 0, 1, inverse, state)
	h.column(e, b, dst, work, h.workspace(e))
}

func (h hkmScaling[T]) subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T]) {
	b.Divide(e, dY, beta, -1, b.Matrix(h.inverse), state)
	e.Symmetrize(dY, 0.5)
}

func (h hkmScaling[T]) factors(b *model.Block[T]) (left, right linalg.Matrix[T]) {
	return b.Matrix(h.inverse), b.Matrix(h.Y)
}

func (hkmScaling[T]) column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T], w *workspace[T]) {
	b.ConstrainedTraces(e, dst, product, linalg.GrowMatrix(&w.slots, b.Vectors.Rows, b.N))
}

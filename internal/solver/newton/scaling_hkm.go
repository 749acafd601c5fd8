package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// hkmScaling has D(S) = (X⁻¹·S + Sᵀ·X⁻¹)/2. Its state is S itself.
type hkmScaling[T any] struct {
	point   *linearisation[T]
	factors *model.Factors[T]
}

func (h *hkmScaling[T]) prepare(e *linalg.Engine[T], b *model.Block[T]) bool {
	inverse := b.Matrix(h.point.inverse)
	factor, ok := h.factors.Factor(e, b, b.Coordinates(h.point.at.X), inverse)
	if ok {
		factor.Invert(e, inverse, b.Matrix(h.point.work))
	}
	return ok
}

func (*hkmScaling[T]) enter(*linalg.Engine[T], *model.Block[T], linalg.Matrix[T]) {}

func (h *hkmScaling[T]) add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T]) {
	dX.Multiply(e, b, state, beta, b.Matrix(h.point.at.Y))
}

func (h *hkmScaling[T]) traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T]) {
	inverse, work, sampler := b.Matrix(h.point.inverse), b.Matrix(h.point.work), &h.point.scratch(e).sampler
	switch {
	case b.OnlyDiagonalConstrained():
		sampler.DiagonalTraces(e, b, dst, inverse, state)
	case 2*b.SampleFlops() < b.DivideFlops():
		e.TransposeInto(work, state)
		sampler.Traces(e, b, dst, inverse, work, false)
	default:
		h.factors.Divide(e, b, work, 0, 1, inverse, state)
		h.Column(e, b, dst, work)
	}
}

func (h *hkmScaling[T]) subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T]) {
	h.factors.Divide(e, b, dY, beta, -1, b.Matrix(h.point.inverse), state)
	e.Symmetrize(dY, 0.5)
}

// Factors implements schur.BlockScaling.
func (h *hkmScaling[T]) Factors(b *model.Block[T]) (left, right linalg.Matrix[T]) {
	return b.Matrix(h.point.inverse), b.Matrix(h.point.at.Y)
}

// Column implements schur.BlockScaling.
func (h *hkmScaling[T]) Column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T]) {
	b.ConstrainedTraces(e, dst, product, linalg.GrowMatrix(&h.point.scratch(e).slots, b.Vectors.Rows, b.N))
}

// Arrays implements schur.BlockScaling.
func (h *hkmScaling[T]) Arrays() [][]T { return [][]T{h.point.inverse, h.point.at.Y} }

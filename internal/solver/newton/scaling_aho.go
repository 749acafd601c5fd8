package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// ahoScaling has D(S) solve the Lyapunov equation X·D + D·X = S + Sᵀ. With
// X = Q·Λ·Qᵀ its state is Ŝ = Qᵀ·S·Q, and Qᵀ·D·Q = (Ŝ + Ŝᵀ) ∘ [1/(λ_i + λ_j)].
type ahoScaling[T any] struct {
	*iterate[T]
	// All in the full layout.
	q, qTransposed, yq, weights []T
}

func newAHOScaling[T any](it *iterate[T]) *ahoScaling[T] {
	m := it.model
	return &ahoScaling[T]{it, m.NewFull(), m.NewFull(), m.NewFull(), m.NewFull()}
}

// prepare diagonalises and inverts one block of X.
func (a *ahoScaling[T]) prepare(e *linalg.Engine[T], b *model.Block[T]) {
	q, qT, weights, work := b.Matrix(a.q), b.Matrix(a.qTransposed), b.Matrix(a.weights), b.Matrix(a.work)
	values := memory.Grow(&a.workspace(e).slots, b.N)
	b.Expand(e, qT, b.Coordinates(a.X))
	if !e.Eigen(e, qT, values) || !e.Less(e.Zero, values[0]) {
		a.failed[b.Group] = true
		return
	}
	e.TransposeInto(q, qT)
	e.Multiply(b.Matrix(a.yq), 0, 1, b.Matrix(a.Y), q, linalg.Plain)
	for i, value := range values {
		e.Reciprocals(weights.Row(i), value, values)
		e.Scale(work.Row(i), e.Div(e.One, value), qT.Row(i))
	}
	inverse := b.Matrix(a.inverse)
	e.Multiply(inverse, 0, 1, q, work, linalg.UpperOnly)
	e.Mirror(inverse)
	b.Traces(e, b.Coordinates(a.inverseTraces), inverse)
}

func (a *ahoScaling[T]) enter(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T]) {
	work := b.Matrix(a.work)
	e.Multiply(work, 0, 1, state, b.Matrix(a.q), linalg.Plain)
	e.Multiply(state, 0, 1, b.Matrix(a.qTransposed), work, linalg.Plain)
}

func (a *ahoScaling[T]) add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T]) {
	work := b.Matrix(a.work)
	dX.Multiply(e, b, work, 0, b.Matrix(a.yq))
	e.Multiply(state, beta, 1, b.Matrix(a.qTransposed), work, linalg.Plain)
}

func (a *ahoScaling[T]) traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T]) {
	work := b.Matrix(a.work)
	e.TransposeInto(work, state)
	e.Axpy(work.Data, e.One, state.Data)
	a.project(e, b, dst, work, a.workspace(e))
}

func (a *ahoScaling[T]) subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T]) {
	work := b.Matrix(a.work)
	e.Symmetrize(state, 1)
	e.MulEach(state.Data, state.Data, b.Flat(a.weights))
	e.Multiply(work, 0, 1, b.Matrix(a.q), state, linalg.Plain)
	e.Multiply(dY, beta, -1, work, b.Matrix(a.qTransposed), linalg.UpperOnly)
	e.Mirror(dY)
}

func (a *ahoScaling[T]) factors(b *model.Block[T]) (left, right linalg.Matrix[T]) {
	return b.Matrix(a.q), b.Matrix(a.yq)
}

func (a *ahoScaling[T]) column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T], w *workspace[T]) {
	e.Symmetrize(product, 1)
	a.project(e, b, dst, product, w)
}

// project sets dst to the constrained traces of D(S), given Ŝ + Ŝᵀ, which it overwrites.
func (a *ahoScaling[T]) project(e *linalg.Engine[T], b *model.Block[T], dst []T, sum linalg.Matrix[T], w *workspace[T]) {
	q, half := b.Matrix(a.q), linalg.GrowMatrix(&w.square, b.N, b.N)
	e.MulEach(sum.Data, sum.Data, b.Flat(a.weights))
	e.Multiply(half, 0, 1, q, sum, linalg.Plain)
	if b.SampleFlops() < b.ProductFlops() {
		w.sampler.Traces(e, b, dst, half, q, true)
		return
	}
	e.Multiply(sum, 0, 1, half, b.Matrix(a.qTransposed), linalg.Plain)
	b.ConstrainedTraces(e, dst, sum, linalg.GrowMatrix(&w.slots, b.Vectors.Rows, b.N))
}

// projectFlops is the cost of project.
func projectFlops[T any](b *model.Block[T]) float64 {
	return b.ProductFlops() + min(b.SampleFlops(), b.ProductFlops())
}

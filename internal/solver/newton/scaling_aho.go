package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// ahoScaling has D(S) solve the Lyapunov equation X·D + D·X = S + Sᵀ. Its state is S in the basis Q of X's eigenvectors.
type ahoScaling[T any] struct {
	// hkm inverts X.
	hkm      *hkmScaling[T]
	point    *linearisation[T]
	lyapunov cone.Lyapunovs[T]
	// yq is Y·Q, in the full layout.
	yq []T
}

func (a *ahoScaling[T]) prepare(e *linalg.Engine[T], b *model.Block[T]) bool {
	l := a.lyapunov.Of(b.Component)
	values := memory.Grow(&a.point.scratch(e).slots, b.N)
	b.Expand(e, l.QTransposed, b.Coordinates(a.point.at.X))
	if !l.Factor(e, values) {
		return false
	}
	e.Multiply(b.Matrix(a.yq), 0, 1, b.Matrix(a.point.at.Y), l.Q, linalg.Plain)
	return a.hkm.prepare(e, b)
}

func (a *ahoScaling[T]) enter(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T]) {
	a.lyapunov.Of(b.Component).Rotate(e, state, b.Matrix(a.point.work))
}

func (a *ahoScaling[T]) add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T]) {
	work := b.Matrix(a.point.work)
	dX.Multiply(e, b, work, 0, b.Matrix(a.yq))
	e.Multiply(state, beta, 1, a.lyapunov.Of(b.Component).QTransposed, work, linalg.Plain)
}

func (a *ahoScaling[T]) traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T]) {
	work := b.Matrix(a.point.work)
	e.TransposeInto(work, state)
	e.Axpy(work.Data, e.One, state.Data)
	a.project(e, b, dst, work)
}

func (a *ahoScaling[T]) subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T]) {
	a.lyapunov.Of(b.Component).Solve(e, dY, beta, -1, state, b.Matrix(a.point.work))
}

// Factors implements schur.BlockScaling.
func (a *ahoScaling[T]) Factors(b *model.Block[T]) (left, right linalg.Matrix[T]) {
	return a.lyapunov.Of(b.Component).Q, b.Matrix(a.yq)
}

// Column implements schur.BlockScaling.
func (a *ahoScaling[T]) Column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T]) {
	e.Symmetrize(product, 1)
	a.project(e, b, dst, product)
}

// Arrays implements schur.BlockScaling.
func (a *ahoScaling[T]) Arrays() [][]T { return append(a.lyapunov.Arrays(), a.yq) }

// project sets dst to the constrained traces of D(S), given the state plus its transpose, which it overwrites.
func (a *ahoScaling[T]) project(e *linalg.Engine[T], b *model.Block[T], dst []T, sum linalg.Matrix[T]) {
	l, scratch := a.lyapunov.Of(b.Component), a.point.scratch(e)
	half := linalg.GrowMatrix(&scratch.square, b.N, b.N)
	l.HalfSolve(e, half, sum)
	if b.SampleFlops() < b.ProductFlops() {
		scratch.sampler.Traces(e, b, dst, half, l.Q, true)
		return
	}
	e.Multiply(sum, 0, 1, half, l.QTransposed, linalg.Plain)
	b.ConstrainedTraces(e, dst, sum, linalg.GrowMatrix(&scratch.slots, b.Vectors.Rows, b.N))
}

// projectFlops is the cost of project.
func projectFlops[T any](b *model.Block[T]) float64 {
	return b.ProductFlops() + min(b.SampleFlops(), b.ProductFlops())
}

// guessingScaling is HKM's, but for the dY that it ends with, which is AHO's.
type guessingScaling[T any] struct {
	*hkmScaling[T]
	lyapunov cone.Lyapunovs[T]
}

func (g guessingScaling[T]) subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T]) {
	g.lyapunov.Of(b.Component).SolveUnrotated(e, dY, beta, -1, state, b.Matrix(g.point.work))
}

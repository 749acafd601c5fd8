package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// scaling is what tells search directions apart: the map D that takes S to
// the symmetric dY with H(X·dY) = H(S). Always D(X·Y) = Y and D(I) = X⁻¹.
//
// It works on one block at a time, and holds S in a form of its own, the state.
type scaling[T any] interface {
	// enter turns S into a state.
	enter(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T])
	// add sets the state to that of dX·Y + beta·S.
	add(e *linalg.Engine[T], b *model.Block[T], state linalg.Matrix[T], beta float64, dX *model.Operand[T])
	// traces sets dst to the constrained traces of D(S).
	traces(e *linalg.Engine[T], b *model.Block[T], dst []T, state linalg.Matrix[T])
	// subtract sets dY to beta·dY − D(S). It overwrites the state.
	subtract(e *linalg.Engine[T], b *model.Block[T], dY linalg.Matrix[T], beta float64, state linalg.Matrix[T])

	// factors returns the A and B for which D(Pᵀ·Q·Y) depends on (P·A)ᵀ·(Q·B) alone.
	factors(b *model.Block[T]) (left, right linalg.Matrix[T])
	// column sets dst to the constrained traces of D(Pᵀ·Q·Y), given that product, which it overwrites.
	column(e *linalg.Engine[T], b *model.Block[T], dst []T, product linalg.Matrix[T], w *workspace[T])
}

// workspace is the scratch space of one thread.
type workspace[T any] struct {
	sampler model.Sampler[T]
	// square and slots serve a scaling; the others serve the assembly of the Schur matrix.
	square, slots                            []T
	left, right, product, traces, batch, out []T
}

// iterate is what every scaling knows of the point that it was factored at.
type iterate[T any] struct {
	model *model.Model[T]
	model.Point[T]
	// inverse is X⁻¹, and ratio the diagonal part of X⁻¹·Y.
	inverse, inverseTraces, ratio []T
	// work is scratch space in the full layout.
	work       []T
	workspaces []workspace[T]
	// failed has a flag for each group of blocks.
	failed []bool
}

func newIterate[T any](m *model.Model[T], work []T) *iterate[T] {
	return &iterate[T]{
		model: m, inverse: m.NewFull(), inverseTraces: m.NewCoordinates(), ratio: memory.Make[T](m.Diagonal),
		work: work, workspaces: make([]workspace[T], m.Engine.Threads()), failed: memory.Make[bool](m.Groups()),
	}
}

// moveTo takes up the diagonal part of a new point.
func (it *iterate[T]) moveTo(at model.Point[T]) {
	e, diagonal := it.model.Engine, it.inverse[:it.model.Diagonal]
	it.Point = at
	clear(it.failed)
	e.Reciprocals(diagonal, e.Zero, at.X)
	copy(it.inverseTraces, diagonal)
	e.MulEach(it.ratio, diagonal, at.Y)
}

func (it *iterate[T]) workspace(e *linalg.Engine[T]) *workspace[T] { return &it.workspaces[e.Worker()] }

package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// equations is the problem's data, packed and scaled. The weights multiply X and the F_i, and divide Y.
type equations[T any] struct {
	e *linalg.Engine[T]
	space
	packer[T]
	problem *sdlcp.ConicOf[T]
	scales  sdlcp.Scales
	// rows has F_1 to F_m, and columns is its transpose.
	rows, columns              linalg.Sparse[T]
	constant                   []T
	weights, reciprocalWeights []T
	gram                       *gram[T]
	// inner and solved have a number for each variable, and hold nothing from one call to the next.
	inner, solved []T
}

func newEquations[T any](p *Plan[T]) *equations[T] {
	e, length := p.model.Engine, p.space.length()
	q := &equations[T]{
		e: e, space: p.space, packer: newPacker(e), problem: p.problem, scales: p.model.Scales,
		constant: memory.Make[T](length), reciprocalWeights: memory.Make[T](length), inner: memory.Make[T](p.model.M), solved: memory.Make[T](p.model.M),
	}
	q.rows = q.packRows(e, q.space, p.problem.F[1:])
	q.weights = equilibrate(e, q.space, q.rows)
	e.Reciprocals(q.reciprocalWeights, e.Zero, q.weights)
	for k, at := range q.rows.Index {
		q.rows.Value[k] = e.Mul(q.rows.Value[k], q.weights[at])
	}
	q.columns = q.rows.Transposed(length)
	constant := q.packRows(e, q.space, p.problem.F[:1])
	e.ScatterAxpy(q.constant, constant.Index, e.One, constant.Value)
	e.MulEach(q.constant, q.constant, q.weights)
	q.gram = newGram(e, p.structure, q.rows, q.columns)
	return q
}

// fit sets an iterate's x and residual, from its V and X: G·x = (F_i•(F_0 + 2X − V) − c_i/σ).
func (q *equations[T]) fit(at *iterate[T], sigma T, work []T) {
	e := q.e
	e.Scale(at.residual, e.MinusOne, q.constant)
	e.Axpy(at.residual, e.MinusOne, at.x)
	copy(work, at.x)
	e.Axpy(work, e.MinusOne, at.v)
	e.Axpy(work, e.MinusOne, at.residual)
	e.SparseRowDots(at.variables, 0, q.rows, work)
	e.Axpy(at.variables, e.Div(e.MinusOne, sigma), q.problem.Cost)
	q.gram.solve(e, at.variables)
	e.SparseRowDots(at.residual, 1, q.columns, at.variables)
	at.size = e.Norm(at.residual)
}

// measure returns an iterate's quality, without the scaling.
func (q *equations[T]) measure(at *iterate[T], sigma T, work []T) sdlcp.Quality {
	e, p := q.e, q.problem
	e.MulEach(work, at.residual, q.reciprocalWeights)
	sums := sdlcp.Sums[T]{Primal: e.Add(p.Offset, e.Dot(p.Cost, at.variables)), PrimalResidual: e.Norm(work)}
	at.dual(e, work, sigma)
	e.SparseRowDots(q.inner, 0, q.rows, work)
	e.Axpy(q.inner, e.MinusOne, p.Cost)
	sums.Dual, sums.DualResidual = e.Add(p.Offset, e.Dot(q.constant, work)), e.Norm(q.inner)
	return sums.Quality(e, q.scales)
}

// shares returns the logarithms of the norms of the residual's two parts. That in the span of
// the F_i is the distance of Y/σ from its equations, and the rest that of X from its own.
func (q *equations[T]) shares(at *iterate[T]) (logPrimal, logDual float64) {
	e := q.e
	q.coefficients(at.residual)
	dual := e.Abs(e.Dot(q.inner, q.solved))
	return e.Log(e.Abs(e.Sub(e.Mul(at.size, at.size), dual))) / 2, e.Log(dual) / 2
}

// coefficients sets inner to the F_i•a, and solved to the x for which Σ x_i F_i is nearest to a.
func (q *equations[T]) coefficients(a []T) {
	q.e.SparseRowDots(q.inner, 0, q.rows, a)
	copy(q.solved, q.inner)
	q.gram.solve(q.e, q.solved)
}

// naturalPenalty returns the norm of the least Y that meets its equations over that of the least X, or 1 if either is zero.
func (q *equations[T]) naturalPenalty(work []T) T {
	// The least X counts as no less than this share of F_0, which may lie in the span of the F_i.
	const leastShare = 1e-3
	e := q.e
	q.coefficients(q.constant)
	copy(work, q.constant)
	e.SparseRowDots(work, -1, q.columns, q.solved)
	sizeX := e.Max(e.Norm(work), e.Mul(e.From(leastShare), e.Norm(q.constant)))
	copy(q.solved, q.problem.Cost)
	q.gram.solve(e, q.solved)
	sizeY := e.Sqrt(e.Abs(e.Dot(q.solved, q.problem.Cost)))
	if !e.Less(e.Zero, sizeX) || !e.Less(e.Zero, sizeY) {
		return e.One
	}
	return e.Div(sizeY, sizeX)
}

// scale packs and scales a point's matrices.
func (q *equations[T]) scale(x, y []T, p sdlcp.Point[T]) {
	q.packAll(q.e, q.space, x, p.X)
	q.e.MulEach(x, x, q.weights)
	q.packAll(q.e, q.space, y, p.Y)
	q.e.MulEach(y, y, q.reciprocalWeights)
}

// unscale undoes that, and overwrites y.
func (q *equations[T]) unscale(p sdlcp.Point[T], x, y []T) {
	q.e.MulEach(y, y, q.weights)
	q.unpackAll(q.e, q.space, p.Y, y)
	q.e.MulEach(y, x, q.reciprocalWeights)
	q.unpackAll(q.e, q.space, p.X, y)
}

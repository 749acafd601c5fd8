package newton

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// mostGeneralProducts bounds one Krylov solve, however dear the exact matrix is.
	mostGeneralProducts = 1000
	// A solve goes leakMargin beyond the accuracy. Its error moves the iterate out of F(θ), which the neighbourhood does not see.
	leakMargin = 1e-5
)

// generalIteration solves General's system without its matrix, which is dense in each large block.
//
// There V ↦ L⁻¹(H(X,V)) has its eigenvalues between 0 and 1 at every iterate. With their mean in its place the matrix is as
// sparse as the equations, and preconditions the true one as well as the map from X to Y is conditioned. For
// Y = X + Σ z_j·B_j + C, it is exact on all but a subspace of the dimension of z.
type generalIteration[T any] struct {
	system *General[T]
	// kappa makes the coefficients of X and of κ·Y alike.
	kappa  T
	krylov *krylov[T]
	// image is the dX, the traces of dY and the dz of a product.
	image       model.Point[T]
	solution, v []T
	applyJob    model.BlockJob[T]
}

func newGeneralIteration[T any](g *General[T]) *generalIteration[T] {
	m, k := g.model, len(g.model.RHS)
	it := &generalIteration[T]{
		system: g, kappa: m.Engine.Exp(logBalance(m)), krylov: newKrylov(m.Engine, k, generalCapacity),
		image: model.Point[T]{X: m.NewCoordinates(), Traces: m.NewCoordinates()}, solution: memory.Make[T](k),
	}
	it.applyJob = it.applyBlock
	return it
}

// logBalance returns the mean of log(‖Q_k‖/‖P_k‖), over the equations that have both.
func logBalance[T any](m *model.General[T]) float64 {
	e, sum, count := m.Engine, 0.0, 0.0
	for k := range m.RHS {
		_, p := m.P.Row(k)
		_, q := m.Q.Row(k)
		if ratio := e.Log(e.Norm(q)) - e.Log(e.Norm(p)); math.Abs(ratio) < math.Inf(1) {
			sum, count = sum+ratio, count+1
		}
	}
	return sum / max(1, count)
}

// setShares sets a block's, once its Lyapunov equation is factored.
func (it *generalIteration[T]) setShares(e *linalg.Engine[T], b *model.Block[T]) {
	// leastShare keeps the preconditioner regular when X or Y vanishes.
	const leastShare = 0.02
	g, shares := it.system, b.Coordinates(it.system.shares)
	if b.N < g.plan.first.exactBelow {
		for k := range shares {
			shares[k] = e.One
		}
		return
	}
	// The mean is that of the diagonal of Qᵀ·X·Q·Λ⁻¹, and the weights have 1/(2λ) on theirs.
	l, xq, mean := g.lyapunov.Of(b.Component), b.Matrix(g.xq), 0.0
	products, sums := b.Matrix(g.work), memory.Grow(&g.workspaces[e.Worker()].left, b.N)
	e.MulEach(products.Data, xq.Data, l.Q.Data)
	clear(sums)
	for i := range b.N {
		e.Axpy(sums, e.One, products.Row(i))
	}
	for i, sum := range sums {
		mean += 2 * e.Float(e.Mul(sum, l.Weights.At(i, i))) / float64(b.N)
	}
	e.Scale(shares, e.From(min(max(mean, leastShare), 1-leastShare)), b.Coordinates(g.model.Copies))
}

// solve replaces x with about M⁻¹·x, and reports whether that has the accuracy.
func (it *generalIteration[T]) solve(x []T, accuracy float64) bool {
	met := it.krylov.cut(it, it.solution, x, accuracy, int(min(it.system.plan.breakEven, mostGeneralProducts)))
	copy(x, it.solution)
	return met
}

func (it *generalIteration[T]) left(x []T) { it.system.solveMatrix(x) }
func (*generalIteration[T]) right([]T)     {}

func (it *generalIteration[T]) apply(dst, x []T) {
	g, image := it.system, &it.image
	m, e := g.model, g.model.Engine
	it.v, image.Variables = x[:m.CoordinateSize], x[m.CoordinateSize:]
	e.MulEach(image.X[:m.Diagonal], g.shares, it.v)
	m.Each(it.applyJob)
	e.Scale(image.Traces, e.Div(e.One, g.kappa), image.X)
	e.Axpy(image.Traces, e.Div(e.MinusOne, g.kappa), it.v)
	e.MulEach(image.Traces, image.Traces, m.Copies)
	clear(dst)
	m.Subtract(dst, *image)
	e.Scale(dst, e.MinusOne, dst)
}

func (it *generalIteration[T]) applyBlock(e *linalg.Engine[T], b *model.Block[T]) {
	g := it.system
	g.solveFor(e, b, b.Coordinates(it.image.X), b.Coordinates(it.v))
}

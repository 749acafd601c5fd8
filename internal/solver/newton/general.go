package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// General is the AHO system of a general SDLCP. In its Equations, Residuals.Dual
// is what P_k•dX + Q_k•dY + Σ B_kj·dz_j must be, and Residuals.Primal is ignored.
//
// With S = X + κ·Y and V = dX − κ·dY, the equation H(dX,Y) + H(X,dY) = R gives
//
//	dX = L⁻¹(κ·R + H(X,V)),  where L(A) = H(S,A).
//
// That eliminates one of the two matrices, whatever form the K equations
// have, and leaves a system of order K in V and dz. Unlike X, S stays well
// conditioned as a strictly complementary solution nears.
type General[T any] struct {
	model *model.General[T]
	at    model.Point[T]
	kappa T
	// In the full layout: X; S's eigenvectors as columns and as rows; X times the former; and 2/(λ_i + λ_j).
	x, q, qTransposed, xq, weights []T
	failed                         []bool
	matrix                         linalg.Matrix[T]
	pivots                         []int32
	rowScale                       []T
	workspaces                     []generalWorkspace[T]

	// The arguments of the block jobs, and their scratch space.
	direction                        Direction[T]
	equations                        Equations[T]
	unknowns, change, work           []T
	prepareJob, beginJob, advanceJob model.BlockJob[T]
}

// NewGeneral returns the system for a model. It overwrites work, in the full layout, in every call.
func NewGeneral[T any](m *model.General[T], work []T) *General[T] {
	k := len(m.RHS)
	g := &General[T]{
		model: m, x: m.NewFull(), q: m.NewFull(), qTransposed: m.NewFull(), xq: m.NewFull(), weights: m.NewFull(),
		failed: make([]bool, m.Groups()), matrix: linalg.NewMatrix[T](k, k), pivots: memory.Make[int32](k), rowScale: memory.Make[T](k),
		workspaces: make([]generalWorkspace[T], m.Engine.Threads()), unknowns: memory.Make[T](k), change: m.NewCoordinates(), work: work,
	}
	g.prepareJob, g.beginJob, g.advanceJob = g.prepareBlock, g.beginBlock, g.advanceBlock
	return g
}

// Costs estimates how long the operations take.
func (g *General[T]) Costs() Costs {
	k := float64(len(g.model.RHS))
	return Costs{Factor: 2 * k * k * k, Solve: 4 * model.StreamFlops * k * k}
}

// Factor implements System.
func (g *General[T]) Factor(at model.Point[T]) bool {
	m, e := g.model, g.model.Engine
	g.at, g.kappa = at, e.Div(e.Dot(m.Identity, at.X), e.Dot(m.Identity, at.Traces))
	// The diagonal part has weights 1/s, and xq = x/s.
	inverse := g.weights[:m.Diagonal]
	copy(inverse, at.X)
	e.Axpy(inverse, g.kappa, at.Y)
	e.Reciprocals(inverse, e.Zero, inverse)
	e.MulEach(g.xq[:m.Diagonal], at.X, inverse)
	clear(g.failed)
	if m.Each(g.prepareJob); slices.Contains(g.failed, true) {
		return false
	}
	e.Parallel((len(m.RHS)+rowsPerTask-1)/rowsPerTask, g)
	return e.LU(g.matrix, g.pivots)
}

func (g *General[T]) prepareBlock(e *linalg.Engine[T], b *model.Block[T]) {
	x, qT, weights := b.Matrix(g.x), b.Matrix(g.qTransposed), b.Matrix(g.weights)
	values := memory.Grow(&g.workspaces[e.Worker()].left, b.N)
	b.Expand(e, x, b.Coordinates(g.at.X))
	qT.CopyFrom(x)
	if e.Axpy(qT.Data, g.kappa, b.Flat(g.at.Y)); !e.Eigen(e, qT, values) || !e.Less(e.Zero, values[0]) {
		g.failed[b.Group] = true
		return
	}
	e.TransposeInto(b.Matrix(g.q), qT)
	e.Multiply(b.Matrix(g.xq), 0, 1, x, b.Matrix(g.q), linalg.Plain)
	e.Scale(values, e.From(0.5), values)
	for i, value := range values {
		e.Reciprocals(weights.Row(i), value, values)
	}
}

// Solve implements System.
func (g *General[T]) Solve(d Direction[T], equations Equations[T]) {
	m, e := g.model, g.model.Engine
	g.direction, g.equations = d, equations
	// First the direction with V = 0 and dz = 0.
	clear(d.Variables)
	clear(d.X)
	clear(d.Y)
	clear(g.unknowns)
	target := g.change[:m.Diagonal]
	e.MulEach(target, g.at.X, g.at.Y)
	e.Scale(target, equations.Product, target)
	if e.Axpy(target, equations.Identity, m.Identity); equations.HasCross {
		e.Axpy(target, e.MinusOne, equations.Cross)
	}
	e.MulEach(target, target, g.weights)
	e.Scale(target, g.kappa, target)
	g.advance(g.beginJob)

	var before T
	for pass := 0; pass <= refinements; pass++ {
		clear(g.unknowns)
		copy(g.unknowns, equations.Residuals.Dual)
		m.Subtract(g.unknowns, d.Point)
		excess := e.Norm(g.unknowns)
		if pass > 0 && !e.Less(equations.Slack, excess) || pass > 1 && !e.Less(e.Add(excess, excess), before) {
			return
		}
		before = excess
		e.MulEach(g.unknowns, g.unknowns, g.rowScale)
		e.SolveLU(g.matrix, g.pivots, g.unknowns)
		e.Axpy(d.Variables, e.One, g.unknowns[m.CoordinateSize:])
		e.MulEach(g.change[:m.Diagonal], g.xq, g.unknowns)
		g.advance(g.advanceJob)
	}
}

// advance adds a change to dX, and (change − V)/κ to dY. The diagonal part of the change is given, and the job does the blocks.
func (g *General[T]) advance(job model.BlockJob[T]) {
	m, e, d := g.model, g.model.Engine, g.direction
	change := g.change[:m.Diagonal]
	e.Axpy(d.X[:m.Diagonal], e.One, change)
	e.Axpy(change, e.MinusOne, g.unknowns)
	e.Axpy(d.Y[:m.Diagonal], e.Div(e.One, g.kappa), change)
	copy(d.Traces[:m.Diagonal], d.Y)
	m.Each(job)
}

func (g *General[T]) beginBlock(e *linalg.Engine[T], b *model.Block[T]) {
	target, beta := b.Matrix(g.equations.Cross), 0.0
	if g.equations.HasCross {
		beta = -1
	}
	e.Scale(b.Flat(g.work), g.equations.Product, b.Flat(g.at.Y))
	e.Multiply(target, beta, 1, b.Matrix(g.x), b.Matrix(g.work), linalg.Plain)
	for i := range b.N {
		target.Set(i, i, e.Add(target.At(i, i), g.equations.Identity))
	}
	e.Scale(target.Data, g.kappa, target.Data)
	g.addSolution(e, b, target)
}

func (g *General[T]) advanceBlock(e *linalg.Engine[T], b *model.Block[T]) {
	v, target := b.Matrix(g.work), b.Matrix(g.equations.Cross)
	b.Expand(e, v, b.Coordinates(g.unknowns))
	e.Axpy(b.Flat(g.direction.Y), e.Div(e.MinusOne, g.kappa), v.Data)
	e.Multiply(target, 0, 1, b.Matrix(g.x), v, linalg.Plain)
	g.addSolution(e, b, target)
}

// addSolution adds L⁻¹ of the symmetric part of a, which it overwrites, to dX, and that over κ to dY.
func (g *General[T]) addSolution(e *linalg.Engine[T], b *model.Block[T], a linalg.Matrix[T]) {
	d, q, qT, work := g.direction, b.Matrix(g.q), b.Matrix(g.qTransposed), b.Matrix(g.work)
	e.Multiply(work, 0, 1, a, q, linalg.Plain)
	e.Multiply(a, 0, 1, qT, work, linalg.Plain)
	e.MulEach(a.Data, a.Data, b.Flat(g.weights))
	e.Multiply(work, 0, 1, a, qT, linalg.Plain)
	e.Multiply(a, 0, 1, q, work, linalg.Plain)
	e.Symmetrize(a, 0.5)
	change := b.Coordinates(g.change)
	for k, at := range b.Positions {
		change[k] = a.At(int(at.Row), int(at.Col))
	}
	e.Axpy(b.Coordinates(d.X), e.One, change)
	e.Axpy(b.Flat(d.Y), e.Div(e.One, g.kappa), a.Data)
	b.Traces(e, b.Coordinates(d.Traces), b.Matrix(d.Y))
	d.Operand.Load(e, b)
}

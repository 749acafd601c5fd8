package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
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
	model    *model.General[T]
	at       model.Point[T]
	kappa    T
	lyapunov cone.Lyapunovs[T]
	// In the full layout: X, and X times S's eigenvectors. The latter's diagonal part is x/s, and inverse is 1/s there.
	x, xq, inverse []T
	failed         []bool
	matrix         generalMatrix[T]
	rowScale       []T
	workspaces     []generalWorkspace[T]

	// The arguments of the block jobs, and their scratch space.
	direction                        Direction[T]
	equations                        Equations[T]
	unknowns, change, work           []T
	prepareJob, beginJob, advanceJob model.BlockJob[T]
}

// NewGeneral returns the system for a model. It overwrites work, in the full layout, in every call.
func NewGeneral[T any](m *model.General[T], plan GeneralPlan, work []T) *General[T] {
	k := len(m.RHS)
	g := &General[T]{
		model: m, x: m.NewFull(), xq: m.NewFull(), inverse: memory.Make[T](m.Diagonal), lyapunov: cone.NewLyapunovs[T](m.Layout),
		failed: make([]bool, m.Groups()), matrix: newGeneralMatrix(m.Engine, k, plan), rowScale: memory.Make[T](k),
		workspaces: make([]generalWorkspace[T], m.Engine.Threads()), unknowns: memory.Make[T](k), change: m.NewCoordinates(), work: work,
	}
	g.prepareJob, g.beginJob, g.advanceJob = g.prepareBlock, g.beginBlock, g.advanceBlock
	return g
}

// Factor implements System.
func (g *General[T]) Factor(at model.Point[T]) bool {
	m, e := g.model, g.model.Engine
	g.at, g.kappa = at, e.Div(e.Dot(m.Identity, at.X), e.Dot(m.Identity, at.Traces))
	inverse := g.inverse
	copy(inverse, at.X)
	e.Axpy(inverse, g.kappa, at.Y)
	e.Reciprocals(inverse, e.Zero, inverse)
	e.MulEach(g.xq[:m.Diagonal], at.X, inverse)
	clear(g.failed)
	m.Each(g.prepareJob)
	if slices.Contains(g.failed, true) {
		return false
	}
	e.Parallel((len(m.RHS)+equationsPerTask-1)/equationsPerTask, g)
	return g.matrix.factor()
}

func (g *General[T]) prepareBlock(e *linalg.Engine[T], b *model.Block[T]) {
	x, l := b.Matrix(g.x), g.lyapunov.Of(b.Component)
	b.Expand(e, x, b.Coordinates(g.at.X))
	l.QTransposed.CopyFrom(x)
	e.Axpy(l.QTransposed.Data, g.kappa, b.Flat(g.at.Y))
	if !l.Factor(e, memory.Grow(&g.workspaces[e.Worker()].left, b.N)) {
		g.failed[b.Group] = true
		return
	}
	e.Multiply(b.Matrix(g.xq), 0, 1, x, l.Q, linalg.Plain)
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
	e.Axpy(target, equations.Identity, m.Identity)
	if equations.HasCross {
		e.Axpy(target, e.MinusOne, equations.Cross)
	}
	e.MulEach(target, target, g.inverse)
	e.Scale(target, g.kappa, target)
	g.advance(g.beginJob)
	// Then the V and dz that meet the equations.
	g.misfit()
	g.correct(0)
	refine(e, g, equations.Slack)
}

func (g *General[T]) misfit() T {
	clear(g.unknowns)
	copy(g.unknowns, g.equations.Residuals.Dual)
	g.model.Subtract(g.unknowns, g.direction.Point)
	return g.model.Engine.Norm(g.unknowns)
}

func (g *General[T]) correct(int) {
	m, e := g.model, g.model.Engine
	e.MulEach(g.unknowns, g.unknowns, g.rowScale)
	g.matrix.solve(g.unknowns)
	e.Axpy(g.direction.Variables, e.One, g.unknowns[m.CoordinateSize:])
	e.MulEach(g.change[:m.Diagonal], g.xq, g.unknowns)
	g.advance(g.advanceJob)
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
	d, l, work := g.direction, g.lyapunov.Of(b.Component), b.Matrix(g.work)
	l.Rotate(e, a, work)
	l.Solve(e, a, 0, 1, a, work)
	change := b.Coordinates(g.change)
	for k, at := range b.Positions {
		change[k] = a.At(int(at.Row), int(at.Col))
	}
	e.Axpy(b.Coordinates(d.X), e.One, change)
	e.Axpy(b.Flat(d.Y), e.Div(e.One, g.kappa), a.Data)
	b.Traces(e, b.Coordinates(d.Traces), b.Matrix(d.Y))
	d.Operand.Load(e, b)
}

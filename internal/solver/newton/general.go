package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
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
	// linearised only forms the remainders of a series.
	linearised[T]
	model    *model.General[T]
	at       model.Point[T]
	kappa    T
	lyapunov cone.Lyapunovs[T]
	// In the full layout: X, and X times S's eigenvectors. inverse is 1/s in the diagonal part.
	x, xq, inverse []T
	// shares multiplies the coordinates of each row of the matrix. It is x/s in the diagonal part. For a preconditioner
	// it covers the blocks too: with 1 in those that are exact, and with X's mean share of S in the others.
	shares []T
	plan   GeneralPlan
	// iteration is nil while the matrix is exact.
	iteration  *generalIteration[T]
	failed     []bool
	matrix     generalMatrix[T]
	rowScale   []T
	workspaces []generalWorkspace[T]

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
		linearised: productCones(m.Model), model: m, x: m.NewFull(), xq: m.NewFull(), inverse: memory.Make[T](m.Diagonal), lyapunov: cone.NewLyapunovs[T](m.Layout),
		plan: plan, failed: make([]bool, m.Groups()), rowScale: memory.Make[T](k),
		workspaces: make([]generalWorkspace[T], m.Engine.Threads()), unknowns: memory.Make[T](k), change: m.NewCoordinates(), work: work,
	}
	g.prepareJob, g.beginJob, g.advanceJob = g.prepareBlock, g.beginBlock, g.advanceBlock
	g.use(plan.first)
	return g
}

func (g *General[T]) use(plan matrixPlan) {
	m := g.model
	g.matrix, g.shares, g.iteration = newGeneralMatrix(m.Engine, len(m.RHS), plan), memory.Make[T](m.Diagonal), nil
	for i := range g.workspaces {
		g.workspaces[i].exactBelow = plan.exactBelow
	}
	if plan.exactBelow != allExact {
		g.shares, g.iteration = m.NewCoordinates(), newGeneralIteration(g)
	}
}

// turnExact reports whether there was room for the exact matrix.
func (g *General[T]) turnExact() bool {
	if !g.plan.affords(g.plan.exact.size) {
		return false
	}
	g.use(g.plan.exact)
	return true
}

// Factor implements System.
func (g *General[T]) Factor(at model.Point[T]) bool {
	m, e := g.model, g.model.Engine
	g.at, g.kappa = at, e.Div(e.Dot(m.Identity, at.X), e.Dot(m.Identity, at.Traces))
	if g.iteration != nil && float64(g.iteration.krylov.products) > g.plan.breakEven {
		g.turnExact()
	}
	if g.iteration != nil {
		g.kappa = g.iteration.kappa
		g.iteration.krylov.reset()
	}
	inverse := g.inverse
	copy(inverse, at.X)
	e.Axpy(inverse, g.kappa, at.Y)
	e.Reciprocals(inverse, e.Zero, inverse)
	clear(g.failed)
	m.Each(g.prepareJob)
	return !slices.Contains(g.failed, true) && g.factorMatrix()
}

func (g *General[T]) factorMatrix() bool {
	m, e := g.model, g.model.Engine
	e.MulEach(g.shares[:m.Diagonal], g.at.X, g.inverse)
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
	if g.iteration != nil {
		g.iteration.setShares(e, b)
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

// Keep saves or restores whether the matrix has turned exact.
func (g *General[T]) Keep(t *state.Tape) {
	exact := g.iteration == nil
	t.Bools(&exact)
	if exact && g.iteration != nil {
		g.turnExact()
	}
}

// Leak implements System. Unlike AHO's, the preconditioner is too far from the system to close the linear equations.
func (g *General[T]) Leak() float64 {
	if g.iteration == nil {
		return 0
	}
	return g.equations.accuracy()
}

func (g *General[T]) misfit() T {
	clear(g.unknowns)
	copy(g.unknowns, g.equations.Residuals.Dual)
	g.model.Subtract(g.unknowns, g.direction.Point)
	return g.model.Engine.Norm(g.unknowns)
}

func (g *General[T]) correct(int) {
	m, e := g.model, g.model.Engine
	if g.iteration != nil && !g.iteration.solve(g.unknowns, leakMargin*g.equations.accuracy()) && g.turnExact() {
		g.factorMatrix()
		g.misfit()
	}
	if g.iteration == nil {
		g.solveMatrix(g.unknowns)
	}
	e.Axpy(g.direction.Variables, e.One, g.unknowns[m.CoordinateSize:])
	e.MulEach(g.change[:m.Diagonal], g.shares, g.unknowns)
	g.advance(g.advanceJob)
}

func (g *General[T]) solveMatrix(x []T) {
	g.model.Engine.MulEach(x, x, g.rowScale)
	g.matrix.solve(x)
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
	target, work, beta := b.Matrix(g.equations.Cross), b.Matrix(g.work), 0.0
	if g.equations.HasCross {
		beta = -1
	}
	if e.Less(e.Zero, e.Abs(g.equations.Product)) || beta == 0 {
		e.Scale(work.Data, g.equations.Product, b.Flat(g.at.Y))
		e.Multiply(target, beta, 1, b.Matrix(g.x), work, linalg.Plain)
	} else {
		e.Scale(target.Data, e.MinusOne, target.Data)
	}
	for i := range b.N {
		target.Set(i, i, e.Add(target.At(i, i), g.equations.Identity))
	}
	e.Scale(target.Data, g.kappa, target.Data)
	g.lyapunov.Of(b.Component).SolveUnrotated(e, target, 0, 1, target, work)
	pack(b, b.Coordinates(g.change), target)
	g.addChange(e, b)
}

func (g *General[T]) advanceBlock(e *linalg.Engine[T], b *model.Block[T]) {
	g.solveFor(e, b, b.Coordinates(g.change), b.Coordinates(g.unknowns))
	v := b.Matrix(g.work)
	b.Expand(e, v, b.Coordinates(g.unknowns))
	e.Axpy(b.Flat(g.direction.Y), e.Div(e.MinusOne, g.kappa), v.Data)
	g.addChange(e, b)
}

// solveFor sets dst to the coordinates of L⁻¹(H(X,V)), and the block of the equations' Cross to that matrix.
func (g *General[T]) solveFor(e *linalg.Engine[T], b *model.Block[T], dst, v []T) {
	l, a, work := g.lyapunov.Of(b.Component), b.Matrix(g.equations.Cross), b.Matrix(g.work)
	b.Expand(e, a, v)
	e.Multiply(work, 0, 1, a, b.Matrix(g.xq), linalg.Plain)
	e.Multiply(a, 0, 1, l.QTransposed, work, linalg.Plain)
	l.Solve(e, a, 0, 1, a, work)
	pack(b, dst, a)
}

// pack sets the coordinates of a block, which are its upper triangle, row by row.
func pack[T any](b *model.Block[T], coordinates []T, a linalg.Matrix[T]) {
	for i := range b.N {
		coordinates = coordinates[copy(coordinates, a.Row(i)[i:]):]
	}
}

// addChange adds the change to dX, and its matrix, which is in Cross, over κ to dY.
func (g *General[T]) addChange(e *linalg.Engine[T], b *model.Block[T]) {
	d := g.direction
	e.Axpy(b.Coordinates(d.X), e.One, b.Coordinates(g.change))
	e.Axpy(b.Flat(d.Y), e.Div(e.One, g.kappa), b.Flat(g.equations.Cross))
	b.Traces(e, b.Coordinates(d.Traces), b.Matrix(d.Y))
	d.Operand.Load(e, b)
}

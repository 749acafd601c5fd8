package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// depth is how many steps the mixer remembers.
	depth = 20
	// relaxation times the residual that the mixing leaves is added to V. Below 2, the plain iteration still converges.
	relaxation = 1.5
	// The least-squares problem is regularised by ridge times each change's square, and by damping times the residual's.
	// The latter keeps the weights below 1/√damping where the residual hardly changes.
	ridge, damping = 1e-10, 1e-4
)

// mixer is Anderson's acceleration of the iteration v ← v + r(v). Among the
// combinations of the last steps it takes the one whose residual is least, were r linear.
type mixer[T any] struct {
	// changes has the differences of successive residuals as rows, and moves those of v + relaxation·r.
	changes, moves linalg.Matrix[T]
	// count is the number of rows in use, and next the one to be overwritten.
	count, next int
	// gram has the products of the changes with one another, and dots those with the last residual.
	gram, work    linalg.Matrix[T]
	dots, weights []T
}

func newMixer[T any](length int) *mixer[T] {
	return &mixer[T]{
		changes: linalg.NewMatrix[T](depth, length), moves: linalg.NewMatrix[T](depth, length),
		gram: linalg.NewMatrix[T](depth, depth), work: linalg.NewMatrix[T](depth, depth),
		dots: memory.Make[T](depth), weights: memory.Make[T](depth),
	}
}

func (m *mixer[T]) forget() { m.count, m.next = 0, 0 }

// remember takes the step from one point to the next.
func (m *mixer[T]) remember(e *linalg.Engine[T], from, to *iterate[T]) {
	k := m.next
	m.count, m.next = max(m.count, k+1), (k+1)%depth
	change, move := m.changes.Row(k), m.moves.Row(k)
	copy(change, to.residual)
	e.Axpy(change, e.MinusOne, from.residual)
	copy(move, to.v)
	e.Axpy(move, e.MinusOne, from.v)
	e.Axpy(move, e.From(relaxation), change)
	// A change's product with the new one is the difference of those with the two residuals.
	before := m.weights[:m.count]
	copy(before, m.dots)
	m.aim(e, to)
	for j := range m.count {
		product := e.Sub(m.dots[j], before[j])
		m.gram.Set(j, k, product)
		m.gram.Set(k, j, product)
	}
	m.gram.Set(k, k, e.Dot(change, change))
}

// aim takes up a residual that replaces the last one.
func (m *mixer[T]) aim(e *linalg.Engine[T], at *iterate[T]) {
	e.MulVec(m.dots, 0, 1, m.changes.RowRange(0, m.count), at.residual)
}

// extrapolate sets v to the point after the last one, and reports whether that is other than the plain step.
func (m *mixer[T]) extrapolate(e *linalg.Engine[T], v []T, last *iterate[T]) bool {
	copy(v, last.v)
	if m.count == 0 {
		e.Axpy(v, e.One, last.residual)
		return false
	}
	e.Axpy(v, e.From(relaxation), last.residual)
	system, weights := m.work.Slice(0, m.count, 0, m.count), m.weights[:m.count]
	system.CopyFrom(m.gram.Slice(0, m.count, 0, m.count))
	floor := e.Mul(e.From(damping), e.Mul(last.size, last.size))
	for j := range m.count {
		system.Set(j, j, e.Add(floor, e.Mul(e.From(1+ridge), system.At(j, j))))
	}
	if !e.Cholesky(system) {
		m.forget()
		return false
	}
	copy(weights, m.dots)
	e.SolveCholesky(system, weights)
	e.MulVecT(v, 1, -1, m.moves.RowRange(0, m.count), weights)
	return true
}

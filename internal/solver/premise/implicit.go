package premise

import (
	"fmt"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// singularPivot is the pivot, among equations of norm 1, below which they count as dependent.
const singularPivot = 1e-11

// implicitAllowance is wider than the explicit form's, because solving for V magnifies the rounding in the data.
const implicitAllowance = 10 * allowance

// cayley is a group's equations in U = X + Y and V = X − Y: [(P − Q) 2B]·(V, z) = −(P + Q)·U.
// A maximal monotone subspace gives (V, z) as a function of U, with ‖V‖ ≤ ‖U‖, since 4·X•Y = ‖U‖² − ‖V‖².
type cayley struct {
	*checker
	group
	left, right linalg.Matrix[float64]
	// The equations are in X/balance and Y·balance, which have the same product and columns of like size, and in z/balance.
	balance []float64
}

func (c *checker) checkImplicit(g group) error {
	e, size, n := c.e, len(g.equations), len(g.entries)
	t := cayley{checker: c, group: g, balance: memory.Grow(&c.scratch[2], size)}
	t.findBalance()
	if size > denseOrder && t.holdsByPenalty() {
		return nil
	}
	if err := c.admit(size * (size + n)); err != nil {
		return err
	}
	t.left, t.right = linalg.GrowMatrix(&c.scratch[0], size, size), linalg.GrowMatrix(&c.scratch[1], size, n)
	t.form()
	pivots := make([]int32, size)
	regular := e.LU(t.left, pivots)
	for i := 0; regular && i < size; i++ {
		regular = math.Abs(t.left.At(i, i)) > singularPivot
	}
	if !regular {
		return t.explainSingular()
	}
	e.ExchangeRows(t.right, pivots)
	e.SolveTriangular(t.left, linalg.UnitLower, t.right)
	e.SolveTriangular(t.left, linalg.Upper, t.right)

	// Now (V, z) = −right·U.
	contraction, gap := t.right.RowRange(0, n), t.left.Slice(0, n, 0, n)
	formGap := func() {
		e.Multiply(gap, 0, -1, contraction, contraction, linalg.TransposeA|linalg.UpperOnly)
		for i := range n {
			gap.Set(i, i, gap.At(i, i)+1+implicitAllowance)
		}
	}
	formGap()
	if e.Cholesky(gap) {
		return nil
	}
	values, v := make([]float64, n), make([]float64, size)
	formGap()
	if !e.Eigen(e, gap, values) || values[0] >= 0 {
		return nil
	}
	e.MulVec(v, 0, -1, t.right, gap.Row(0))
	return t.direction(gap.Row(0), v)
}

// direction returns the error for a U, and a V followed by z.
func (t cayley) direction(u, v []float64) error {
	n := len(t.entries)
	x, y := make([]float64, n), make([]float64, n)
	for j := range n {
		x[j], y[j] = (u[j]+v[j])/2*t.balance[j], (u[j]-v[j])/2/t.balance[j]
	}
	t.e.MulEach(v, v, t.balance)
	return t.notMonotone(t.group, x, y, v[n:])
}

// unknownKind says what a coefficient multiplies.
type unknownKind int

const (
	inX unknownKind = iota
	inY
	inZ
)

// visit calls f for each entry of equation k.
func (t cayley) visit(k int32, f func(column int32, kind unknownKind, value float64)) {
	for kind, entries := range [...]sdlcp.Sparse{inX: t.problem.P[k], inY: t.problem.Q[k]} {
		for _, entry := range entries {
			f(t.local[t.number(&entry)], unknownKind(kind), entry.Value*weight(entry))
		}
	}
	for _, entry := range t.problem.B[k] {
		f(t.local[len(t.positions)+int(entry.Col)], inZ, entry.Value)
	}
}

func (t cayley) findBalance() {
	ofX, ofY := t.balance, memory.Grow(&t.scratch[3], len(t.balance))
	clear(ofX)
	clear(ofY)
	for _, k := range t.equations {
		t.visit(k, func(j int32, kind unknownKind, value float64) {
			if kind == inY {
				ofY[j] = max(ofY[j], math.Abs(value))
			} else {
				ofX[j] = max(ofX[j], math.Abs(value))
			}
		})
	}
	for j := range t.balance {
		switch {
		case j >= len(t.entries):
			t.balance[j] = 1 / ofX[j]
		case ofX[j] > 0 && ofY[j] > 0:
			t.balance[j] = math.Sqrt(ofY[j] / ofX[j])
		default:
			t.balance[j] = 1
		}
	}
}

// form sets left to [(P − Q) 2B] and right to P + Q, balanced, with each equation scaled to norm 1.
func (t cayley) form() {
	t.left.Clear()
	t.right.Clear()
	for i, k := range t.equations {
		left, right := t.left.Row(i), t.right.Row(i)
		t.visit(k, func(j int32, kind unknownKind, value float64) {
			switch kind {
			case inZ:
				left[j] = 2 * value * t.balance[j]
			case inX:
				left[j], right[j] = value*t.balance[j], value*t.balance[j]
			case inY:
				left[j], right[j] = left[j]-value/t.balance[j], right[j]+value/t.balance[j]
			}
		})
		scale := 1 / math.Hypot(t.e.Norm(left), t.e.Norm(right))
		t.e.Scale(left, scale, left)
		t.e.Scale(right, scale, right)
	}
}

// explainSingular finds why U does not determine V and z.
func (t cayley) explainSingular() error {
	// An eigenvalue of a Gram matrix is the square of a singular value, so rounding hides any below this.
	const singularSquare = 1e-13
	e, size, n := t.e, len(t.equations), len(t.entries)
	gram, values := linalg.NewMatrix[float64](size, size), make([]float64, size)
	t.form()
	e.Multiply(gram, 0, 1, t.left, t.left, linalg.TransposeB)
	e.Multiply(gram, 1, 1, t.right, t.right, linalg.TransposeB)
	if e.Eigen(e, gram, values) && values[0] < singularSquare {
		return &Error{Cause: fmt.Sprintf("the equations have a rank defect: equation %d is a combination of others", t.equations[e.Pivot(gram.Row(0))]+1)}
	}
	e.Multiply(gram, 0, 1, t.left, t.left, linalg.TransposeA)
	if !e.Eigen(e, gram, values) {
		return nil
	}
	if null := gram.Row(0); e.Dot(null[:n], null) < singularSquare {
		return &Error{Cause: fmt.Sprintf("the equations have a rank defect: the column of %s is a combination of others", t.name(t.free[e.Pivot(null[n:])]))}
	}
	return t.direction(make([]float64, n), gram.Row(0))
}

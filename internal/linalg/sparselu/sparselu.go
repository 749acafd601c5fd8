// Package sparselu is the LU factorisation of a sparse square matrix, row by row, with pivots chosen among the columns.
//
// Whichever they are, the factors fit in the pattern of the Cholesky factor of A·Aᵀ. So
// an order of the rows that suits that matrix bounds the fill before any number is known.
package sparselu

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// scalarCost is how many flops of a dense product take as long as one multiplication and addition here.
const scalarCost = 200

// Plan is an order of the rows, with bounds on what it costs.
type Plan struct {
	order []int32
	// Entries bounds those of both factors.
	Entries int64
	// FactorFlops and SolveFlops estimate times, in flops of a dense product.
	FactorFlops, SolveFlops float64
}

// NewPlan plans for a pattern. It calls poll often, which may panic.
func NewPlan(pattern linalg.Sparse[struct{}], poll func()) *Plan {
	n := pattern.Rows()
	s := supernodal.Analyze(n, pattern.Transposed(n), poll)
	p := &Plan{order: s.Order}
	for row := range n {
		cols, _ := s.Row(row)
		p.Entries += 2 * int64(len(cols))
		p.FactorFlops += scalarCost * float64(len(cols)) * float64(len(cols))
	}
	p.SolveFlops = scalarCost * float64(p.Entries)
	return p
}

// unpivoted is the step of a column that has been no pivot.
const unpivoted = -1

// Factors holds row order[k] of A as (u_k − Σ_{j<k} lower[k][j]·u_j)/inverses[k], where u_k is 1 in column pivots[k] and else −upper[k].
type Factors[T any] struct {
	e            *linalg.Engine[T]
	order        []int32
	lower, upper linalg.Sparse[T]
	inverses     []T
	// pivots has the column of each step, and stepOf is its inverse.
	pivots, stepOf []int32
	// row is zero between steps, and seen false. steps and open list what the present row reaches.
	row, solved []T
	seen        []bool
	steps, open []int32
}

// New allocates all but the factors' entries, which grow as they are needed.
func New[T any](e *linalg.Engine[T], p *Plan) *Factors[T] {
	n := len(p.order)
	return &Factors[T]{
		e: e, order: p.order, lower: linalg.NewSparse[T](n, n), upper: linalg.NewSparse[T](n, n), inverses: memory.Make[T](n),
		pivots: memory.Make[int32](n), stepOf: memory.Make[int32](n), row: memory.Make[T](n), solved: memory.Make[T](n), seen: memory.Make[bool](n),
	}
}

// Factor reports whether a matrix of the plan's pattern is regular.
func (f *Factors[T]) Factor(a linalg.Sparse[T]) bool {
	for _, factor := range [...]*linalg.Sparse[T]{&f.lower, &f.upper} {
		factor.Start, factor.Index, factor.Value = factor.Start[:1], factor.Index[:0], factor.Value[:0]
	}
	for col := range f.stepOf {
		f.stepOf[col] = unpivoted
	}
	for step, i := range f.order {
		cols, values := a.Row(int(i))
		f.reach(cols)
		f.e.ScatterAxpy(f.row, cols, f.e.One, values)
		f.eliminate()
		f.e.Poll()
		if !f.pivot(int32(step)) {
			return false
		}
	}
	return true
}

// reach lists the earlier steps that a row with these columns needs, in order, and the columns that it has after them.
func (f *Factors[T]) reach(cols []int32) {
	f.steps, f.open = f.steps[:0], f.open[:0]
	for next := 0; ; next++ {
		for _, col := range cols {
			switch {
			case f.seen[col]:
			case f.stepOf[col] == unpivoted:
				f.open = append(f.open, col)
			default:
				f.steps = append(f.steps, f.stepOf[col])
			}
			f.seen[col] = true
		}
		if next == len(f.steps) {
			slices.Sort(f.steps)
			return
		}
		cols, _ = f.upper.Row(int(f.steps[next]))
	}
}

// take returns an entry of the row, and clears it.
func (f *Factors[T]) take(col int32) T {
	value := f.row[col]
	f.row[col], f.seen[col] = f.e.Zero, false
	return value
}

func (f *Factors[T]) eliminate() {
	for _, step := range f.steps {
		multiplier := f.take(f.pivots[step])
		cols, values := f.upper.Row(int(step))
		f.e.ScatterAxpy(f.row, cols, multiplier, values)
		f.lower.Append(step, multiplier)
	}
	f.lower.EndRow()
}

// pivot makes what is left of the row one of U, unless that is zero.
func (f *Factors[T]) pivot(step int32) bool {
	e, left := f.e, f.solved[:len(f.open)]
	for t, col := range f.open {
		left[t] = f.take(col)
	}
	if len(left) == 0 {
		return false
	}
	largest := e.Pivot(left)
	if !e.Less(e.Zero, e.Abs(left[largest])) {
		return false
	}
	f.inverses[step], f.pivots[step], f.stepOf[f.open[largest]] = e.Div(e.One, left[largest]), f.open[largest], step
	_, multipliers := f.lower.Row(int(step))
	e.Scale(multipliers, e.Neg(f.inverses[step]), multipliers)
	e.Scale(left, e.Neg(f.inverses[step]), left)
	for t, col := range f.open {
		if t != largest {
			f.upper.Append(col, left[t])
		}
	}
	f.upper.EndRow()
	return true
}

// Solve replaces x with A⁻¹·x.
func (f *Factors[T]) Solve(x []T) {
	e, y := f.e, f.solved
	for step, i := range f.order {
		y[step] = x[i]
	}
	e.MulEach(y, y, f.inverses)
	for step := range y {
		addRow(e, y[step:step+1], f.lower, step, y)
	}
	for step, col := range slices.Backward(f.pivots) {
		x[col] = y[step]
		addRow(e, x[col:col+1], f.upper, step, x)
	}
}

// addRow adds the product of one row and x to dst[0].
func addRow[T any](e *linalg.Engine[T], dst []T, a linalg.Sparse[T], row int, x []T) {
	if a.Start[row] < a.Start[row+1] {
		e.SparseRowDots(dst, 1, a.RowRange(row, row+1), x)
	}
}

package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// Primitives is the part of an Arithmetic from which Derived builds more.
type Primitives[T any] interface {
	Scalars[T]
	Dot(x, y []T) T
	// RowSum is as in Matrices. A single row may be dst.
	RowSum(dst []T, beta, alpha T, rows Matrix[T], weight []T, step int)
	// GatherSum sets dst to beta·dst + alpha·Σ weight[k]·(row index[k] of rows), which may include dst.
	GatherSum(dst []T, beta, alpha T, rows Matrix[T], index []int32, weight []T)
}

// Derived holds the methods of an Arithmetic that need no inner loop of their
// own when a number costs more than a call. An extended type embeds it.
type Derived[T any] struct {
	p         Primitives[T]
	zero, one T
	team      *parallel.Team
	weight    [1]T
	gathered  []T
	eigen     eigensolver[T]
	ql        extendedQL[T]
}

// Derive returns the methods that follow from p.
func Derive[T any](p Primitives[T]) *Derived[T] { return &Derived[T]{p: p, one: p.From(1)} }

func (d *Derived[T]) watch(team *parallel.Team) { d.team = team }

// Poll is the engine's. One product can take minutes in extended precision, so its loops poll too.
func (d *Derived[T]) Poll() { d.team.Poll() }

// update sets y to beta·y + alpha·x.
func (d *Derived[T]) update(y []T, beta, alpha T, x []T) {
	d.weight[0] = alpha
	d.p.RowSum(y, beta, d.one, Matrix[T]{x, 1, len(y), len(y)}, d.weight[:], 1)
}

// Axpy adds alpha·x to y.
func (d *Derived[T]) Axpy(y []T, alpha T, x []T) { d.update(y, d.one, alpha, x) }

// Scale sets dst to alpha·x.
func (d *Derived[T]) Scale(dst []T, alpha T, x []T) { d.update(dst, d.zero, alpha, x) }

// Reciprocals sets dst[i] to 1/(shift + x[i]).
func (d *Derived[T]) Reciprocals(dst []T, shift T, x []T) {
	for i, v := range x[:len(dst)] {
		dst[i] = d.p.Div(d.one, d.p.Add(shift, v))
	}
}

// Least returns the smallest entry of a nonempty x, or a NaN among them.
func (d *Derived[T]) Least(x []T) T {
	least := x[0]
	for _, v := range x {
		if d.p.Less(v, least) || math.IsNaN(d.p.Float(v)) {
			least = v
		}
	}
	return least
}

// Pivot returns the position of the entry of largest magnitude.
func (d *Derived[T]) Pivot(x []T) (at int) {
	var low, high T
	for i, v := range x {
		if d.p.Less(high, v) {
			at, low, high = i, d.p.Sub(d.zero, v), v
		} else if d.p.Less(v, low) {
			at, low, high = i, v, d.p.Sub(d.zero, v)
		}
	}
	return at
}

// SparseProduct sets c to alpha·a·b + beta·c a row at a time.
func (d *Derived[T]) SparseProduct(c Matrix[T], beta, alpha float64, a Sparse[T], b Matrix[T], backward bool) {
	keep, scale := d.p.From(beta), d.p.From(alpha)
	for i := range a.Rows() {
		if backward {
			i = a.Rows() - 1 - i
		}
		if index, weight := a.Row(i); c.Cols > 0 && (len(index) > 0 || beta != 1) {
			d.p.GatherSum(c.Row(i), keep, scale, b, index, weight)
		}
	}
}

// RowDots sets y to alpha·a·x + beta·y.
func (d *Derived[T]) RowDots(y []T, beta, alpha float64, a Matrix[T], x []T) {
	dots := memory.Grow(&d.gathered, a.Rows)
	for i := range a.Rows {
		d.Poll()
		dots[i] = d.p.Dot(x[:a.Cols], a.RowRange(i, i+1).Data)
	}
	if beta == 0 && alpha == 1 {
		copy(y, dots)
		return
	}
	d.update(y[:a.Rows], d.p.From(beta), d.p.From(alpha), dots)
}

// AddSymmetric adds to y the share of a·x that comes from the first rows of
// the upper triangle of the symmetric a, and from their mirror images.
func (d *Derived[T]) AddSymmetric(y []T, a Matrix[T], rows int, x []T) {
	// Right of a band's own triangle, its mirror image is one sum of rows.
	const band = 16
	n := a.Cols
	for i0 := 0; i0 < rows; i0 += band {
		d.Poll()
		i1 := min(rows, i0+band)
		for i := i0; i < i1; i++ {
			y[i] = d.p.Add(y[i], d.p.Dot(a.Row(i)[i:], x[i:]))
			d.Axpy(y[i+1:i1], x[i], a.Row(i)[i+1:])
		}
		d.p.RowSum(y[i1:n], d.one, d.one, a.Slice(i0, i1, i1, n), x[i0:], 1)
	}
}

// Transpose sets dst to alpha·srcᵀ + beta·dst.
func (d *Derived[T]) Transpose(dst Matrix[T], beta, alpha float64, src Matrix[T]) {
	keep, scale := d.p.From(beta), d.p.From(alpha)
	for i := 0; i < dst.Rows && dst.Cols > 0; i++ {
		row := dst.Row(i)
		switch beta {
		case 0:
			src.copyColumn(row, i)
		case alpha:
			// Adding first gives a + aᵀ the same rounding on both sides of the diagonal.
			for j := range row {
				row[j] = d.p.Add(row[j], src.At(j, i))
			}
		default:
			column := memory.Grow(&d.gathered, len(row))
			src.copyColumn(column, i)
			d.update(row, keep, scale, column)
			continue
		}
		if alpha != 1 {
			d.Scale(row, scale, row)
		}
	}
}

// Substitute replaces x with T⁻¹·x, for the given triangle T of a small t.
func (d *Derived[T]) Substitute(t Matrix[T], triangle Triangle, x []T) {
	p, n := d.p, t.Rows
	for i := range n {
		switch triangle {
		case Upper:
			i = n - 1 - i
			x[i] = p.Div(p.Sub(x[i], p.Dot(x[i+1:n], t.Row(i)[i+1:])), t.At(i, i))
		case UpperTransposed:
			column := memory.Grow(&d.gathered, i)
			t.copyColumn(column, i)
			x[i] = p.Div(p.Sub(x[i], p.Dot(column, x)), t.At(i, i))
		case UnitLower:
			x[i] = p.Sub(x[i], p.Dot(x[:i], t.Row(i)))
		}
	}
}

// Eigen replaces the symmetric a with its eigenvectors, as rows, and sets values, ascending.
func (d *Derived[T]) Eigen(e *Engine[T], a Matrix[T], values []T) bool {
	return d.eigen.decompose(e, &d.ql, a, values)
}

package linalg

const (
	// choleskyRows is the order up to which Cholesky goes row by row.
	choleskyRows = 32
	// choleskyPanel is the most rows eliminated at once: the depth at which a product peaks.
	choleskyPanel = 192
)

// Cholesky replaces the upper triangle of a with U, where a = UᵀU, and reports
// whether a is positive definite. The lower triangle is scratch.
func (e *Engine[T]) Cholesky(a Matrix[T]) bool { return e.GuardedCholesky(a, nil) }

// GuardedCholesky is Cholesky for a matrix that rounding may have left
// semidefinite. A pivot that is not above floor[i] > 0 is mere noise, and is
// replaced with floor[i]/ε, which all but drops unknown i from solves.
// With a nil floor it fails instead.
func (e *Engine[T]) GuardedCholesky(a Matrix[T], floor []T) bool {
	for n := a.Rows; n > choleskyRows; n = a.Rows {
		h := min(choleskyPanel, roundUp(n/3, choleskyRows))
		head, side, rest := a.Slice(0, h, 0, h), a.Slice(0, h, h, n), a.Slice(h, n, h, n)
		if !e.GuardedCholesky(head, floor) {
			return false
		}
		e.SolveTriangular(head, UpperTransposed, side)
		e.Multiply(rest, 1, -1, side, side, TransposeA|UpperOnly)
		a = rest
		if floor != nil {
			floor = floor[h:]
		}
	}
	return e.choleskyByRows(a, floor)
}

func (e *Engine[T]) choleskyByRows(a Matrix[T], floor []T) bool {
	for i := range a.Rows {
		row := a.Row(i)[i:]
		if i > 0 {
			e.RowSum(row, e.One, e.MinusOne, a.Slice(0, i, i, a.Cols), a.From(0, i), a.Stride)
		}
		if floor != nil && !e.Less(floor[i], row[0]) {
			row[0] = e.Div(floor[i], e.Epsilon())
		}
		if !e.Less(e.Zero, row[0]) {
			return false
		}
		row[0] = e.Sqrt(row[0])
		e.Scale(row[1:], e.Div(e.One, row[0]), row[1:])
	}
	return true
}

// SolveCholesky replaces x with (UᵀU)⁻¹·x.
func (e *Engine[T]) SolveCholesky(u Matrix[T], x []T) {
	e.SolveTriangularVec(u, UpperTransposed, x)
	e.SolveTriangularVec(u, Upper, x)
}

// InvertCholesky sets dst to (UᵀU)⁻¹ = WᵀW, and work to the lower triangular W = U⁻ᵀ.
func (e *Engine[T]) InvertCholesky(dst, u, work Matrix[T]) {
	n := u.Rows
	// Narrow panels waste little on the zeros of W.
	const panels = 6
	width := min(taskColumns/2, roundUp(ceilDiv(n, panels), columnUnit))
	e.inverse = inverseJob[T]{dst: dst, u: u, w: work, width: width}
	for _, multiply := range [2]bool{false, true} {
		e.inverse.multiply = multiply
		if n <= width {
			e.inverse.Run(e, 0)
		} else {
			e.Parallel(ceilDiv(n, width), &e.inverse)
		}
	}
	e.Mirror(dst)
}

// inverseJob finds a panel of the columns of W, or, with multiply, of WᵀW.
type inverseJob[T any] struct {
	dst, u, w Matrix[T]
	width     int
	multiply  bool
}

func (v *inverseJob[T]) Run(e *Engine[T], panel int) {
	n := v.u.Rows
	j0, j1 := Span(panel, v.width, n)
	columns := v.w.Slice(j0, n, j0, j1)
	if v.multiply {
		e.Product(v.dst.Slice(0, j1, j0, j1), 0, 1, v.w.Slice(j0, n, 0, j1), columns, TransposeA|UpperOnly)
		return
	}
	v.w.ColRange(j0, j1).Clear()
	for j := range columns.Cols {
		columns.Set(j, j, e.One)
	}
	e.substitute(v.u.Slice(j0, n, j0, n), UpperTransposed, columns)
}

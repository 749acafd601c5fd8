package linalg

// Triangle says which triangular matrix a square one stands for.
type Triangle uint8

// The triangles of Cholesky and LU factors.
const (
	Upper Triangle = iota
	UpperTransposed
	UnitLower
)

const (
	// substitutionRows is the order up to which a solve goes row by row: two register tiles.
	substitutionRows = 12
	// vectorSubstitutionRows is the same for a single right-hand side.
	vectorSubstitutionRows = 16
)

// SolveTriangular replaces b with T⁻¹·b, for the given triangle T of t.
func (e *Engine[T]) SolveTriangular(t Matrix[T], triangle Triangle, b Matrix[T]) {
	if b.Cols == 0 {
		return
	}
	shares := e.Shares(t.Rows*t.Rows*b.Cols, parallelFlops)
	width := roundUp(ceilDiv(b.Cols, roundUp(ceilDiv(b.Cols, taskColumns), shares)), columnUnit)
	if width >= b.Cols {
		e.substitute(t, triangle, b)
		return
	}
	e.solve = solveJob[T]{t, b, triangle, width}
	e.Parallel(ceilDiv(b.Cols, width), &e.solve)
}

type solveJob[T any] struct {
	t, b     Matrix[T]
	triangle Triangle
	width    int
}

func (s *solveJob[T]) Run(e *Engine[T], task int) {
	e.substitute(s.t, s.triangle, s.b.ColRange(Span(task, s.width, s.b.Cols)))
}

// substitute halves the triangle, so that most of the work is in products.
func (e *Engine[T]) substitute(t Matrix[T], triangle Triangle, b Matrix[T]) {
	n := t.Rows
	if n <= substitutionRows {
		e.substituteRows(t, triangle, b)
		return
	}
	h := roundUp(n/2, substitutionRows)
	first, last := t.Slice(0, h, 0, h), t.Slice(h, n, h, n)
	top, bottom := b.RowRange(0, h), b.RowRange(h, n)
	switch triangle {
	case Upper:
		e.substitute(last, triangle, bottom)
		e.Product(top, 1, -1, t.Slice(0, h, h, n), bottom, Plain)
		e.substitute(first, triangle, top)
	case UpperTransposed:
		e.substitute(first, triangle, top)
		e.Product(bottom, 1, -1, t.Slice(0, h, h, n), top, TransposeA)
		e.substitute(last, triangle, bottom)
	case UnitLower:
		e.substitute(first, triangle, top)
		e.Product(bottom, 1, -1, t.Slice(h, n, 0, h), top, Plain)
		e.substitute(last, triangle, bottom)
	}
}

func (e *Engine[T]) substituteRows(t Matrix[T], triangle Triangle, b Matrix[T]) {
	n := t.Rows
	for i := range n {
		switch triangle {
		case Upper:
			i = n - 1 - i
			scale := e.Div(e.One, t.At(i, i))
			e.RowSum(b.Row(i), scale, e.Neg(scale), b.RowRange(i+1, n), t.Row(i)[i+1:], 1)
		case UpperTransposed:
			scale := e.Div(e.One, t.At(i, i))
			e.RowSum(b.Row(i), scale, e.Neg(scale), b.RowRange(0, i), t.From(0, i), t.Stride)
		case UnitLower:
			e.RowSum(b.Row(i), e.One, e.MinusOne, b.RowRange(0, i), t.Row(i), 1)
		}
	}
}

// SolveTriangularVec replaces x with T⁻¹·x, for the given triangle T of t.
func (e *Engine[T]) SolveTriangularVec(t Matrix[T], triangle Triangle, x []T) {
	n := t.Rows
	if n <= vectorSubstitutionRows {
		e.Substitute(t, triangle, x)
		return
	}
	h := roundUp(n/2, vectorSubstitutionRows)
	first, last := t.Slice(0, h, 0, h), t.Slice(h, n, h, n)
	switch triangle {
	case Upper:
		e.SolveTriangularVec(last, triangle, x[h:])
		e.MulVec(x[:h], 1, -1, t.Slice(0, h, h, n), x[h:])
		e.SolveTriangularVec(first, triangle, x)
	case UpperTransposed:
		e.SolveTriangularVec(first, triangle, x)
		e.MulVecT(x[h:], 1, -1, t.Slice(0, h, h, n), x)
		e.SolveTriangularVec(last, triangle, x[h:])
	case UnitLower:
		e.SolveTriangularVec(first, triangle, x)
		e.MulVec(x[h:], 1, -1, t.Slice(h, n, 0, h), x)
		e.SolveTriangularVec(last, triangle, x[h:])
	}
}

package linalg

// MulVec sets y to alpha·a·x + beta·y.
func (e *Engine[T]) MulVec(y []T, beta, alpha float64, a Matrix[T], x []T) {
	shares := e.Shares(a.Rows*a.Cols, ParallelEntries)
	if shares == 1 {
		e.RowDots(y, beta, alpha, a, x)
		return
	}
	e.vector = vectorJob[T]{y: y, x: x, a: a, beta: beta, alpha: alpha, part: roundUp(ceilDiv(a.Rows, shares), 8)}
	e.Parallel(shares, &e.vector)
}

// MulVecT sets y to alpha·aᵀ·x + beta·y: a weighted sum of the rows of a.
func (e *Engine[T]) MulVecT(y []T, beta, alpha float64, a Matrix[T], x []T) {
	shares := e.Shares(a.Rows*a.Cols, ParallelEntries)
	if shares == 1 {
		e.RowSum(y[:a.Cols], e.From(beta), e.From(alpha), a, x, 1)
		return
	}
	e.vector = vectorJob[T]{y: y, x: x, a: a, beta: beta, alpha: alpha, part: roundUp(ceilDiv(a.Cols, shares), 8), transposed: true}
	e.Parallel(shares, &e.vector)
}

type vectorJob[T any] struct {
	y, x        []T
	a           Matrix[T]
	beta, alpha float64
	part        int
	transposed  bool
}

func (v *vectorJob[T]) Run(e *Engine[T], task int) {
	if v.transposed {
		j0, j1 := Span(task, v.part, v.a.Cols)
		e.MulVecT(v.y[j0:j1], v.beta, v.alpha, v.a.ColRange(j0, j1), v.x)
		return
	}
	i0, i1 := Span(task, v.part, v.a.Rows)
	e.RowDots(v.y[i0:i1], v.beta, v.alpha, v.a.RowRange(i0, i1), v.x)
}

package linalg

import "math"

// MulVec sets y to alpha·a·x + beta·y.
func (e *Engine[T]) MulVec(y []T, beta, alpha float64, a Matrix[T], x []T) {
	shares := e.Shares(a.Rows*a.Cols, ParallelEntries)
	if shares == 1 {
		e.RowDots(y, beta, alpha, a, x)
		return
	}
	e.vector = vectorJob[T]{y: y, x: x, a: a, beta: beta, alpha: alpha, part: roundUp(ceilDiv(a.Rows, shares), lineEntries)}
	e.Parallel(shares, &e.vector)
}

// MulVecT sets y to alpha·aᵀ·x + beta·y: a weighted sum of the rows of a.
func (e *Engine[T]) MulVecT(y []T, beta, alpha float64, a Matrix[T], x []T) {
	shares := e.Shares(a.Rows*a.Cols, ParallelEntries)
	if shares == 1 {
		e.RowSum(y[:a.Cols], e.From(beta), e.From(alpha), a, x, 1)
		return
	}
	e.vector = vectorJob[T]{y: y, x: x, a: a, beta: beta, alpha: alpha, part: roundUp(ceilDiv(a.Cols, shares), lineEntries), transposed: true}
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

// MulTriangularVec sets y to T·x, for T the Upper or UpperTransposed triangle of t, whose lower one must be zero.
func (e *Engine[T]) MulTriangularVec(y []T, t Matrix[T], triangle Triangle, x []T) {
	// Halving a few times skips most of the zeros.
	const wholeOrder = 200
	n, h := t.Rows, roundUp(t.Rows/2, lineEntries)
	switch {
	case n <= wholeOrder && triangle == Upper:
		e.MulVec(y, 0, 1, t, x)
	case n <= wholeOrder:
		e.MulVecT(y, 0, 1, t, x)
	default:
		e.MulTriangularVec(y, t.Slice(0, h, 0, h), triangle, x)
		e.MulTriangularVec(y[h:], t.Slice(h, n, h, n), triangle, x[h:])
		if triangle == Upper {
			e.MulVec(y, 1, 1, t.Slice(0, h, h, n), x[h:])
		} else {
			e.MulVecT(y[h:], 1, 1, t.Slice(0, h, h, n), x)
		}
	}
}

// MulSymmetricVec sets y to a·x, from the upper triangle of the symmetric a.
func (e *Engine[T]) MulSymmetricVec(y []T, a Matrix[T], x []T) {
	shares := e.Shares(a.Rows*a.Rows/4, ParallelEntries)
	if shares == 1 {
		clear(y)
		e.AddSymmetric(y, a, a.Rows, x)
		return
	}
	sums := GrowMatrix(&e.scratch, shares, a.Rows)
	e.bands = bandJob[T]{a, sums, x}
	e.Parallel(shares, &e.bands)
	copy(y, sums.Row(0))
	for share := 1; share < shares; share++ {
		e.Axpy(y, e.One, sums.Row(share))
	}
}

// bandJob cuts a triangle into bands of equal area, each with a sum of its own.
type bandJob[T any] struct {
	a, sums Matrix[T]
	x       []T
}

func (b *bandJob[T]) Run(e *Engine[T], band int) {
	n := b.a.Rows
	boundary := func(band int) int {
		return n - int(float64(n)*math.Sqrt(1-float64(band)/float64(b.sums.Rows)))
	}
	i0, i1, y := boundary(band), boundary(band+1), b.sums.Row(band)
	clear(y)
	e.AddSymmetric(y[i0:], b.a.Slice(i0, n, i0, n), i1-i0, b.x[i0:])
}

package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"

const (
	// luColumns is the width up to which LU goes column by column.
	luColumns = 16
	// luPanel is the most columns eliminated at once.
	luPanel = 192
)

// LU replaces a, which has at least as many rows as columns, with the factors
// of P·a = L·U by partial pivoting. P exchanges rows j and pivots[j] in turn.
// LU reports whether every pivot was a nonzero number.
func (e *Engine[T]) LU(a Matrix[T], pivots []int32) bool {
	m, n := a.Rows, a.Cols
	if n <= luColumns {
		return e.luByColumns(a, pivots)
	}
	width := min(luPanel, roundUp(n/2, luColumns))
	for j0 := 0; j0 < n; j0 += width {
		j1 := min(n, j0+width)
		if !e.LU(a.Slice(j0, m, j0, j1), pivots[j0:j1]) {
			return false
		}
		e.ExchangeRows(a.Slice(j0, m, 0, j0), pivots[j0:j1])
		e.ExchangeRows(a.Slice(j0, m, j1, n), pivots[j0:j1])
		for j := j0; j < j1; j++ {
			pivots[j] += int32(j0)
		}
		side := a.Slice(j0, j1, j1, n)
		e.SolveTriangular(a.Slice(j0, j1, j0, j1), UnitLower, side)
		e.Multiply(a.Slice(j1, m, j1, n), 1, -1, a.Slice(j1, m, j0, j1), side, Plain)
	}
	return true
}

// luByColumns works on a transposed copy, where columns are contiguous.
func (e *Engine[T]) luByColumns(a Matrix[T], pivots []int32) bool {
	m, n := a.Rows, a.Cols
	columns := GrowMatrix(&e.scratch, n, m)
	e.Transpose(columns, 0, 1, a)
	for j := range n {
		column := columns.Row(j)
		for k := range j - 1 {
			e.Axpy(column[k+1:j], e.Neg(column[k]), columns.Row(k)[k+1:])
		}
		e.RowSum(column[j:], e.One, e.MinusOne, columns.Slice(0, j, j, m), column, 1)
		p := j + e.Pivot(column[j:])
		pivots[j] = int32(p)
		for k := range n {
			row := columns.Row(k)
			row[j], row[p] = row[p], row[j]
		}
		if !e.Less(e.Zero, column[j]) && !e.Less(column[j], e.Zero) {
			return false
		}
		e.Scale(column[j+1:], e.Div(e.One, column[j]), column[j+1:])
	}
	e.Transpose(a, 0, 1, columns)
	return true
}

// ExchangeRows swaps row i of a with row pivots[i], for each i in turn.
func (e *Engine[T]) ExchangeRows(a Matrix[T], pivots []int32) {
	if a.Cols == 0 {
		return
	}
	shares := e.movingShares(a.Cols*len(pivots), ParallelEntries)
	e.exchanges = exchangeJob[T]{a, pivots, roundUp(ceilDiv(a.Cols, shares), lineEntries)}
	e.Parallel(shares, &e.exchanges)
}

type exchangeJob[T any] struct {
	a      Matrix[T]
	pivots []int32
	width  int
}

func (x *exchangeJob[T]) Run(e *Engine[T], task int) {
	a := x.a.ColRange(Span(task, x.width, x.a.Cols))
	saved := memory.Grow(&e.scratch, a.Cols)
	for i, p := range x.pivots {
		if int(p) != i && a.Cols > 0 {
			copy(saved, a.Row(i))
			copy(a.Row(i), a.Row(int(p)))
			copy(a.Row(int(p)), saved)
		}
	}
}

// SolveLU replaces x with a⁻¹·x, given the factors of the square a.
func (e *Engine[T]) SolveLU(lu Matrix[T], pivots []int32, x []T) {
	for i, p := range pivots {
		x[i], x[p] = x[p], x[i]
	}
	e.SolveTriangularVec(lu, UnitLower, x)
	e.SolveTriangularVec(lu, Upper, x)
}

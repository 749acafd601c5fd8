package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/sparselu"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// generalMatrix is assembled a row at a time, by several threads.
type generalMatrix[T any] interface {
	// open returns zeros at full length for row k.
	open(e *linalg.Engine[T], k int) []T
	// scale multiplies the first entries of that row by the factors.
	scale(e *linalg.Engine[T], k int, row, factors []T)
	// store takes it back, and returns where its entries now are.
	store(k int, row []T) []T
	factor() bool
	solve(x []T)
}

func newGeneralMatrix[T any](e *linalg.Engine[T], k int, plan matrixPlan) generalMatrix[T] {
	if plan.lu == nil {
		return &denseGeneral[T]{e, linalg.NewMatrix[T](k, k), memory.Make[int32](k)}
	}
	matrix := linalg.Sparse[T]{Start: plan.pattern.Start, Index: plan.pattern.Index, Value: memory.Make[T](plan.pattern.Nonzeros())}
	return &sparseGeneral[T]{matrix, sparselu.New(e, plan.lu), linalg.NewMatrix[T](e.Threads(), k)}
}

type denseGeneral[T any] struct {
	e      *linalg.Engine[T]
	matrix linalg.Matrix[T]
	pivots []int32
}

func (d *denseGeneral[T]) open(_ *linalg.Engine[T], k int) []T {
	clear(d.matrix.Row(k))
	return d.matrix.Row(k)
}

func (*denseGeneral[T]) scale(e *linalg.Engine[T], _ int, row, factors []T) {
	e.MulEach(row[:len(factors)], row, factors)
}

func (*denseGeneral[T]) store(_ int, row []T) []T { return row }
func (d *denseGeneral[T]) factor() bool           { return d.e.LU(d.matrix, d.pivots) }
func (d *denseGeneral[T]) solve(x []T)            { d.e.SolveLU(d.matrix, d.pivots, x) }

type sparseGeneral[T any] struct {
	matrix  linalg.Sparse[T]
	factors *sparselu.Factors[T]
	// rows has one for each thread, which is zero unless it is open.
	rows linalg.Matrix[T]
}

func (s *sparseGeneral[T]) open(e *linalg.Engine[T], _ int) []T { return s.rows.Row(e.Worker()) }

func (s *sparseGeneral[T]) scale(e *linalg.Engine[T], k int, row, factors []T) {
	cols, _ := s.matrix.Row(k)
	for _, col := range cols {
		if int(col) < len(factors) {
			row[col] = e.Mul(row[col], factors[col])
		}
	}
}

func (s *sparseGeneral[T]) store(k int, row []T) []T {
	cols, values := s.matrix.Row(k)
	for t, col := range cols {
		values[t] = row[col]
		clear(row[col : col+1])
	}
	return values
}

func (s *sparseGeneral[T]) factor() bool { return s.factors.Factor(s.matrix) }
func (s *sparseGeneral[T]) solve(x []T)  { s.factors.Solve(x) }

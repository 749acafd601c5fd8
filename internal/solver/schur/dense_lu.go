package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// denseLU is an unsymmetric Schur matrix in one process.
type denseLU[T any] struct {
	parts    *parts[T]
	e        *linalg.Engine[T]
	matrix   linalg.Matrix[T]
	pivots   []int32
	rowScale []T
}

func newDenseLU[T any](from *parts[T], matrix linalg.Matrix[T]) *denseLU[T] {
	return &denseLU[T]{from, from.assembler.model.Engine, matrix, memory.Make[int32](matrix.Rows), memory.Make[T](matrix.Rows)}
}

func (d *denseLU[T]) open(_ *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	rows := d.matrix.RowRange(begin, end)
	rows.Clear()
	return rows
}

func (*denseLU[T]) store(int, linalg.Matrix[T]) {}

func (d *denseLU[T]) edit(row int) linalg.Matrix[T] { return d.matrix.RowRange(row, row+1) }
func (d *denseLU[T]) diagonal(row int) *T           { return &d.matrix.From(row, row)[0] }

func (d *denseLU[T]) factor(scaling Scaling[T]) bool {
	d.parts.assembler.assemble(d, scaling, bothTriangles)
	d.e.TransposeSquare(d.matrix)
	d.parts.border.attach(d, bothTriangles, d.rowScale)
	equilibrate(d.e, d.rowScale)
	for i, scale := range d.rowScale {
		d.e.Scale(d.matrix.Row(i), scale, d.matrix.Row(i))
	}
	return d.e.LU(d.matrix, d.pivots)
}

func (d *denseLU[T]) solve(x []T) {
	d.e.MulEach(x, x, d.rowScale)
	d.e.SolveLU(d.matrix, d.pivots, x)
}

package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// denseSchur is a Schur matrix stored in full, and then its factors in its place.
type denseSchur[T any] struct {
	e      *linalg.Engine[T]
	matrix linalg.Matrix[T]
	// whole tells that both triangles are assembled, for LU.
	whole  bool
	pivots []int32
	floor  []T
}

func newDenseSchur[T any](e *linalg.Engine[T], m int) *denseSchur[T] {
	return &denseSchur[T]{e: e, matrix: linalg.NewMatrix[T](m, m), pivots: memory.Make[int32](m), floor: memory.Make[T](m)}
}

func (d *denseSchur[T]) open(_ *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	rows := d.matrix.RowRange(begin, end)
	if d.whole {
		rows.Clear()
	} else {
		// Cholesky scribbles a little way below the diagonal, and must not find huge numbers there.
		rows.ColRange(max(0, begin-64), rows.Cols).Clear()
	}
	return rows
}

func (*denseSchur[T]) store(int, linalg.Matrix[T]) {}

func (d *denseSchur[T]) cholesky() bool {
	for i := range d.floor {
		d.floor[i] = regularise(d.e, &d.matrix.From(i, i)[0])
	}
	return d.e.GuardedCholesky(d.matrix, d.floor)
}

func (d *denseSchur[T]) flops() (factor, solve float64) {
	m := float64(d.matrix.Rows)
	return denseSchurFlops(d.matrix.Rows), 2*model.StreamFlops*m*m + 1000*m
}

func denseSchurFlops(order int) float64 {
	m := float64(order)
	return 0.4*m*m*m + 3*model.StreamFlops*m*m + model.CallFlops*m
}

func (d *denseSchur[T]) forward(x []T)  { d.e.SolveTriangularVec(d.matrix, linalg.UpperTransposed, x) }
func (d *denseSchur[T]) backward(x []T) { d.e.SolveTriangularVec(d.matrix, linalg.Upper, x) }

// lu factors the matrix whose transpose was assembled, with its rows
// scaled so that pivoting does not depend on the units of the constraints.
func (d *denseSchur[T]) lu() bool {
	e, scale := d.e, d.floor
	e.TransposeSquare(d.matrix)
	for i := range scale {
		scale[i] = e.Sqrt(e.Div(e.Epsilon(), regularise(e, &d.matrix.From(i, i)[0])))
	}
	for i, s := range scale {
		e.Scale(d.matrix.Row(i), s, d.matrix.Row(i))
	}
	return e.LU(d.matrix, d.pivots)
}

func (d *denseSchur[T]) solveLU(x []T) {
	d.e.MulEach(x, x, d.floor)
	d.e.SolveLU(d.matrix, d.pivots, x)
}

// regularisation is how many rounding errors are added to the Schur matrix's
// diagonal. Its least eigenvalues are noise near a degenerate solution; lifted
// above that, they cannot amplify errors, and refinement recovers what was lost.
const regularisation = 100

// regularise lifts a diagonal entry, and returns the size of its rounding error. A constraint
// with no entries gets a tiny one: its variable stays put, or runs off at once if that pays.
func regularise[T any](e *linalg.Engine[T], entry *T) (noise T) {
	if !e.Less(e.Zero, e.Abs(*entry)) {
		*entry = e.Add(*entry, e.Mul(e.Epsilon(), e.Epsilon()))
	}
	noise = e.Mul(e.Epsilon(), e.Abs(*entry))
	*entry = e.Add(*entry, e.Mul(e.From(regularisation), noise))
	return noise
}

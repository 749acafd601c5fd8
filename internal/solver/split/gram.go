package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// dependence is how many rounding errors a pivot must exceed. Below that, its matrix is a combination of the others.
const dependence = 1000

// gram is the factor of the Gram matrix (F_i•F_j), which has an entry only where two matrices share a position.
type gram[T any] struct {
	factor *supernodal.Factor[T]
	byRow  []T
}

// sharedPositions has, for each position that several matrices use, a row that lists them.
func sharedPositions[T any](e *linalg.Engine[T], s space, matrices []sdlcp.SparseOf[T]) supernodal.Cliques {
	users, shared := newPacker(e).packRows(e, s, matrices).Transposed(s.length()), linalg.NewSparse[struct{}](0, 0)
	for at := range users.Rows() {
		if members, _ := users.Row(at); len(members) > 1 {
			shared.Index = append(memory.Reserve(shared.Index, len(members)), members...)
			shared.EndRow()
		}
	}
	shared.Value = make([]struct{}, len(shared.Index))
	return shared
}

// newGram assembles and factors the Gram matrix of the rows, given also as columns.
func newGram[T any](e *linalg.Engine[T], s *supernodal.Structure, rows, columns linalg.Sparse[T]) *gram[T] {
	f, sums, floor := supernodal.NewFactor(e, s), memory.Make[T](rows.Rows()), memory.Make[T](rows.Rows())
	for row, i := range f.Order {
		e.Poll()
		positions, values := rows.Row(int(i))
		for k, at := range positions {
			members, weights := columns.Row(int(at))
			e.ScatterAxpy(sums, members, values[k], weights)
		}
		cols, at := f.Row(row)
		for k, col := range cols {
			f.Values[at+k] = sums[f.Order[col]]
		}
		if !e.Less(e.Zero, sums[i]) {
			f.Values[at] = e.One
		}
		floor[row] = e.Mul(e.Mul(e.From(dependence), e.Epsilon()), f.Values[at])
		for _, at := range positions {
			members, _ := columns.Row(int(at))
			for _, j := range members {
				sums[j] = e.Zero
			}
		}
	}
	// With a floor it fails only on what is not a number, which then shows in the residual.
	f.Cholesky(e, floor)
	return &gram[T]{f, sums}
}

// solve replaces x with the solution of G·z = x.
func (g *gram[T]) solve(e *linalg.Engine[T], x []T) {
	for row, i := range g.factor.Order {
		g.byRow[row] = x[i]
	}
	g.factor.Forward(e, g.byRow)
	g.factor.Backward(e, g.byRow)
	for row, i := range g.factor.Order {
		x[i] = g.byRow[row]
	}
}

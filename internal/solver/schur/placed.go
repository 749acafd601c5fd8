package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// placed is a distributed matrix as an editable one. In its rows, the entries that another process holds have no meaning.
type placed struct {
	matrix    grid.Matrix
	diagonals []float64
	// edited has room for one row.
	edited linalg.Matrix[float64]
}

func (p placed) edit(row int) linalg.Matrix[float64] {
	if p.matrix.Holds(row) {
		p.matrix.Get(row, p.edited.Row(0))
	}
	p.edited.Data[row] = p.diagonals[row]
	return p.edited
}

func (p placed) store(row int, edited linalg.Matrix[float64]) {
	p.diagonals[row] = edited.Data[row]
	if p.matrix.Holds(row) {
		p.matrix.Set(row, edited.Row(0))
	}
}

func (p placed) diagonal(row int) *float64 { return &p.diagonals[row] }

package newton

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
)

// naiveEquations is Equations in whole matrices, with the target
// Product·X·Y + Identity·I − Cross summed up.
type naiveEquations struct {
	target, primal *mat.Dense
	dual           []float64
}

// solveNaively writes out the whole Newton system, one unknown for each dx_i and
// each entry of dY's blocks, for the symmetrisation A ↦ sym(left·A).
func solveNaively(product naiveProduct, at sdptest.Point, left mat.Matrix, eq naiveEquations) (sdptest.Point, error) {
	p := product.problem
	var positions []sdlcp.Entry
	var cells [][2]int
	first := 0
	for b, block := range p.Blocks {
		for i := range block.Size {
			for j := i; j < block.Size && (j == i || !block.IsVector()); j++ {
				positions = append(positions, sdlcp.Entry{Block: int32(b), Row: int32(i), Col: int32(j), Value: 1})
				cells = append(cells, [2]int{first + i, first + j})
			}
		}
		first += block.Size
	}
	flatten := func(a mat.Matrix, dual []float64) []float64 {
		column, h := slices.Clone(dual), sdptest.Symmetric(sdptest.Times(left, a))
		for _, cell := range cells {
			column = append(column, h.At(cell[0], cell[1]))
		}
		return column
	}
	m, size := p.M(), p.M()+len(cells)
	system, data := mat.NewDense(size, size, nil), make([]*mat.Dense, m)
	for i := range data {
		data[i] = sdptest.Dense(p, slices.Values(p.F[i+1]))
		system.SetCol(i, flatten(product.times(data[i], at.Y), make([]float64, m)))
	}
	for k, cell := range cells {
		unit, traces := sdptest.Dense(p, slices.Values(positions[k:k+1])), make([]float64, m)
		for i, f := range data {
			traces[i] = f.At(cell[0], cell[1]) * mat.Sum(unit)
		}
		system.SetCol(m+k, flatten(product.times(at.X, unit), traces))
	}
	var rest mat.Dense
	rest.Sub(eq.target, product.times(eq.primal, at.Y))
	var unknowns mat.VecDense
	if err := unknowns.SolveVec(system, mat.NewVecDense(size, flatten(&rest, eq.dual))); err != nil {
		return sdptest.Point{}, err
	}
	d := sdptest.Point{Variables: unknowns.RawVector().Data[:m], X: eq.primal}
	for i, f := range data {
		d.X = sdptest.Sum(sdptest.Term{Weight: 1, Matrix: d.X}, sdptest.Term{Weight: d.Variables[i], Matrix: f})
	}
	for k := range positions {
		positions[k].Value = unknowns.AtVec(m + k)
	}
	d.Y = sdptest.Dense(p, slices.Values(positions))
	return d, nil
}

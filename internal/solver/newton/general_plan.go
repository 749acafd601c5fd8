package newton

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/sparselu"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

const (
	// A matrix with more than sparseShare of its entries is not analysed.
	sparseShare = 0.05
	// mostEntries is as many as a sparse matrix can index.
	mostEntries = math.MaxInt32
	// Blocks from largeOrder up may be left to a Krylov solve, if at least coupledShare of the equations tie Y to X.
	largeOrder, coupledShare = 16, 0.75
	// The solves on one factorisation then take about generalProducts, with a basis of generalCapacity.
	generalProducts, generalCapacity = 100, 60
	// allExact is the exactBelow of a matrix that is exact in every block.
	allExact = math.MaxInt
)

// matrixPlan says how a general SDLCP's matrix is stored and factored.
type matrixPlan struct {
	// size is how many numbers that takes.
	size  int64
	costs Costs
	// lu is nil for a dense matrix.
	lu      *sparselu.Plan
	pattern linalg.Sparse[struct{}]
	// The matrix is exact in the blocks of an order below exactBelow. If there are others, it is only a preconditioner.
	exactBelow int
}

// GeneralPlan says how a general SDLCP's system is solved.
type GeneralPlan struct {
	// first is the matrix to begin with. If it is only a preconditioner, exact is the way out.
	first, exact matrixPlan
	// breakEven is then the number of products that cost as much as the exact matrix.
	breakEven float64
	// affords reports whether there is room for so many more numbers.
	affords func(numbers int64) bool
}

// IsSparse reports whether the first matrix is.
func (p GeneralPlan) IsSparse() bool { return p.first.lu != nil }

// Size returns how many numbers it takes.
func (p GeneralPlan) Size() int64 { return p.first.size }

// Costs returns its costs.
func (p GeneralPlan) Costs() Costs { return p.first.costs }

// PlanGeneral chooses the fastest way, and allocates no matrix.
func PlanGeneral[T any](m *model.General[T], affords func(numbers int64) bool) GeneralPlan {
	exact := planMatrix(m, allExact)
	plan := GeneralPlan{first: exact, exact: exact, affords: affords}
	if !isCoupled(m) || !slices.ContainsFunc(m.Blocks, func(b model.Block[T]) bool { return b.N >= largeOrder }) {
		return plan
	}
	near := planMatrix(m, largeOrder)
	product := near.costs.Solve + transformFlops(m)
	plan.breakEven = exact.costs.Factor / product
	if near.lu != nil && near.costs.Factor+generalProducts*product < exact.costs.Factor {
		// The Krylov basis has its directions and their images, and a few vectors go with it.
		near.size += 2 * (generalCapacity + 2) * int64(len(m.RHS))
		near.costs.Factor += generalProducts * product
		plan.first = near
	}
	return plan
}

// isCoupled reports whether most equations have both X and Y in them. Those of an SDP do not, and a Krylov solve fails on them.
func isCoupled[T any](m *model.General[T]) bool {
	coupled := 0
	for k := range m.RHS {
		if m.P.Start[k] < m.P.Start[k+1] && m.Q.Start[k] < m.Q.Start[k+1] {
			coupled++
		}
	}
	return float64(coupled) >= coupledShare*float64(len(m.RHS))
}

// transformFlops is the cost of a product with the matrix, without forming it.
func transformFlops[T any](m *model.General[T]) float64 {
	// It takes so many products in each block, and passes over the data and the basis.
	const products, passes = 4, 40
	flops := passes * model.StreamFlops * float64(m.P.Nonzeros()+m.Q.Nonzeros())
	for i := range m.Blocks {
		flops += products * m.Blocks[i].ProductFlops()
	}
	return flops
}

func planMatrix[T any](m *model.General[T], exactBelow int) matrixPlan {
	k := float64(len(m.RHS))
	dense := matrixPlan{size: int64(k * k), costs: Costs{Factor: 2 * k * k * k, Solve: 4 * model.StreamFlops * k * k}, exactBelow: exactBelow}
	pattern, ok := generalPattern(m, exactBelow, int(min(sparseShare*k*k, mostEntries)))
	if !ok {
		return dense
	}
	lu := sparselu.NewPlan(pattern, m.Engine.Poll)
	if lu.FactorFlops >= dense.costs.Factor || lu.Entries > mostEntries {
		return dense
	}
	// An index takes half the room of a number.
	size := 3 * (lu.Entries + int64(pattern.Nonzeros())) / 2
	return matrixPlan{size, Costs{Factor: lu.FactorFlops, Solve: lu.SolveFlops}, lu, pattern, exactBelow}
}

// generalPattern returns the matrix's, unless it has too many entries. An equation's row is full in each exact block that it touches.
func generalPattern[T any](m *model.General[T], exactBelow, most int) (linalg.Sparse[struct{}], bool) {
	w := generalWorkspace[T]{exactBelow: exactBelow}
	size := 0
	for k := range m.RHS {
		w.visit(m, k, func(begin, end int) { size += end - begin })
		if size > most {
			return linalg.Sparse[struct{}]{}, false
		}
	}
	pattern := linalg.NewSparse[struct{}](len(m.RHS), size)
	var cols []int32
	for k := range m.RHS {
		m.Engine.Poll()
		cols = cols[:0]
		w.visit(m, k, func(begin, end int) {
			for col := begin; col < end; col++ {
				cols = append(cols, int32(col))
			}
		})
		slices.Sort(cols)
		for _, col := range slices.Compact(cols) {
			pattern.Append(col, struct{}{})
		}
		pattern.EndRow()
	}
	return pattern, true
}

// visit calls f for spans that cover the columns of an equation's row.
func (w *generalWorkspace[T]) visit(m *model.General[T], k int, f func(begin, end int)) {
	for _, side := range [...]model.Rows[T]{m.P, m.Q} {
		coordinates, _ := side.Row(k)
		w.note(m.Model, coordinates)
		for _, at := range coordinates {
			if int(at) < m.Diagonal || w.exactBelow != allExact {
				f(int(at), int(at)+1)
			}
		}
	}
	for _, block := range w.touched {
		f(m.Blocks[block].CoordinateAt, m.Blocks[block].CoordinateAt+m.Blocks[block].Size())
	}
	w.forget()
	free, _ := m.B.Row(k)
	for _, j := range free {
		f(m.CoordinateSize+int(j), m.CoordinateSize+int(j)+1)
	}
}

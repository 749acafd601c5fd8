package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/sparselu"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// A matrix with more than sparseShare of its entries is not analysed.
const sparseShare = 0.05

// GeneralPlan says how a general SDLCP's matrix is stored and factored.
type GeneralPlan struct {
	// Size is how many numbers that takes.
	Size  int64
	Costs Costs
	// lu is nil for a dense matrix.
	lu      *sparselu.Plan
	pattern linalg.Sparse[struct{}]
}

// IsSparse reports whether the matrix is.
func (p GeneralPlan) IsSparse() bool { return p.lu != nil }

// PlanGeneral chooses the faster way, and allocates no matrix.
func PlanGeneral[T any](m *model.General[T]) GeneralPlan {
	k := float64(len(m.RHS))
	dense := GeneralPlan{Size: int64(k * k), Costs: Costs{Factor: 2 * k * k * k, Solve: 4 * model.StreamFlops * k * k}}
	pattern, ok := generalPattern(m, int(min(sparseShare*k*k, mostEntries)))
	if !ok {
		return dense
	}
	lu := sparselu.NewPlan(pattern)
	if lu.FactorFlops >= dense.Costs.Factor || lu.Entries > mostEntries {
		return dense
	}
	// An index takes half the room of a number.
	size := 3 * (lu.Entries + int64(pattern.Nonzeros())) / 2
	return GeneralPlan{size, Costs{Factor: lu.FactorFlops, Solve: lu.SolveFlops}, lu, pattern}
}

// mostEntries is as many as a sparse matrix can index.
const mostEntries = 1<<31 - 1

// generalPattern returns the matrix's, unless it has too many entries. An equation's row is full in each block that it touches.
func generalPattern[T any](m *model.General[T], most int) (linalg.Sparse[struct{}], bool) {
	var w generalWorkspace[T]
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
			if int(at) < m.Diagonal {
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

func newGeneralMatrix[T any](e *linalg.Engine[T], k int, plan GeneralPlan) generalMatrix[T] {
	if !plan.IsSparse() {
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

package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// sparseOrder is the least order at which a sparse Schur matrix is considered.
	sparseOrder = 64
	// It must cost at most sparseShare of a dense one, which is hopeless if that share of the constraints meet in one block.
	sparseShare = 0.75
)

// sparse is a Schur matrix stored in the pattern of its Cholesky factor.
type sparse[T any] struct {
	parts    *parts[T]
	e        *linalg.Engine[T]
	cholesky *supernodal.Factor[T]
	// rows has a task's worth of full-length rows for each thread. They are zero between tasks.
	rows []linalg.Matrix[T]
}

// sparseStructure returns the structure of the Schur matrix's factor, or nil if a
// dense one on so many processes is faster. Two constraints meet only where they share a block, or a term of the linear part that is not set apart.
func sparseStructure[T any](m *model.Model[T], apart []bool, processes int) *supernodal.Structure {
	if m.M < sparseOrder {
		return nil
	}
	touched, count := linalg.NewSparse[struct{}](m.M, 0), memory.Make[int](len(m.Blocks))
	for i := range m.M {
		termsOf(m, i, func(term int32, _ []int32, _ []T) {
			// A cone's own term covers those of its rows.
			if cone := m.ConeOf(term); cone < 0 || apart[m.Diagonal+cone] {
				touched.Index = append(memory.Reserve(touched.Index, 1), term)
			}
		})
		for piece := range m.Pieces(i) {
			if piece.Block < 0 {
				continue
			}
			touched.Index = append(memory.Reserve(touched.Index, 1), int32(termCount(m)+piece.Block))
			count[piece.Block]++
			if float64(count[piece.Block]) > sparseShare*float64(m.M) {
				return nil
			}
		}
		touched.EndRow()
	}
	touched.Value = make([]struct{}, len(touched.Index))
	cliques := touched.Transposed(termCount(m) + len(m.Blocks))
	structure := supernodal.AnalyzeBordered(m.Engine, m.M, without(cliques, apart), cliques.RowRange(0, m.Zero))
	if tail := m.Unknowns() - structure.Head; max(structure.Flops, denseFlops(tail)) > sparseShare*denseFlops(m.Unknowns())/float64(processes) {
		return nil
	}
	return structure
}

type sparsePlan[T any] struct {
	model     *model.Model[T]
	structure *supernodal.Structure
	omitted   omissions
}

func (p sparsePlan[T]) Numbers() int64 {
	m := int64(p.model.Unknowns())
	tail := m - int64(p.structure.Head)
	return tail*tail + 2*int64(p.structure.HeadEntries) + m*int64(1+4*len(p.omitted.dense)+rowsPerTask*p.model.Engine.Threads())
}

func (p sparsePlan[T]) Flops() (factor, solve float64) {
	return p.structure.Flops, p.structure.VectorFlops
}

func (sparsePlan[T]) Storage() Storage   { return Sparse }
func (p sparsePlan[T]) order() []int32   { return p.structure.Order }
func (p sparsePlan[T]) apart() omissions { return p.omitted }

func (p sparsePlan[T]) allocate(from *parts[T]) backEnd[T] {
	e, m := p.model.Engine, p.model.Unknowns()
	s := &sparse[T]{parts: from, e: e, cholesky: supernodal.NewFactor(e, p.structure)}
	for range e.Threads() {
		s.rows = append(s.rows, linalg.NewMatrix[T](rowsPerTask, m))
	}
	return s
}

func (s *sparse[T]) open(e *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	return s.rows[e.Worker()].RowRange(0, end-begin)
}

func (s *sparse[T]) store(begin int, rows linalg.Matrix[T]) {
	var zero T
	for r := range rows.Rows {
		cols, at := s.cholesky.Row(begin + r)
		row, values := rows.Row(r), s.cholesky.Values[at:]
		for k, col := range cols {
			values[k], row[col] = row[col], zero
		}
	}
}

func (s *sparse[T]) edit(row int) linalg.Matrix[T] {
	edited := s.rows[0].RowRange(0, 1)
	cols, at := s.cholesky.Row(row)
	for k, col := range cols {
		edited.Data[col] = s.cholesky.Values[at+k]
	}
	return edited
}

func (s *sparse[T]) diagonal(row int) *T {
	_, at := s.cholesky.Row(row)
	return &s.cholesky.Values[at]
}

func (s *sparse[T]) factor(scaling Scaling[T]) bool {
	s.parts.assembler.assemble(s, scaling, upperTriangle)
	s.parts.updates.anchor(s)
	s.parts.border.attach(s, upperTriangle, s.parts.floor)
	return s.cholesky.Cholesky(s.e, s.parts.floor)
}

func (s *sparse[T]) forward(x []T)  { s.cholesky.Forward(s.e, x) }
func (s *sparse[T]) backward(x []T) { s.cholesky.Backward(s.e, x) }

func (s *sparse[T]) flops() (factor, solve float64) {
	return s.cholesky.Flops, s.cholesky.VectorFlops
}

func (s *sparse[T]) linearFlops() float64 { return s.parts.assembler.linear.flops() }

func (s *sparse[T]) unsymmetric() luBackEnd[T] {
	return newDenseLU(s.parts, linalg.NewMatrix[T](len(s.parts.order), len(s.parts.order)))
}

package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// sparseSchurOrder is the least order at which a sparse Schur matrix is considered.
const sparseSchurOrder = 64

// sparseSchur is a Schur matrix stored in the pattern of its Cholesky factor.
type sparseSchur[T any] struct {
	e      *linalg.Engine[T]
	factor *supernodal.Factor[T]
	floor  []T
	// rows has a task's worth of full-length rows for each thread. They are zero between tasks.
	rows []linalg.Matrix[T]
}

// analyzeSchur returns the structure of the Schur matrix's factor, or nil if a
// dense one is faster. Two constraints meet only where they share a block or a diagonal entry.
func analyzeSchur[T any](m *model.Model[T]) *supernodal.Structure {
	if m.M < sparseSchurOrder {
		return nil
	}
	touched, count := linalg.NewSparse[struct{}](m.M, 0), memory.Make[int](len(m.Blocks))
	for i := range m.M {
		for piece := range m.Pieces(i) {
			touched.Index = memory.Reserve(touched.Index, len(piece.Index))
			if piece.Block < 0 {
				touched.Index = append(touched.Index, piece.Index...)
				continue
			}
			touched.Index = append(touched.Index, int32(m.Diagonal+piece.Block))
			if count[piece.Block]++; 4*count[piece.Block] > 3*m.M {
				return nil
			}
		}
		touched.EndRow()
	}
	touched.Value = make([]struct{}, len(touched.Index))
	structure := supernodal.Analyze(m.M, touched.Transposed(m.Diagonal+len(m.Blocks)))
	if structure.Flops > denseSchurFlops(m.M)*3/4 {
		return nil
	}
	return structure
}

func newSparseSchur[T any](e *linalg.Engine[T], structure *supernodal.Structure) *sparseSchur[T] {
	m := len(structure.Order)
	s := &sparseSchur[T]{e: e, factor: supernodal.NewFactor[T](structure, e.Threads()), floor: memory.Make[T](m)}
	for range e.Threads() {
		s.rows = append(s.rows, linalg.NewMatrix[T](rowsPerTask, m))
	}
	return s
}

func (s *sparseSchur[T]) open(e *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	return s.rows[e.Worker()].RowRange(0, end-begin)
}

func (s *sparseSchur[T]) store(begin int, rows linalg.Matrix[T]) {
	var zero T
	for r := range rows.Rows {
		cols, at := s.factor.Row(begin + r)
		row, values := rows.Row(r), s.factor.Values[at:]
		for k, col := range cols {
			values[k], row[col] = row[col], zero
		}
	}
}

func (s *sparseSchur[T]) cholesky() bool {
	for row := range s.floor {
		_, at := s.factor.Row(row)
		s.floor[row] = regularise(s.e, &s.factor.Values[at])
	}
	return s.factor.Cholesky(s.e, s.floor)
}

func (s *sparseSchur[T]) forward(x []T)  { s.factor.Forward(s.e, x) }
func (s *sparseSchur[T]) backward(x []T) { s.factor.Backward(s.e, x) }

func (s *sparseSchur[T]) flops() (factor, solve float64) {
	return s.factor.Flops, model.StreamFlops*2*float64(len(s.factor.Values)) + 2*model.CallFlops*float64(s.factor.Nodes())
}

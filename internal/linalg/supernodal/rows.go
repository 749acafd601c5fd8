package supernodal

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// panelColumns is the number of right-hand sides solved together: one pass of the kernel that sums rows.
const panelColumns = 64

// Rows is a Factor rearranged for heavy use. Its head is D·(I + N), with D
// diagonal and N strictly upper triangular, and N is kept by rows and by columns.
type Rows[T any] struct {
	*Factor[T]
	upper, lower linalg.Sparse[T]
	// mirror is the place in upper of each entry of lower.
	mirror         []int32
	diagonal       []T
	inverseSquares linalg.Sparse[T]
	// gather and scatter are the permutation and its inverse, as matrices.
	gather, scatter linalg.Sparse[T]
	tailInverse     linalg.Matrix[T]
	vector          []T

	// The arguments of a solve.
	dst, src    linalg.Matrix[T]
	beta, alpha float64
}

// AnalyzeRows is Analyze for a Rows.
//
//nolint:misspell // the usual name of this phase in sparse solvers
func AnalyzeRows[T any](e *linalg.Engine[T], n int, cliques Cliques) *Structure {
	return linalg.Recall(e.Memo, func() *Structure {
		order, head := minimumDegree(n, cliques, linalg.NewSparse[struct{}](0, 0), denseShareOfRows, e.Poll)
		return newStructure(order, head, n, cliques)
	}, []int32{int32(n)}, cliques.Start, cliques.Index)
}

// NewRows allocates a zero matrix.
func NewRows[T any](e *linalg.Engine[T], s *Structure) *Rows[T] {
	n := len(s.Order)
	r := &Rows[T]{Factor: NewFactor(e, s), diagonal: memory.Make[T](s.Head), vector: memory.Make[T](n)}
	numbered := linalg.NewSparse[int32](s.Head, s.HeadEntries)
	for row := range s.Head {
		cols, _ := s.Row(row)
		for _, col := range cols[1:] {
			numbered.Append(col, int32(len(numbered.Index)))
		}
		numbered.EndRow()
	}
	transposed := numbered.Transposed(n)
	r.upper = linalg.Sparse[T]{Start: numbered.Start, Index: numbered.Index, Value: memory.Make[T](s.HeadEntries)}
	r.lower = linalg.Sparse[T]{Start: transposed.Start, Index: transposed.Index, Value: memory.Make[T](s.HeadEntries)}
	r.mirror = transposed.Value
	r.tailInverse = linalg.NewMatrix[T](n-s.Head, n-s.Head)

	count, ones := memory.Make[int32](n+1), memory.Make[T](n)
	for i := range n {
		count[i+1], ones[i] = int32(i+1), e.One
	}
	r.gather = linalg.Sparse[T]{Start: count, Index: s.Order, Value: ones}
	r.scatter = linalg.Sparse[T]{Start: count, Index: s.Rank, Value: ones}
	r.inverseSquares = linalg.Sparse[T]{Start: count[:s.Head+1], Index: count, Value: memory.Make[T](s.Head)}
	return r
}

// Cholesky factors the matrix in Values, and reports whether it is positive definite.
func (r *Rows[T]) Cholesky(e *linalg.Engine[T]) bool {
	if !r.Factor.Cholesky(e, nil) {
		return false
	}
	for row := range r.Head {
		_, at := r.Row(row)
		_, entries := r.upper.Row(row)
		r.diagonal[row] = r.Values[at]
		e.Scale(entries, e.Div(e.One, r.Values[at]), r.Values[at+1:])
	}
	for t, source := range r.mirror {
		r.lower.Value[t] = r.upper.Value[source]
	}
	r.tail().ClearLower()
	return true
}

func (r *Rows[T]) tail() linalg.Matrix[T] { return r.matrix(r.nodes[len(r.nodes)-1]) }

// MulVec sets dst to U·P·x.
func (r *Rows[T]) MulVec(e *linalg.Engine[T], dst, x []T) {
	for row, i := range r.Order {
		r.vector[row] = x[i]
	}
	copy(dst, r.vector[:r.Head])
	e.SparseRowDots(dst, 1, r.upper, r.vector)
	e.MulEach(dst[:r.Head], dst, r.diagonal)
	e.MulTriangularVec(dst[r.Head:], r.tail(), linalg.Upper, r.vector[r.Head:])
}

// MulVecT sets dst to Pᵀ·Uᵀ·x.
func (r *Rows[T]) MulVecT(e *linalg.Engine[T], dst, x []T) {
	e.MulEach(dst[:r.Head], x, r.diagonal)
	copy(r.vector, dst[:r.Head])
	e.MulTriangularVec(r.vector[r.Head:], r.tail(), linalg.UpperTransposed, x[r.Head:])
	e.SparseRowDots(r.vector, 1, r.lower, dst)
	for row, i := range r.Order {
		dst[i] = r.vector[row]
	}
}

// Invert sets dst to A⁻¹, and prepares for Solve. It overwrites work, of the same shape.
func (r *Rows[T]) Invert(e *linalg.Engine[T], dst, work linalg.Matrix[T]) {
	squares := r.inverseSquares.Value
	e.MulEach(squares, r.diagonal, r.diagonal)
	e.Reciprocals(squares, e.Zero, squares)
	if size := r.tailInverse.Rows; size > 0 {
		e.InvertCholesky(r.tailInverse, r.tail(), work.Slice(0, size, 0, size))
	}
	r.Solve(e, dst, 0, 1, linalg.Matrix[T]{})
	e.Mirror(dst)
}

// Solve sets dst to alpha·A⁻¹·src + beta·dst. An empty src stands for I.
func (r *Rows[T]) Solve(e *linalg.Engine[T], dst linalg.Matrix[T], beta, alpha float64, src linalg.Matrix[T]) {
	r.dst, r.src, r.beta, r.alpha = dst, src, beta, alpha
	e.Parallel((dst.Cols+panelColumns-1)/panelColumns, r)
}

// Run solves one panel of columns, in a copy that stays in the cache.
func (r *Rows[T]) Run(e *linalg.Engine[T], task int) {
	n, size := len(r.Order), r.tailInverse.Rows
	begin, end := linalg.Span(task, panelColumns, r.dst.Cols)
	both := linalg.GrowMatrix(&r.scratch[e.Worker()], n+size, end-begin)
	panel, head, tail, saved := both.RowRange(0, n), both.RowRange(0, r.Head), both.RowRange(r.Head, n), both.RowRange(n, n+size)
	if r.src.Rows > 0 {
		e.SparseProduct(panel, 0, 1, r.gather, r.src.ColRange(begin, end), false)
	} else {
		clear(panel.Data)
		for j := begin; j < end; j++ {
			panel.Set(int(r.Rank[j]), j-begin, e.One)
		}
	}
	e.SparseProduct(panel, 1, -1, r.lower, panel, false)
	e.SparseProduct(head, 0, 1, r.inverseSquares, head, false)
	saved.CopyFrom(tail)
	e.Product(tail, 0, 1, r.tailInverse, saved, linalg.Plain)
	e.SparseProduct(head, 1, -1, r.upper, panel, true)
	e.SparseProduct(r.dst.ColRange(begin, end), r.beta, r.alpha, r.scatter, panel, false)
}

// SolveFlops estimates the time to solve for one column, in flops of a dense product.
func (s *Structure) SolveFlops() float64 {
	const entryFlops, rowFlops = 12, 60
	tail := float64(len(s.Order) - s.Head)
	return entryFlops*float64(s.HeadEntries) + 2*tail*tail + rowFlops*float64(len(s.Order))
}

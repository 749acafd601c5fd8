package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// rowStore is where assembled rows go.
type rowStore[T any] interface {
	// open returns the rows from begin to end, cleared and at full length.
	open(e *linalg.Engine[T], begin, end int) linalg.Matrix[T]
	// store takes the rows that open returned.
	store(begin int, rows linalg.Matrix[T])
}

// extent says how much of the matrix is assembled.
type extent bool

// For upperTriangle the scaling must be symmetric, and its product must be D itself.
const upperTriangle, bothTriangles extent = true, false

// assembler computes the transposed Schur matrix: row j holds F_i•D(F_j·Y) for each i.
// Every entry is summed by one thread in a fixed order.
type assembler[T any] struct {
	arrangement[T]
	model      *model.Model[T]
	linear     *linearPart[T]
	workspaces []workspace[T]

	// The arguments of an assembly.
	scaling   Scaling[T]
	target    rowStore[T]
	symmetric bool
	firstTask int
}

// workspace is the scratch space of one thread.
type workspace[T any] struct{ left, right, product, traces, batch, out []T }

func newAssembler[T any](m *model.Model[T], order []int32, apart omissions) *assembler[T] {
	return &assembler[T]{arrangement: arrange(m, order), model: m, linear: newLinearPart(m, order, apart), workspaces: make([]workspace[T], m.Engine.Threads())}
}

func (a *assembler[T]) assemble(target rowStore[T], scaling Scaling[T], part extent) {
	a.begin(target, scaling, part)
	a.assembleRows(0, a.model.Unknowns())
}

// begin and assembleRows are assemble, for a matrix that is made a part at a time.
func (a *assembler[T]) begin(target rowStore[T], scaling Scaling[T], part extent) {
	a.target, a.scaling, a.symmetric = target, scaling, part == upperTriangle
	if a.symmetric {
		a.linear.scale(scaling.Hessian)
	} else {
		copy(a.linear.weights, scaling.Diagonal)
	}
}

// assembleRows takes rows that begin where a task does, and end with one.
func (a *assembler[T]) assembleRows(begin, end int) {
	a.firstTask = begin / rowsPerTask
	a.model.Engine.Parallel((end-begin+rowsPerTask-1)/rowsPerTask, a)
}

// Run assembles the rows of one task.
func (a *assembler[T]) Run(e *linalg.Engine[T], task int) {
	task += a.firstTask
	begin, end := linalg.Span(task, rowsPerTask, a.model.Unknowns())
	rows := a.target.open(e, begin, end)
	for row := begin; row < end; row++ {
		if a.symmetric {
			a.linear.addUpper(e, rows.Row(row-begin), row)
		} else {
			a.linear.addWhole(e, rows.Row(row-begin), row, a.scaling.Unsymmetric, &a.workspaces[e.Worker()].product)
		}
	}
	for _, v := range a.visits[task] {
		a.addBlock(e, rows, begin, v)
	}
	a.target.store(begin, rows)
}

func (a *assembler[T]) addBlock(e *linalg.Engine[T], rows linalg.Matrix[T], firstRow int, v visit) {
	b, w := &a.blocks[v.block], &a.workspaces[e.Worker()]
	var batch [rowsPerTask]int
	var ready terms[T]
	size := 0
	for k, end := int(v.begin), int(v.end); k < end; k++ {
		if k >= ready.end {
			ready = a.terms(e, b, k, end, w)
		}
		from, to := int(b.terms[k])-ready.first, int(b.terms[k+1])-ready.first
		u, v := ready.u.RowRange(from, to), ready.v.RowRange(from, to)
		if a.symmetric && b.sampled[k] {
			e.AddSamples(rows.Row(int(b.rows[k])-firstRow), u, v, b.samples[b.firstSample[k]:])
			continue
		}
		product := linalg.GrowMatrix(&w.product, b.N, b.N)
		e.Product(product, 0, 1, u.ColRange(0, b.N), v.ColRange(0, b.N), linalg.TransposeA)
		a.scaling.Blocks.Column(e, b.Block, b.batchOfTraces(w).Row(size), product)
		batch[size] = k
		size++
	}
	if size == 0 {
		return
	}
	// Side by side, the traces of a batch meet each entry of the data in one vector operation.
	first, traces := 0, b.batchOfTraces(w).RowRange(0, size)
	if a.symmetric {
		first = batch[0]
	}
	sideBySide, sums := linalg.GrowMatrix(&w.batch, traces.Cols, size), linalg.GrowMatrix(&w.out, len(b.rows)-first, size)
	e.Transpose(sideBySide, 0, 1, traces)
	e.SparseProduct(sums, 0, 1, b.data.RowRange(first, len(b.rows)), sideBySide, false)
	byRow := linalg.GrowMatrix(&w.batch, size, sums.Rows)
	e.Transpose(byRow, 0, 1, sums)
	for t, k := range batch[:size] {
		skip := 0
		if a.symmetric {
			skip = k - first
		}
		e.ScatterAxpy(rows.Row(int(b.rows[k])-firstRow), b.rows[first+skip:], e.One, byRow.Row(t)[skip:])
	}
}

func (b *blockPlan[T]) batchOfTraces(w *workspace[T]) linalg.Matrix[T] {
	return linalg.GrowMatrix(&w.traces, rowsPerTask, b.Vectors.Rows+b.Constrained)
}

// terms is P·A and Q·B for some members Pᵀ·Q, followed, if the samples need them, by their products with the block's vectors.
type terms[T any] struct {
	u, v linalg.Matrix[T]
	// first is the term in row 0, and end the first member that is not there.
	first, end int
}

// readyEntries of them stay in the first-level cache.
const readyEntries = 1024

// terms returns those of one member, and of as many after it as fit, since a small block's calls cost more than their work.
func (a *assembler[T]) terms(e *linalg.Engine[T], b *blockPlan[T], member, limit int, w *workspace[T]) terms[T] {
	first, end, extra := int(b.terms[member]), member+1, 0
	if a.symmetric && member <= b.lastWithVector {
		extra = b.Vectors.Rows
		if !b.sampled[member] {
			extra, limit = 0, end
		}
	}
	for end < limit && (int(b.terms[end+1])-first)*(b.N+extra) <= readyEntries {
		end++
	}
	multiply := func(storage *[]T, sparse linalg.Sparse[T], dense linalg.Matrix[T]) linalg.Matrix[T] {
		out := linalg.GrowMatrix(storage, int(b.terms[end])-first, b.N+extra)
		e.SparseProduct(out.ColRange(0, b.N), 0, 1, sparse.RowRange(first, first+out.Rows), dense, false)
		for r := 0; r < out.Rows && extra > 0; r++ {
			e.RowDots(out.Row(r)[b.N:], 0, 1, b.Vectors, out.Row(r))
		}
		return out
	}
	left, right := a.scaling.Blocks.Factors(b.Block)
	return terms[T]{multiply(&w.left, b.left, left), multiply(&w.right, b.right, right), first, end}
}

package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"

const (
	// columnUnit is a multiple of the width of every kernel's register tile.
	columnUnit = 32
	// taskColumns is the width of the block of B that a kernel packs at once.
	taskColumns = 256
	// entryFlops is the time to update an entry of the result, in flops.
	entryFlops = 16
	// taskRows bounds a task's time, so that a stop takes effect soon.
	taskRows = 2400
	// Parts are uneven if rounding their width up adds more than one in unevenShare to the columns.
	unevenShare = 10
)

// Multiply sets c to alpha·a·b + beta·c.
func (e *Engine[T]) Multiply(c Matrix[T], beta, alpha float64, a, b Matrix[T], form Form) {
	if c.Rows == 1 && form&TransposeA == 0 {
		// A register tile would be mostly waste.
		if form&TransposeB == 0 {
			e.MulVecT(c.Data, beta, alpha, b, a.Data)
		} else {
			e.MulVec(c.Data, beta, alpha, b, a.Data)
		}
		return
	}
	flops := 2*a.Rows*a.Cols*c.Cols + entryFlops*c.Rows*c.Cols
	if e.workers == nil || !e.Worth(flops, parallelFlops) {
		e.Product(c, beta, alpha, a, b, form)
		return
	}
	across, down := gridFor(c.Rows, c.Cols, form, e.Shares(flops, parallelFlops))
	width, height := roundUp(ceilDiv(c.Cols, across), columnUnit), roundUp(ceilDiv(c.Rows, down), kernel.TileRows)
	e.product = productJob[T]{c, a, b, beta, alpha, form, width, height, ceilDiv(c.Cols, width), down}
	e.Parallel(e.product.across*down, &e.product)
}

// gridFor returns into how many parts the columns and the rows of a result are cut, for so many threads.
func gridFor(rows, cols int, form Form, shares int) (across, down int) {
	across, down = roundUp(ceilDiv(cols, taskColumns), shares), 1
	switch {
	case form&UpperOnly != 0:
		// Columns of a triangle differ in length, and only many parts balance.
		across = max(across, 2*shares)
	case cols < 2*columnUnit*shares && rows > cols/2 || cols <= taskColumns && rows >= 2*cols:
		across, down = ceilDiv(cols, taskColumns), shares
	case cols <= taskColumns*shares:
		// With one task a thread, rounding the parts up to whole panels leaves the last thread short of work. Rows cut more finely.
		width := roundUp(ceilDiv(cols, across), columnUnit)
		if uneven := width*across-cols > cols/unevenShare; uneven && rows >= cols {
			across, down = ceilDiv(cols, taskColumns), shares
		}
	}
	if form&UpperOnly == 0 {
		down = max(down, ceilDiv(rows, taskRows))
	}
	return across, down
}

// productJob cuts the result into a grid.
type productJob[T any] struct {
	c, a, b                     Matrix[T]
	beta, alpha                 float64
	form                        Form
	width, height, across, down int
}

func (p *productJob[T]) Run(e *Engine[T], task int) {
	// The last columns of a triangle are the longest, so they go first.
	j0, j1 := Span(p.across-1-task/p.down, p.width, p.c.Cols)
	i0, i1 := Span(task%p.down, p.height, p.c.Rows)
	form := p.form
	if form&UpperOnly != 0 {
		end := j1 + max(0, p.c.Rows-p.c.Cols)
		i1 = min(i1, end)
		if end > p.c.Rows {
			form &^= UpperOnly
		}
	}
	a, b := p.a.RowRange(i0, i1), p.b.ColRange(j0, j1)
	if form&TransposeA != 0 {
		a = p.a.ColRange(i0, i1)
	}
	if form&TransposeB != 0 {
		b = p.b.RowRange(j0, j1)
	}
	e.Product(p.c.Slice(i0, i1, j0, j1), p.beta, p.alpha, a, b, form)
}

// MultiplySparse sets c to alpha·a·b + beta·c.
func (e *Engine[T]) MultiplySparse(c Matrix[T], beta, alpha float64, a Sparse[T], b Matrix[T]) {
	work := (a.Nonzeros() + c.Rows) * c.Cols
	if !e.Worth(work, 2*ParallelEntries) {
		e.SparseProduct(c, beta, alpha, a, b, false)
		return
	}
	const (
		// A panel of b stays in the second-level cache while the rows of a visit it. Its width is a multiple of panelUnit.
		panelEntries, panelUnit = 64 << 10, 64
		// Panels pay only if each row of b is visited leastVisits times on average.
		leastVisits = 4
	)
	width := max(panelUnit, panelEntries/max(1, b.Rows)&^(panelUnit-1))
	if a.Nonzeros() < leastVisits*b.Rows {
		width = c.Cols
	}
	across := ceilDiv(c.Cols, width)
	down := e.Threads()
	e.sparse = sparseJob[T]{c, b, a, beta, alpha, width, ceilDiv(c.Rows, down), across}
	e.Parallel(across*down, &e.sparse)
}

type sparseJob[T any] struct {
	c, b                  Matrix[T]
	a                     Sparse[T]
	beta, alpha           float64
	width, height, across int
}

func (p *sparseJob[T]) Run(e *Engine[T], task int) {
	j0, j1 := Span(task%p.across, p.width, p.c.Cols)
	i0, i1 := Span(task/p.across, p.height, p.c.Rows)
	e.SparseProduct(p.c.Slice(i0, i1, j0, j1), p.beta, p.alpha, p.a.RowRange(i0, i1), p.b.ColRange(j0, j1), false)
}

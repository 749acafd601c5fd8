//go:build mpi

package scalapack

// #include "scalapack.h"
import "C"

import (
	"math"
	"time"
	"unsafe"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// descriptor is ScaLAPACK's account of how a matrix is dealt out.
type descriptor [9]C.int

// describe takes Fortran's view, in which our rows are columns.
func describe(context C.int, rows, columns, columnBlock, stride int) *descriptor {
	const dense = 1
	return &descriptor{dense, context, C.int(rows), C.int(columns), grid.BlockSize, C.int(columnBlock), 0, 0, C.int(max(1, stride))}
}

// matrix is a grid.Matrix. To Fortran it is the transpose, so its upper triangle is the lower one.
type matrix struct {
	world *World
	// ScaLAPACK can begin a factorisation only where a block does. So the matrix proper
	// follows padding rows of the identity, and order and definite count those too.
	padding, order, definite int
	rows, columns            grid.Cycle
	share                    linalg.Matrix[float64]
	shape                    *descriptor
	pivots                   []C.int
	// part is this process's of a right-hand side, which the first column of Fortran's grid holds.
	part      []float64
	partShape *descriptor
}

func (w *World) cycles(rank int) (rows, columns grid.Cycle) {
	short, long := grid.Shape(w.size)
	return grid.Cycle{Block: grid.BlockSize, Processes: long, Place: rank % long}, grid.Cycle{Block: grid.BlockSize, Processes: short, Place: rank / long}
}

// Entries implements grid.Grid.
func (w *World) Entries(order int) int64 {
	rows, columns := w.cycles(leader)
	padded := order + grid.BlockSize - 1
	return int64(rows.Count(padded)) * int64(linalg.StrideFor(columns.Count(padded)))
}

// NewMatrix implements grid.Grid.
func (w *World) NewMatrix(order, definite int) grid.Matrix {
	if entries := w.Entries(order); entries > math.MaxInt32 {
		panic(&memory.Overflow{Entries: int(entries), Cure: "more processes would each hold less of the Schur matrix"})
	}
	m := &matrix{world: w}
	if definite < order {
		m.padding = (grid.BlockSize - definite%grid.BlockSize) % grid.BlockSize
	}
	m.order, m.definite = order+m.padding, definite+m.padding
	m.rows, m.columns = w.cycles(w.rank)
	// A process with no blocks still needs an address to pass.
	width := max(1, m.columns.Count(m.order))
	m.share = linalg.NewMatrix[float64](max(1, m.rows.Count(m.order)), width)
	// On small pages, the triangle that Cholesky never touches takes no memory.
	memory.AvoidHugePages(m.share.Data)
	m.shape = describe(w.square, m.order, m.order, grid.BlockSize, m.share.Stride)
	m.pivots = make([]C.int, width+grid.BlockSize)
	m.part, m.partShape = memory.Make[float64](width), describe(w.square, m.order, 1, grid.BlockSize, width)
	for i := range m.padding {
		m.setDiagonalEntry(i, 1)
	}
	return m
}

func address(x []float64) *C.double { return (*C.double)(unsafe.Pointer(&x[0])) }

// stripEntries is about how many entries a process sends, or receives, in one redistribution. ScaLAPACK up to 2.2.1
// counts the bytes of its buffers in an int, which 2²⁸ entries overflow. The margin is for its rounding up to whole blocks.
const stripEntries = 1 << 24

func (m *matrix) Place(rows []float64, stride, height, first, firstColumn int) {
	w, length := m.world, m.order-m.padding
	count := min(height*w.size, length-first)
	from := describe(w.line, length, count, height, stride)
	width := max(1, stripEntries/height)
	for column := firstColumn; column < length; column += width {
		w.do(func() {
			C.Cpdgemr2d(C.int(min(width, length-column)), C.int(count), address(rows), C.int(column+1), 1, &from[0],
				address(m.share.Data), C.int(m.padding+column+1), C.int(m.padding+first+1), &m.shape[0], w.line)
		})
	}
}

func (m *matrix) Holds(row int) bool { return m.rows.Holds(m.padding + row) }

func (m *matrix) held(row int) []float64 { return m.share.Row(m.rows.Count(m.padding + row)) }

func (m *matrix) Get(row int, whole []float64) { m.spread(whole, m.held(row)) }
func (m *matrix) Set(row int, whole []float64) { m.pick(m.held(row), whole) }

// pick copies this process's columns from a whole row to a part, and spread copies them back.
func (m *matrix) pick(part, whole []float64) {
	for s := range m.columns.Stretches(m.padding, m.order) {
		copy(part[s.At:], whole[s.Begin-m.padding:s.End-m.padding])
	}
}

func (m *matrix) spread(whole, part []float64) {
	for s := range m.columns.Stretches(m.padding, m.order) {
		copy(whole[s.Begin-m.padding:s.End-m.padding], part[s.At:])
	}
}

func (m *matrix) SetDiagonal(diagonal []float64) {
	for i, entry := range diagonal {
		m.setDiagonalEntry(m.padding+i, entry)
	}
}

func (m *matrix) setDiagonalEntry(i int, entry float64) {
	if m.rows.Holds(i) && m.columns.Holds(i) {
		m.share.Set(m.rows.Count(i), m.columns.Count(i), entry)
	}
}

func (m *matrix) Cholesky(poll func()) bool {
	return m.factor(poll, func() bool {
		a, head, tail := address(m.share.Data), C.int(m.definite), C.int(m.order-m.definite)
		if C.cholesky(head, a, 1, &m.shape[0]) != 0 {
			return false
		}
		if tail == 0 {
			return true
		}
		C.eliminate(head, tail, a, &m.shape[0])
		return C.cholesky(tail, a, head+1, &m.shape[0]) == 0
	})
}

func (m *matrix) LU(poll func()) bool {
	return m.factor(poll, func() bool {
		return C.factorLU(C.int(m.order), address(m.share.Data), &m.shape[0], &m.pivots[0]) == 0
	})
}

// factor waits for a factorisation, unless poll panics first. ScaLAPACK cannot
// be interrupted, so that goes on, while the caller saves its work.
func (m *matrix) factor(poll func(), factorisation func() bool) bool {
	succeeded, glances := false, time.NewTicker(glance)
	defer glances.Stop()
	done := m.world.begin(func() { succeeded = factorisation() })
	for {
		poll()
		select {
		case <-done:
			return succeeded
		case <-glances.C:
		}
	}
}

func (m *matrix) Forward(x []float64)  { m.solveLower(x, 0) }
func (m *matrix) Backward(x []float64) { m.solveLower(x, 1) }

func (m *matrix) solveLower(x []float64, transposed C.int) {
	m.solve(x, func() {
		C.solveLower(transposed, C.int(m.order), address(m.share.Data), &m.shape[0], address(m.part), &m.partShape[0])
	})
}

func (m *matrix) SolveLU(x []float64) {
	m.solve(x, func() {
		C.solveLU(C.int(m.order), address(m.share.Data), &m.shape[0], &m.pivots[0], address(m.part), &m.partShape[0])
	})
}

// solve deals the leader's x out, has the parts solved for, and collects them.
func (m *matrix) solve(x []float64, solveParts func()) {
	m.world.Broadcast(x)
	clear(m.part)
	m.pick(m.part, x)
	m.world.do(solveParts)
	clear(x)
	if m.rows.Place == 0 {
		m.spread(x, m.part)
	}
	m.world.Sum(x)
}

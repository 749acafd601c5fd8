// Package model lays an SDP out for computing.
//
// A block-diagonal matrix is one flat slice, with the diagonal part first and
// then the connected blocks, in one of two layouts.
//
// The full layout holds every block densely. It is for Y and for products.
//
// The coordinate layout is for the F_i and for X, which is a combination of
// them and of I. It holds the coefficients in a basis of symmetric matrices:
// one for each position that the data use, and v·vᵀ for each large rank-one
// piece of the data. The traces of a matrix G are its inner products with that
// basis, so X•G is the dot product of X's coordinates and G's traces.
package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Model is an SDP in the number type T.
type Model[T any] struct {
	Engine *linalg.Engine[T]
	// Layout is the full layout.
	*sdlcp.Layout
	// M is the number of variables, and N is I•I: the order of X without the equalities, in which a cone of vectors counts as its barrier's degree.
	M, N   int
	Blocks []Block[T]
	// CoordinateSize is the length of the coordinate layout.
	CoordinateSize int

	Cost   []T
	offset T
	// Constraints has the coordinates of F_1 to F_m as rows, each grouped by block.
	Constraints linalg.Sparse[T]
	// Equalities has their part in the rows of the zero cone.
	Equalities linalg.Sparse[T]
	// Constant and Identity are the coordinates of F_0 and I, which is 0 in those rows.
	Constant, Identity []T
	// Barriers has each kind of cone of vectors but the equalities, and Jordans those of them that have a product.
	Barriers []cone.Barrier[T]
	Jordans  []cone.Jordan[T]
	Scales   sdlcp.Scales

	loop blockLoop[T]
	// operandValues and operandIndices are the storage that an Operand needs.
	operandValues, operandIndices int
}

// Block is a connected block of order at least two.
type Block[T any] struct {
	*sdlcp.Component
	// Index is its place in Model.Blocks.
	Index int
	// Group is shared by the blocks that Model.Each visits one after another.
	Group int
	// Vectors has the v of the basis matrices v·vᵀ as rows. They come first among the coordinates.
	Vectors linalg.Matrix[T]
	// Positions names the other coordinates. F_1 to F_m use only the first Constrained.
	Positions   []linalg.Position
	Constrained int
	// CoordinateAt is where the block's coordinates begin.
	CoordinateAt int

	onlyDiagonal bool
	// pattern has both triangles of the positions; its values are their numbers.
	pattern          linalg.Sparse[int32]
	valueAt, indexAt int
	// sparseUpTo is the most entries with which an operand is compressed.
	sparseUpTo int
	// structure is nil unless the block is factored sparsely.
	structure *supernodal.Structure
	// scratch is shaped like Vectors, and holds nothing from one call to the next.
	scratch linalg.Matrix[T]
}

// Size returns the number of the block's coordinates.
func (b *Block[T]) Size() int { return b.Vectors.Rows + len(b.Positions) }

// Coordinates returns the block's part of a slice in the coordinate layout.
func (b *Block[T]) Coordinates(all []T) []T { return all[b.CoordinateAt:][:b.Size()] }

// Flat returns the block's part of a slice in the full layout, padding included.
func (b *Block[T]) Flat(all []T) []T { return all[b.At:][:b.N*b.Stride] }

// Columns returns the block's part of a matrix whose rows are in the full layout.
func (b *Block[T]) Columns(all linalg.Matrix[T]) linalg.Matrix[T] {
	return all.ColRange(b.At, b.At+b.N*b.Stride)
}

// Matrix returns the block's part of a slice in the full layout.
func (b *Block[T]) Matrix(all []T) linalg.Matrix[T] {
	return sdlcp.MatrixOf(b.Component, all)
}

// Point is a triple (x, X, Y): an iterate, or a direction.
type Point[T any] struct {
	Variables []T
	// X is in the coordinate layout and Y in the full one. Traces belongs to Y.
	X, Y, Traces []T
}

// NewPoint allocates a zero point.
func (m *Model[T]) NewPoint() Point[T] {
	return Point[T]{memory.Make[T](m.M), m.NewCoordinates(), m.NewFull(), m.NewCoordinates()}
}

// CopyFrom overwrites p with q.
func (p Point[T]) CopyFrom(q Point[T]) {
	copy(p.Variables, q.Variables)
	copy(p.X, q.X)
	copy(p.Y, q.Y)
	copy(p.Traces, q.Traces)
}

// Add adds a multiple of q to p.
func (p Point[T]) Add(e *linalg.Engine[T], factor T, q Point[T]) {
	e.Axpy(p.Variables, factor, q.Variables)
	e.Axpy(p.X, factor, q.X)
	e.Axpy(p.Y, factor, q.Y)
	e.Axpy(p.Traces, factor, q.Traces)
}

// Unknowns returns the order of the Newton system: one for each variable and each equality.
func (m *Model[T]) Unknowns() int { return m.M + m.Zero }

// NewFull allocates a zero matrix in the full layout.
func (m *Model[T]) NewFull() []T { return memory.Make[T](m.Size) }

// Scratch is two matrices in the full layout that the parts of a solve take turns with.
// Any call may overwrite them, so nothing that outlasts a call may lie in them.
type Scratch[T any] struct{ First, Second []T }

// NewScratch allocates it.
func (m *Model[T]) NewScratch() Scratch[T] { return Scratch[T]{m.NewFull(), m.NewFull()} }

// NewCoordinates allocates a zero matrix in the coordinate layout.
func (m *Model[T]) NewCoordinates() []T { return memory.Make[T](m.CoordinateSize) }

// Combine sets dst to the coordinates of Σ x_i F_i.
func (m *Model[T]) Combine(dst, x []T) {
	clear(dst)
	for i, weight := range x {
		index, value := m.Constraints.Row(i)
		m.Engine.ScatterAxpy(dst, index, weight, value)
	}
}

// Inner sets dst[i] to F_i•G, given the traces of G.
func (m *Model[T]) Inner(dst, traces []T) { m.Engine.SparseRowDots(dst, 0, m.Constraints, traces) }

// SetStart sets p to x = 0, X = xScale·I and Y = yScale·I.
func (m *Model[T]) SetStart(p Point[T], xScale, yScale T) {
	e := m.Engine
	clear(p.Variables)
	e.Scale(p.X, xScale, m.Identity)
	e.Scale(p.Y[:m.Diagonal], yScale, m.Identity)
	copy(p.Traces[:m.Diagonal], p.Y)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		y := b.Matrix(p.Y)
		y.Clear()
		for j := range b.N {
			y.Set(j, j, yScale)
		}
		b.Traces(e, b.Coordinates(p.Traces), y)
	}
}

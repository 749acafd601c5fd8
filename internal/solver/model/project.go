package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Expand sets dst to the block that has the given coordinates.
func (b *Block[T]) Expand(e *linalg.Engine[T], dst linalg.Matrix[T], coordinates []T) {
	clear(dst.Data[:b.N*dst.Stride])
	weights, entries := coordinates[:b.Vectors.Rows], coordinates[b.Vectors.Rows:]
	for k, p := range b.Positions {
		i, j := int(p.Row), int(p.Col)
		dst.Data[i*dst.Stride+j], dst.Data[j*dst.Stride+i] = entries[k], entries[k]
	}
	if len(weights) > 0 {
		b.addVectors(e, dst, 1, weights)
	}
}

// addVectors adds alpha·Σ weights[k]·v_k·v_kᵀ to dst.
func (b *Block[T]) addVectors(e *linalg.Engine[T], dst linalg.Matrix[T], alpha float64, weights []T) {
	for k, weight := range weights {
		e.Scale(b.scratch.Row(k), weight, b.Vectors.Row(k))
	}
	e.Multiply(dst, 1, alpha, b.Vectors, b.scratch, linalg.TransposeA)
}

// Dense presents a point in the full layout. It shares all but X, for which it takes work.
func (m *Model[T]) Dense(p Point[T], work []T) sdlcp.Point[T] {
	copy(work[:m.Diagonal], p.X)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		b.Expand(m.Engine, b.Matrix(work), b.Coordinates(p.X))
		if b.Vectors.Rows > 0 {
			m.Engine.Mirror(b.Matrix(work))
		}
	}
	return sdlcp.Point[T]{Layout: m.Layout, Variables: p.Variables, X: work, Y: p.Y}
}

// SetPoint undoes Dense. An X that no coordinates describe becomes the nearest one that they do. It overwrites from.X.
func (m *Model[T]) SetPoint(p Point[T], from sdlcp.Point[T]) {
	e := m.Engine
	copy(p.Variables, from.Variables)
	copy(p.Y, from.Y)
	copy(p.Traces[:m.Diagonal], p.Y)
	// Where the vectors' weights are ambiguous, those of Σ x_i F_i − F_0 stand.
	m.Combine(p.X, p.Variables)
	e.Axpy(p.X, e.MinusOne, m.Constant)
	copy(p.X[:m.Diagonal], from.X)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		x, coordinates := b.Matrix(from.X), b.Coordinates(p.X)
		b.Traces(e, b.Coordinates(p.Traces), b.Matrix(p.Y))
		if b.Vectors.Rows > 0 {
			b.fitVectors(e, coordinates[:b.Vectors.Rows], x)
		}
		for k, at := range b.Positions {
			coordinates[b.Vectors.Rows+k] = x.At(int(at.Row), int(at.Col))
		}
	}
}

// fitVectors corrects the weights of the v·vᵀ by least squares on the entries
// of x that are not among the positions, and subtracts their sum from x.
func (b *Block[T]) fitVectors(e *linalg.Engine[T], weights []T, x linalg.Matrix[T]) {
	r := len(weights)
	b.addVectors(e, x, -1, weights)
	gram, rhs, floor := linalg.NewMatrix[T](r, r), memory.Make[T](r), memory.Make[T](r)
	e.Multiply(gram, 0, 1, b.Vectors, b.Vectors, linalg.TransposeB)
	e.MulEach(gram.Data, gram.Data, gram.Data)
	e.Multiply(b.scratch, 0, 1, b.Vectors, x, linalg.Plain)
	for k := range r {
		rhs[k], floor[k] = e.Dot(b.scratch.Row(k), b.Vectors.Row(k)), e.Mul(e.Sqrt(e.Epsilon()), gram.At(k, k))
	}
	// Take the positions' share out of both sides.
	entries := memory.Make[T](r)
	for _, at := range b.Positions {
		i, j, copies := int(at.Row), int(at.Col), e.From(-2)
		if i == j {
			copies = e.MinusOne
		}
		for k := range r {
			entries[k] = e.Mul(b.Vectors.At(k, i), b.Vectors.At(k, j))
		}
		e.Axpy(rhs, e.Mul(copies, x.At(i, j)), entries)
		for k, entry := range entries {
			e.Axpy(gram.Row(k), e.Mul(copies, entry), entries)
		}
	}
	if e.GuardedCholesky(gram, floor) {
		e.SolveCholesky(gram, rhs)
		e.Axpy(weights, e.One, rhs)
		b.addVectors(e, x, -1, rhs)
	}
}

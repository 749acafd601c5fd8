package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Residuals says how far a point is from the affine subspace F.
type Residuals[T any] struct {
	// Primal is Σ x_i F_i − F_0 − X, in coordinates, and Dual[i] is c_i − F_i•Y.
	Primal, Dual []T
}

// Set makes r a multiple of other.
func (r Residuals[T]) Set(e *linalg.Engine[T], factor T, other Residuals[T]) {
	e.Scale(r.Primal, factor, other.Primal)
	e.Scale(r.Dual, factor, other.Dual)
}

// Add adds a multiple of other to r.
func (r Residuals[T]) Add(e *linalg.Engine[T], factor T, other Residuals[T]) {
	e.Axpy(r.Primal, factor, other.Primal)
	e.Axpy(r.Dual, factor, other.Dual)
}

// NewResiduals allocates zero residuals.
func (m *Model[T]) NewResiduals() Residuals[T] {
	return Residuals[T]{m.NewCoordinates(), memory.Make[T](m.M)}
}

// Measure sets r to the residuals of p, which lies inside the cones, and
// returns its quality. It overwrites work, in the full layout.
func (m *Model[T]) Measure(p Point[T], r Residuals[T], work []T) sdlcp.Quality {
	e := m.Engine
	m.Combine(r.Primal, p.Variables)
	e.Axpy(r.Primal, e.MinusOne, m.Constant)
	e.Axpy(r.Primal, e.MinusOne, p.X)
	m.Inner(r.Dual, p.Traces)
	e.Scale(r.Dual, e.MinusOne, r.Dual)
	e.Axpy(r.Dual, e.One, m.Cost)
	return sdlcp.Sums[T]{
		Primal: e.Add(m.offset, e.Dot(m.Cost, p.Variables)), Dual: e.Add(m.offset, e.Dot(m.Constant, p.Traces)),
		Complementarity: e.Dot(p.X, p.Traces),
		PrimalResidual:  m.Norm(r.Primal, work), DualResidual: e.Norm(r.Dual),
	}.Quality(e, m.Scales)
}

// Norm returns the Frobenius norm of a matrix in coordinates. It overwrites work, in the full layout.
func (m *Model[T]) Norm(coordinates, work []T) T {
	e := m.Engine
	sum := e.Dot(coordinates[:m.Diagonal], coordinates)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		own := b.Coordinates(coordinates)
		if b.Vectors.Rows > 0 {
			dense := b.Matrix(work)
			b.Expand(e, dense, own)
			sum = e.Add(sum, e.Dot(dense.Data, dense.Data))
			continue
		}
		// Entries count twice, but for those on the diagonal.
		diagonal, all := b.Flat(work)[:len(own)], e.Dot(own, own)
		e.MulEach(diagonal, own, b.Coordinates(m.Identity))
		sum = e.Add(sum, e.Sub(e.Add(all, all), e.Dot(diagonal, diagonal)))
		clear(diagonal) // padding stays zero
	}
	return e.Sqrt(sum)
}

// Trace returns the trace of a matrix in coordinates.
func (m *Model[T]) Trace(coordinates []T) T {
	e := m.Engine
	sum := e.Dot(m.Identity, coordinates)
	for i := range m.Blocks {
		b := &m.Blocks[i]
		for k, weight := range b.Coordinates(coordinates)[:b.Vectors.Rows] {
			sum = e.Add(sum, e.Mul(weight, e.Dot(b.Vectors.Row(k), b.Vectors.Row(k))))
		}
	}
	return sum
}

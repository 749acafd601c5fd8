package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// General is a general SDLCP laid out for computing. Every position of its model has a coordinate.
type General[T any] struct {
	*Model[T]
	RHS []T
	// P and Q have the coordinates of the P_k and Q_k as rows, and B is the matrix of the z_j.
	P, Q, B Rows[T]
	// Copies is 1 for a coordinate on the diagonal and 2 for one off it. A symmetric matrix's traces are its coordinates times these.
	Copies []T

	// The arguments of Subtract.
	dst, xTraces []T
	at           Point[T]
	part         int
}

// NewGeneral prepares a problem for the engine.
func NewGeneral[T any](e *linalg.Engine[T], p *sdlcp.GeneralOf[T]) *General[T] {
	// The SDP whose F_0 has a zero in every position has the right coordinates.
	frame := &sdlcp.ConicOf[T]{Blocks: p.Blocks, Cost: make([]T, p.Free), F: make([]sdlcp.SparseOf[T], p.Free+1)}
	frame.F[0] = sdlcp.AllEntries[T](p.Blocks)
	m := New(e, frame, sdlcp.NewLayout(frame.Blocks, frame.F))
	m.Scales = p.Scales(e)
	g := &General[T]{Model: m, RHS: p.RHS, Copies: m.NewCoordinates(), xTraces: m.NewCoordinates()}

	coordinateAt := memory.Make[int32](m.Size)
	for k := range m.Diagonal {
		coordinateAt[k], g.Copies[k] = int32(k), e.One
	}
	for i := range m.Blocks {
		b := &m.Blocks[i]
		for k, at := range b.Positions {
			coordinateAt[b.At+int(at.Row)*b.Stride+int(at.Col)] = int32(b.CoordinateAt + k)
			g.Copies[b.CoordinateAt+k] = e.From(float64(1 + min(1, at.Col-at.Row)))
		}
	}
	inCoordinates := func(entry *sdlcp.EntryOf[T]) int32 { return coordinateAt[m.Offset(entry.Block, entry.Row, entry.Col)] }
	g.P, g.Q = rowsOf(p.P, inCoordinates), rowsOf(p.Q, inCoordinates)
	g.B = rowsOf(p.B, func(entry *sdlcp.EntryOf[T]) int32 { return entry.Col })
	return g
}

// NewResiduals allocates zero residuals. Those of the equations are Dual, and Primal stays zero.
func (g *General[T]) NewResiduals() Residuals[T] {
	return Residuals[T]{g.NewCoordinates(), memory.Make[T](len(g.RHS))}
}

// Subtract subtracts the equations' left sides at a point from dst.
func (g *General[T]) Subtract(dst []T, at Point[T]) {
	e := g.Engine
	e.MulEach(g.xTraces, at.X, g.Copies)
	shares := e.Shares(g.P.Nonzeros()+g.Q.Nonzeros(), linalg.ParallelEntries)
	g.dst, g.at, g.part = dst, at, len(dst)/shares+1
	e.Parallel(shares, g)
}

// Run does a share of Subtract.
func (g *General[T]) Run(e *linalg.Engine[T], share int) {
	begin, end := linalg.Span(share, g.part, len(g.dst))
	dst := g.dst[begin:end]
	e.Scale(dst, e.MinusOne, dst)
	g.P.addDots(e, dst, begin, g.xTraces)
	g.Q.addDots(e, dst, begin, g.at.Traces)
	g.B.addDots(e, dst, begin, g.at.Variables)
	e.Scale(dst, e.MinusOne, dst)
}

// Measure sets r to the residuals of p, which lies inside the cones, and returns its quality.
func (g *General[T]) Measure(p Point[T], r Residuals[T], _ []T) sdlcp.Quality {
	e := g.Engine
	clear(r.Primal)
	copy(r.Dual, g.RHS)
	g.Subtract(r.Dual, p)
	return sdlcp.GeneralQuality(e, e.Norm(r.Dual), e.Dot(p.X, p.Traces), g.Scales)
}

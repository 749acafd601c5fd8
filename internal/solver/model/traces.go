package model

import "github.com/sdlcpsolve/sdlcpsolve/internal/linalg"

// dotSlowdown is how much longer a dot product takes than the same flops in a dense product.
const dotSlowdown = 10

// dotCallFlops is the time to call for one.
const dotCallFlops = 500

// Traces sets dst to the traces of g, which need not be symmetric.
func (b *Block[T]) Traces(e *linalg.Engine[T], dst []T, g linalg.Matrix[T]) {
	b.ConstrainedTraces(e, dst, g, b.scratch)
	e.PairSums(dst[b.Vectors.Rows+b.Constrained:], g, b.Positions[b.Constrained:])
}

// ConstrainedTraces is Traces for the coordinates that F_1 to F_m use. It overwrites work, shaped like Vectors.
func (b *Block[T]) ConstrainedTraces(e *linalg.Engine[T], dst []T, g, work linalg.Matrix[T]) {
	if b.Vectors.Rows > 0 {
		e.Multiply(work, 0, 1, b.Vectors, g, linalg.Plain)
		for k := range work.Rows {
			dst[k] = e.Dot(work.Row(k), b.Vectors.Row(k))
		}
	}
	e.PairSums(dst[b.Vectors.Rows:], g, b.Positions[:b.Constrained])
}

// SampleFlops is the cost of Sampler.Traces for a symmetric product, in flops of a dense product.
func (b *Block[T]) SampleFlops() float64 {
	n := float64(b.N)
	return float64(b.Constrained)*(2*dotSlowdown*n+dotCallFlops) + float64(b.Vectors.Rows)*4*dotSlowdown*n*n
}

// Sampler computes the traces of a product without forming it. One serves one goroutine.
type Sampler[T any] struct {
	left, right, sums linalg.Matrix[T]
	dst               []T
	positions         []linalg.Position
	symmetric         bool
	part              int
	// diagonal selects the loop of DiagonalTraces.
	diagonal bool
	work     [2][]T
}

// Traces is ConstrainedTraces for left·rightᵀ, which the caller may know to be symmetric.
func (s *Sampler[T]) Traces(e *linalg.Engine[T], b *Block[T], dst []T, left, right linalg.Matrix[T], symmetric bool) {
	s.vectorTraces(e, b, dst, left, right, linalg.Plain)
	shares := e.Shares(b.Constrained*b.N, linalg.ParallelEntries)
	s.left, s.right, s.symmetric, s.diagonal = left, right, symmetric, false
	s.dst, s.positions, s.part = dst[b.Vectors.Rows:], b.Positions[:b.Constrained], b.Constrained/shares+1
	e.Parallel(shares, s)
}

// OnlyDiagonalConstrained reports whether F_1 to F_m use no position off the block's diagonal.
func (b *Block[T]) OnlyDiagonalConstrained() bool { return b.onlyDiagonal }

// DiagonalTraces is ConstrainedTraces for leftᵀ·right, in a block where only the diagonal is constrained.
func (s *Sampler[T]) DiagonalTraces(e *linalg.Engine[T], b *Block[T], dst []T, left, right linalg.Matrix[T]) {
	s.vectorTraces(e, b, dst, left, right, linalg.TransposeB)
	shares := e.Shares(b.N*b.N, linalg.ParallelEntries)
	sums := linalg.GrowMatrix(&s.work[0], 2*shares, b.N)
	s.left, s.right, s.diagonal, s.sums, s.part = left, right, true, sums, b.N/shares+1
	e.Parallel(shares, s)
	for share := 1; share < shares; share++ {
		e.Axpy(sums.Row(0), e.One, sums.Row(2*share))
	}
	for k, p := range b.Positions[:b.Constrained] {
		dst[b.Vectors.Rows+k] = sums.At(0, int(p.Row))
	}
}

// Run does a share of the positions, or of the rows.
func (s *Sampler[T]) Run(e *linalg.Engine[T], share int) {
	if s.diagonal {
		sum, product := s.sums.Row(2*share), s.sums.Row(2*share+1)
		clear(sum)
		for i, end := linalg.Span(share, s.part, s.left.Rows); i < end; i++ {
			e.MulEach(product, s.left.Row(i), s.right.Row(i))
			e.Axpy(sum, e.One, product)
		}
		return
	}
	for k, end := linalg.Span(share, s.part, len(s.positions)); k < end; k++ {
		i, j := int(s.positions[k].Row), int(s.positions[k].Col)
		s.dst[k] = e.Dot(s.left.Row(i), s.right.Row(j))
		switch {
		case i == j:
		case s.symmetric:
			s.dst[k] = e.Add(s.dst[k], s.dst[k])
		default:
			s.dst[k] = e.Add(s.dst[k], e.Dot(s.left.Row(j), s.right.Row(i)))
		}
	}
}

// vectorTraces sets the traces for the block's vectors, of left·rightᵀ or, in the transposed form, of leftᵀ·right.
func (s *Sampler[T]) vectorTraces(e *linalg.Engine[T], b *Block[T], dst []T, left, right linalg.Matrix[T], form linalg.Form) {
	if r := b.Vectors.Rows; r > 0 {
		u, v := linalg.GrowMatrix(&s.work[0], r, b.N), linalg.GrowMatrix(&s.work[1], r, b.N)
		e.Multiply(u, 0, 1, b.Vectors, left, form)
		e.Multiply(v, 0, 1, b.Vectors, right, form)
		for k := range r {
			dst[k] = e.Dot(u.Row(k), v.Row(k))
		}
	}
}

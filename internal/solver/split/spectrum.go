package split

import (
	"math"
	"sort"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// spectrum is a block's last eigendecomposition. A matrix is the sum of a positive and a negative part, and only that of lower rank is formed.
type spectrum[T any] struct {
	// vectors has the eigenvectors as rows.
	vectors linalg.Matrix[T]
	values  []T
	// The part's eigenvalues are those from begin up to end.
	begin, end int
	negative   bool
	// part has that part of the matrix, in its upper triangle.
	part linalg.Matrix[T]
	// slopes has a row for each of its eigenvalues λ_i: λ_i/(λ_i − λ_j) for a λ_j of the other part, and ½ for one of its own.
	slopes      linalg.Matrix[T]
	hasSlopes   bool
	left, right linalg.Matrix[T]
}

// A spectrum of order n takes spectrumSquares·n² numbers, the eigensolver's own included.
const spectrumSquares = 7

func newSpectrum[T any](n int) spectrum[T] {
	half := func() linalg.Matrix[T] { return linalg.NewMatrix[T](n/2, n) }
	s := spectrum[T]{vectors: linalg.NewMatrix[T](n, n), values: memory.Make[T](n), part: linalg.NewMatrix[T](n, n), left: half()}
	if n >= linearOrder {
		s.slopes, s.right = half(), half()
	}
	return s
}

// decompose finds the part of the matrix that is in the upper triangle of vectors.
func (s *spectrum[T]) decompose(e *linalg.Engine[T]) {
	n := len(s.values)
	if !e.Eigen(e, s.vectors, s.values) {
		s.begin, s.end = 0, 0
		s.part.Set(0, 0, e.From(math.NaN()))
		return
	}
	negatives := sort.Search(n, func(i int) bool { return e.Less(e.Zero, s.values[i]) })
	s.begin, s.end, s.negative, s.hasSlopes = negatives, n, negatives <= n/2, false
	if s.negative {
		s.begin, s.end = 0, negatives
	}
	if s.begin == s.end {
		s.part.Clear()
		return
	}
	few, scaled := s.vectors.RowRange(s.begin, s.end), s.left.RowRange(0, s.end-s.begin)
	for i := range few.Rows {
		e.Scale(scaled.Row(i), s.values[s.begin+i], few.Row(i))
	}
	e.Multiply(s.part, 0, 1, few, scaled, linalg.TransposeA|linalg.UpperOnly)
}

// differentiate applies the part's derivative to the matrix A that is in its place. The part is homogeneous of degree one,
// so that is also its linear approximation at A. With Q for the eigenvectors and P for the part's own, it is
//
//	Pᵀ·Z + Zᵀ·P, where Z = (slopes ∘ (P·A·Qᵀ))·Q.
func (s *spectrum[T]) differentiate(e *linalg.Engine[T]) {
	rank := s.end - s.begin
	if rank == 0 {
		s.part.Clear()
		return
	}
	if !s.hasSlopes {
		s.findSlopes(e)
	}
	few, left, right := s.vectors.RowRange(s.begin, s.end), s.left.RowRange(0, rank), s.right.RowRange(0, rank)
	e.Mirror(s.part)
	e.Multiply(left, 0, 1, few, s.part, linalg.Plain)
	e.Multiply(right, 0, 1, left, s.vectors, linalg.TransposeB)
	for i := range rank {
		e.MulEach(right.Row(i), right.Row(i), s.slopes.Row(i))
	}
	e.Multiply(left, 0, 1, right, s.vectors, linalg.Plain)
	e.Multiply(s.part, 0, 1, few, left, linalg.TransposeA|linalg.UpperOnly)
	e.Multiply(s.part, 1, 1, left, few, linalg.TransposeA|linalg.UpperOnly)
}

func (s *spectrum[T]) findSlopes(e *linalg.Engine[T]) {
	half := e.From(0.5)
	for i, value := range s.values[s.begin:s.end] {
		row := s.slopes.Row(i)
		for _, others := range [...][2]int{{0, s.begin}, {s.end, len(row)}} {
			part := row[others[0]:others[1]]
			e.Reciprocals(part, e.Neg(value), s.values[others[0]:others[1]])
			e.Scale(part, e.Neg(value), part)
		}
		for j := s.begin; j < s.end; j++ {
			row[j] = half
		}
	}
	s.hasSlopes = true
}

package chordal

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Sum is the cone of a settled X on the cliques. It implements cone.Cone, by a sparse Cholesky factorisation.
type Sum[T any] struct {
	Cover  *Cover
	Layout *sdlcp.Layout
}

// Contains implements cone.Cone.
func (s Sum[T]) Contains(e *linalg.Engine[T], a, work []T, shift T) bool {
	var buffer []T
	copy(work, a)
	// The diagonal shrinks by the rounding errors of the factorisation.
	shrink := e.Sub(e.One, e.Mul(e.From(math.Sqrt(float64(s.Cover.largestOrder()))), e.Epsilon()))
	for k := range s.Cover.cliques {
		for _, row := range k.own {
			at := s.Layout.Offset(k.block, row, row)
			work[at] = e.Add(e.Mul(shrink, a[at]), shift)
		}
	}
	for k := range s.Cover.cliques {
		front := linalg.GrowMatrix(&buffer, len(k.rows), len(k.rows))
		gather(front, s.Layout, work, k.block, k.own, k.shared)
		if !eliminate(e, front, len(k.own)) {
			return false
		}
		for i, row := range k.inParent {
			for j := i; j < len(k.inParent); j++ {
				at := s.Layout.Offset(k.parentBlock, row, k.inParent[j])
				work[at] = e.Add(work[at], front.At(len(k.own)+i, len(k.own)+j))
			}
		}
	}
	return true
}

// Violation implements cone.Cone. It bisects the logarithm of the shift.
func (s Sum[T]) Violation(e *linalg.Engine[T], a, work []T, matters T) T {
	const (
		// Below smallShare of what matters, any bound will do.
		smallShare = 1.0 / 16
		resolution = 1e-3
	)
	small := e.Mul(e.From(smallShare), matters)
	for _, shift := range [...]T{e.Zero, small} {
		if s.Contains(e, a, work, shift) {
			return shift
		}
	}
	low, high := e.Log(small), e.Log(e.Norm(a))+resolution
	for high-low > resolution && !math.IsInf(high-low, 0) {
		if middle := (low + high) / 2; s.Contains(e, a, work, e.Exp(middle)) {
			high = middle
		} else {
			low = middle
		}
	}
	return e.Exp(high)
}

// gather sets the upper triangle of dst to that of a block, with its rows in the given order.
func gather[T any](dst linalg.Matrix[T], l *sdlcp.Layout, all []T, block int32, first, second []int32) {
	rows := slices.Concat(first, second)
	dst.Clear()
	for i, row := range rows {
		for j := i; j < len(rows); j++ {
			if at := l.Offset(block, min(row, rows[j]), max(row, rows[j])); at >= 0 {
				dst.Set(i, j, all[at])
			}
		}
	}
}

// eliminate replaces the upper triangle [A B; · C] with [U, U⁻ᵀB; · C − BᵀA⁻¹B], and reports whether A = UᵀU is definite.
func eliminate[T any](e *linalg.Engine[T], front linalg.Matrix[T], count int) bool {
	n := front.Rows
	head, side := front.Slice(0, count, 0, count), front.Slice(0, count, count, n)
	if !e.Cholesky(head) {
		return false
	}
	if 0 < count && count < n {
		e.SolveTriangular(head, linalg.UpperTransposed, side)
		e.Multiply(front.Slice(count, n, count, n), 1, -1, side, side, linalg.TransposeA|linalg.UpperOnly)
	}
	return true
}

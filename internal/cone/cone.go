// Package cone has what the verifier and the methods need to know of each kind of cone. It knows nothing of a problem's equations.
//
// A value stands for all the cones of one kind in a layout. Its methods take whole slices in that layout, and read and write only its own part.
package cone

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Side is a cone itself, in which X lies, or its dual cone, in which Y lies.
type Side int

// The sides.
const (
	Primal Side = iota
	Dual
)

// Cone is all that the verifier asks.
type Cone[T any] interface {
	// Violation returns the least t ≥ 0 that brings a within t of the cones of a side, along a fixed direction into them, rounded up.
	// If that is below what matters, it may return any upper bound that is too. It overwrites its part of work.
	Violation(e *linalg.Engine[T], side Side, a, work []T, matters T) T
}

// Barrier is a cone of vectors that the fast method takes. It need not be self-dual, nor have a Jordan product.
// Semidefinite blocks have their own coordinates, which packages model and newton work in.
type Barrier[T any] interface {
	Cone[T]
	// Start writes the point that is on the central path at μ = 1 with itself as its partner, and returns its squared norm, the barrier's degree.
	Start(e *linalg.Engine[T], identity []T) (degree int)
	// Centrality is 1 on the central path at μ, falls to 0 as the pair nears the boundary, and is not positive if either lies outside.
	Centrality(e *linalg.Engine[T], x, y []T, mu T) float64
	// Linearise allocates the equation of the central path, linearised with a symmetric H.
	Linearise(e *linalg.Engine[T]) Linearisation[T]
}

// Linearisation is the equation dy + H·dx = offset of each term in the series of a path through a point.
type Linearisation[T any] interface {
	// Factor takes the point, and reports false if rounding has put it on the boundary.
	Factor(x, y []T) bool
	// Remainder sets dst to what the terms from 1 to k−1, which are rows of x and y, add to the equation of term k. It is called for k = 2, 3, … in turn.
	Remainder(dst []T, k int, x, y linalg.Matrix[T])
	// Offset sets dy to its value for dx = 0: ofY·y + ofCentre·(x's partner at μ = 1), less the effect of a remainder, which may be nil and is overwritten.
	Offset(dy []T, ofY, ofCentre T, remainder []T)
	// Apply sets dst to H·dx.
	Apply(dst, dx []T)
	// Describe writes its part of H, if that is symmetric.
	Describe(h Hessian[T])
}

// Hessian is a symmetric H on all the cones of vectors: a diagonal, plus a term w·u·uᵀ for each of the layout's Cones.
// In each of those only the first entry of the diagonal may be negative.
type Hessian[T any] struct {
	// Diagonal and Vectors, which has each u, are in the layout. Weights has each w.
	Diagonal, Vectors, Weights []T
}

// NewHessian allocates one.
func NewHessian[T any](l *sdlcp.Layout) Hessian[T] {
	return Hessian[T]{memory.Make[T](l.Diagonal), memory.Make[T](l.Diagonal), memory.Make[T](l.Cones.Count())}
}

// Jordan is a Barrier with a product x∘y that is constant on the central path, which Algorithm 3.1 and the short cut to many digits need.
type Jordan[T any] interface {
	Barrier[T]
	// AddProduct adds x∘y to dst.
	AddProduct(e *linalg.Engine[T], dst, x, y []T)
	// ProductCentrality is Centrality by the least eigenvalue of x∘y.
	ProductCentrality(e *linalg.Engine[T], x, y []T, mu T) float64
	// LineariseProduct allocates the linearisation of x∘y itself, which gives the AHO direction. If its H is not symmetric, it is Unsymmetric.
	LineariseProduct(e *linalg.Engine[T]) Linearisation[T]
}

// Unsymmetric is a linearisation that gives its H a cone at a time. Several threads call it at once.
type Unsymmetric[T any] interface {
	// ApplyOne is Apply on one of the layout's Cones, and does nothing if that is of another kind.
	ApplyOne(e *linalg.Engine[T], cone int, dst, dx []T)
	// Arrays returns all that ApplyOne reads of the point, for another process to have a copy.
	Arrays() [][]T
}

// Projector is a cone that splitting takes.
type Projector[T any] interface {
	// Project sets x to the nearest point to v in the cones.
	Project(e *linalg.Engine[T], x, v []T)
}

// span is where a run of cones lies in a layout.
type span struct {
	begin, end int
	// first is the number of its first cone among the layout's, and segments cuts its own rows into cones.
	first    int
	segments linalg.Segments
}

func spanOf(l *sdlcp.Layout, run sdlcp.Run) span {
	s := span{l.Scalar + int(l.Cones[run.First]), l.Scalar + int(l.Cones[run.End]), run.First, l.Cones[run.First : run.End+1]}
	if offset := s.segments[0]; offset > 0 {
		s.segments = slices.Clone(s.segments)
		for k := range s.segments {
			s.segments[k] -= offset
		}
	}
	return s
}

// Product is the cone of a whole layout.
type Product[T any] []Cone[T]

// Of returns a layout's cone. It is the one place that lists the kinds.
func Of[T any](l *sdlcp.Layout) (p Product[T]) {
	if l.Zero > 0 {
		p = append(p, linear[T]{0, l.Zero, sdlcp.Zero})
	}
	if l.Scalar > l.Zero {
		p = append(p, &nonnegative[T]{linear: linear[T]{l.Zero, l.Scalar, sdlcp.Nonnegative}})
	}
	for _, run := range l.Runs {
		switch s := spanOf(l, run); run.Cone {
		case sdlcp.SecondOrder:
			p = append(p, &secondOrder[T]{span: s})
		case sdlcp.Rotated:
			p = append(p, rotated[T]{s})
		default:
			p = append(p, linear[T]{s.begin, s.end, run.Cone})
		}
	}
	if len(l.Components) > 0 {
		p = append(p, semidefinite[T]{l.Components})
	}
	return p
}

// Having returns the factors of a product that have an interface.
func Having[I, T any](p Product[T]) (found []I) {
	for _, c := range p {
		if factor, has := c.(I); has {
			found = append(found, factor)
		}
	}
	return found
}

// Violation implements Cone.
func (p Product[T]) Violation(e *linalg.Engine[T], side Side, a, work []T, matters T) (worst T) {
	for _, c := range p {
		worst = worse(e, worst, c.Violation(e, side, a, work, matters))
	}
	return worst
}

// IsWithin reports whether the violation is below a positive bound. That costs a matrix only one factorisation.
func (p Product[T]) IsWithin(e *linalg.Engine[T], side Side, a, work []T, bound T) bool {
	for _, c := range p {
		if matrices, is := c.(semidefinite[T]); is && !matrices.contains(e, a, work, bound) || !is && !e.Less(c.Violation(e, side, a, work, bound), bound) {
			return false
		}
	}
	return true
}

// worse returns the larger of two violations, or one that is not a number.
func worse[T any](e *linalg.Engine[T], a, b T) T {
	if e.Less(a, b) || math.IsNaN(e.Float(b)) {
		return b
	}
	return a
}

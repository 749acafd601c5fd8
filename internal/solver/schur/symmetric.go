package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Symmetric is the Schur matrix of a scaling that makes it symmetric, factored as Pᵀ·Uᵀ·S·U·P.
// Its vectors have an entry for each variable, and then for each equality.
type Symmetric[T any] struct {
	parts *parts[T]
	store backEnd[T]
	rows  permutation[T]
}

// NewSymmetric allocates the matrix of a model, by its plan.
func NewSymmetric[T any](m *model.Model[T], plan Plan[T]) *Symmetric[T] {
	p := newParts(m, plan.order(), plan.apart())
	return &Symmetric[T]{p, plan.allocate(p), permutation[T]{p.order, memory.Make[T](len(p.order))}}
}

// Factor assembles and factors the matrix, and reports whether that succeeded.
func (s *Symmetric[T]) Factor(scaling Scaling[T]) bool {
	if !s.store.factor(scaling) {
		return false
	}
	s.parts.updates.factor(s.store)
	return true
}

// Left is the first half of a solve, with U⁻ᵀ·P.
func (s *Symmetric[T]) Left(x []T) {
	s.parts.border.augment(x)
	s.rows.apply(x)
	s.store.forward(x)
	s.parts.updates.forward(x)
}

// Right is the second, with Pᵀ·U⁻¹·S.
func (s *Symmetric[T]) Right(x []T) {
	s.parts.updates.backward(x)
	s.store.backward(x)
	s.rows.undo(x)
}

// Damping returns the δ of each equality, which every factorisation sets anew in the same slice.
func (s *Symmetric[T]) Damping() []T { return s.parts.border.damping }

// Flops estimates the cost of the factorisation, without the assembly, and of a solve.
func (s *Symmetric[T]) Flops() (factor, solve float64) { return s.store.flops() }

// LinearFlops estimates the cost of assembling the share of the cones of vectors.
func (s *Symmetric[T]) LinearFlops() float64 { return s.store.linearFlops() }

// BlockFlops does the same for a block, and counts the constraints that have entries in it.
func (s *Symmetric[T]) BlockFlops(b *model.Block[T]) (flops float64, members int) {
	plan := &s.parts.assembler.blocks[b.Index]
	return plan.flops, len(plan.rows)
}

// permutation takes a vector from the order of the unknowns to that of the matrix's rows.
type permutation[T any] struct {
	order []int32
	byRow []T
}

func (p permutation[T]) apply(x []T) {
	for row, i := range p.order {
		p.byRow[row] = x[i]
	}
	copy(x, p.byRow)
}

func (p permutation[T]) undo(x []T) {
	copy(p.byRow, x)
	for row, i := range p.order {
		x[i] = p.byRow[row]
	}
}

package schur

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Symmetric is the Schur matrix of a scaling that makes it symmetric, factored as Pᵀ·Uᵀ·U·P.
type Symmetric[T any] struct {
	assembler *assembler[T]
	store     backEnd[T]
	rows      permutation[T]
}

// NewSymmetric allocates the matrix of a model, by its plan.
func NewSymmetric[T any](m *model.Model[T], plan Plan[T]) *Symmetric[T] {
	store, order := plan.allocate()
	return &Symmetric[T]{newAssembler(m, order), store, permutation[T]{order, memory.Make[T](m.M)}}
}

// Factor assembles and factors the matrix, and reports whether that succeeded.
func (s *Symmetric[T]) Factor(scaling Scaling[T]) bool {
	s.assembler.assemble(s.store, scaling, upperTriangle)
	return s.store.cholesky()
}

// Left replaces x with U⁻ᵀ·P·x.
func (s *Symmetric[T]) Left(x []T) {
	s.rows.apply(x)
	s.store.forward(x)
}

// Right replaces x with Pᵀ·U⁻¹·x. After Left, that completes a solve.
func (s *Symmetric[T]) Right(x []T) {
	s.store.backward(x)
	s.rows.undo(x)
}

// Flops estimates the cost of the factorisation, without the assembly, and of a solve.
func (s *Symmetric[T]) Flops() (factor, solve float64) { return s.store.flops() }

// LinearFlops estimates the cost of assembling the share of the rows that stand alone.
func (s *Symmetric[T]) LinearFlops() (flops float64) {
	linear := s.assembler.linearT
	for position := range linear.Rows() {
		members, _ := linear.Row(position)
		flops += float64(len(members)) * (GatherFlops*float64(len(members))/2 + model.CallFlops/4)
	}
	return flops
}

// BlockFlops does the same for a block, and counts the constraints that have entries in it.
func (s *Symmetric[T]) BlockFlops(b *model.Block[T]) (flops float64, members int) {
	plan := &s.assembler.blocks[b.Index]
	return plan.flops, len(plan.rows)
}

// permutation takes a vector from the order of the constraints to that of the matrix's rows.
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

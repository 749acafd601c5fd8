package newton

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// symmetricSchur stores the upper triangle of a Schur matrix, and then its factor U.
type symmetricSchur[T any] interface {
	rowStore[T]
	cholesky() bool
	// forward and backward replace x with U⁻ᵀ·x and U⁻¹·x.
	forward(x []T)
	backward(x []T)
	// flops returns the cost of cholesky, and of the two solves together.
	flops() (factor, solve float64)
}

// HKM is the system of the HKM direction, H(A) = X^{-1/2}·A·X^{1/2} made
// symmetric. Its Schur matrix is symmetric and as cheap to assemble as the data are sparse.
type HKM[T any] struct {
	*reduction[T]
	scaling    scaling[T]
	prepareJob model.BlockJob[T]
	assembler  assembler[T]
	schur      symmetricSchur[T]
	krylov     *krylov[T]
	// dx and excess are by constraint, and byRow is by row of the Schur matrix.
	dx, excess, byRow []T
}

// NewHKM returns the system for a plan. It overwrites work, in the full layout, in every call.
func NewHKM[T any](plan Plan[T], work []T) *HKM[T] {
	m := plan.model
	m.AllocateFactors()
	it, e := newIterate(m, work), m.Engine
	s := hkmScaling[T]{it}
	h := &HKM[T]{
		reduction: newReduction(it), scaling: s, prepareJob: s.prepare,
		krylov: newKrylov(e, m.M, 2*refinementSteps), dx: memory.Make[T](m.M), excess: memory.Make[T](m.M), byRow: memory.Make[T](m.M),
	}
	var order []int32
	if structure := plan.structure; structure != nil {
		h.schur, order = newSparseSchur(e, structure), structure.Order
	} else {
		h.schur, order = newDenseSchur(e, m.M), densestFirst(m)
	}
	h.assembler = assembler[T]{newSchurPlan(m, order), it, s, h.schur, true}
	return h
}

// Factor implements System.
func (h *HKM[T]) Factor(at model.Point[T]) bool {
	return h.prepare(at, h.prepareJob) && h.factorSchur()
}

func (h *HKM[T]) prepare(at model.Point[T], job model.BlockJob[T]) bool {
	h.moveTo(at)
	h.model.Each(job)
	return !slices.Contains(h.failed, true)
}

func (h *HKM[T]) factorSchur() bool {
	h.krylov.reset()
	h.assembler.assemble()
	return h.schur.cholesky()
}

// Solve implements System.
func (h *HKM[T]) Solve(d Direction[T], equations Equations[T]) {
	h.begin(h.scaling, d, equations, h.excess)
	copy(h.dx, h.excess)
	h.left(h.dx)
	h.right(h.dx)
	h.finish(h.scaling, h, h.krylov, h.dx, h.excess)
}

func (h *HKM[T]) apply(dst, x []T) { h.reduction.apply(h.scaling, dst, x, h.equations.Cross) }

// left leaves x in the order of the Schur matrix's rows, and right takes it from there.
func (h *HKM[T]) left(x []T) {
	h.toRows(x)
	h.schur.forward(x)
}

func (h *HKM[T]) right(x []T) {
	h.schur.backward(x)
	h.fromRows(x)
}

func (h *HKM[T]) toRows(x []T) {
	for row, i := range h.assembler.order {
		h.byRow[row] = x[i]
	}
	copy(x, h.byRow)
}

func (h *HKM[T]) fromRows(x []T) {
	copy(h.byRow, x)
	for row, i := range h.assembler.order {
		x[i] = h.byRow[row]
	}
}

package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// HKM is the system of the HKM direction, H(A) = X^{-1/2}·A·X^{1/2} made
// symmetric. Its Schur matrix is symmetric and as cheap to assemble as the data are sparse.
// Each cone of vectors brings a symmetric direction of its own.
type HKM[T any] struct {
	linearised[T]
	model      *model.Model[T]
	scaling    *hkmScaling[T]
	reduction  *reduction[T]
	schur      *schur.Symmetric[T]
	completion completion[T]
}

// NewHKM returns the system for a model. It overwrites work, in the full layout, in every call.
func NewHKM[T any](m *model.Model[T], plan schur.Plan[T], work []T) *HKM[T] {
	point := newLinearisation(m, work)
	h := &HKM[T]{
		model: m, linearised: symmetricCones(m),
		scaling: &hkmScaling[T]{point, m.NewFactors()}, schur: schur.NewSymmetric(m, plan),
	}
	h.reduction = newReduction(m, h.linearised, point, h.scaling, h.schur.Damping())
	h.completion = completion[T]{h.reduction, h, newKrylov(m.Engine, m.Unknowns(), 2*refinementSteps), memory.Make[T](m.Unknowns())}
	return h
}

// Factor implements System.
func (h *HKM[T]) Factor(at model.Point[T]) bool { return h.reduction.factor(at) && h.factorSchur() }

func (h *HKM[T]) factorSchur() bool {
	h.completion.krylov.reset()
	return h.schur.Factor(h.with(h.scaling))
}

// Solve implements System.
func (h *HKM[T]) Solve(d Direction[T], equations Equations[T]) {
	h.reduction.begin(d, equations)
	h.completion.complete()
}

// Products counts the products of all its Krylov solves.
func (h *HKM[T]) Products() int { return h.completion.krylov.allProducts }

// Leak implements System.
func (*HKM[T]) Leak() float64 { return 0 }

// apply is only called for refinement, when the equations' Cross is spent.
func (h *HKM[T]) apply(dst, x []T) { h.reduction.apply(dst, x, h.reduction.equations.Cross) }
func (h *HKM[T]) left(x []T)       { h.schur.Left(x) }
func (h *HKM[T]) right(x []T)      { h.schur.Right(x) }

// Costs estimates how long the operations take, from the structure of the data.
func (h *HKM[T]) Costs() Costs {
	// A solve reads the data, the coordinates, the curved cones and each block's matrices, and calls on each block, so many times.
	const dataPasses, coordinatePasses, conePasses, blockPasses, blockCalls = 3, 12, 30, 6, 3
	m := h.model
	var c Costs
	_, c.AHOProduct = ahoFlops(h)
	c.Factor, c.Solve = h.schur.Flops()
	c.Factor += h.schur.LinearFlops()
	c.Solve += dataPasses*schur.GatherFlops*float64(m.Constraints.Nonzeros()) + coordinatePasses*model.StreamFlops*float64(m.CoordinateSize)
	c.Solve += conePasses * model.StreamFlops * float64(m.Cones.Length())
	for i := range m.Blocks {
		b := &m.Blocks[i]
		assembly, _ := h.schur.BlockFlops(b)
		pass := model.StreamFlops * float64(b.N*b.N)
		c.Factor += assembly + b.FactorFlops() + b.DivideFlops()/2 + 2*pass
		c.Solve += b.OperandFlops() + b.DivideFlops() + min(b.DivideFlops(), 2*b.SampleFlops()) + blockPasses*pass + blockCalls*model.CallFlops
	}
	return c
}

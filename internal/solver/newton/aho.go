package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
)

const (
	// krylovAccuracy is the relative error, in the local norm, of a direction that is found iteratively.
	krylovAccuracy = 1e-7
	// krylovCapacity bounds the basis, and the products spent on one right-hand side.
	krylovCapacity = 150
	// expectedProducts is about how many products one factorisation's solves take together.
	expectedProducts = 25
	// affordableProducts is the most that assembly may cost as a way out when the Krylov solve fails.
	affordableProducts = 2000
)

// AHO is the system of the AHO direction, H(A) = (A + Aᵀ)/2.
//
// Each row of its Schur matrix costs dense products, whatever the sparsity.
// Where that is too dear, it only multiplies by the matrix, in a Krylov solve
// that the HKM Schur matrix preconditions: the two agree on the central path.
type AHO[T any] struct {
	hkm        *HKM[T]
	scaling    *ahoScaling[T]
	reduction  *reduction[T]
	completion completion[T]
	// lu is allocated when it is first needed.
	lu *schur.Unsymmetric[T]
	// work is scratch space for products with the Schur matrix.
	work []T
	// direct tells that the Schur matrix is assembled and factored.
	direct bool
	// breakEven is the number of products that cost as much as doing so.
	breakEven float64
}

// NewAHO returns the system for the model of an HKM system. The two take turns
// with X⁻¹ and the Schur matrix, so factoring either voids the other's factors.
func NewAHO[T any](h *HKM[T]) *AHO[T] {
	m, point := h.model, h.scaling.point
	a := &AHO[T]{hkm: h, scaling: &ahoScaling[T]{point, cone.NewLyapunovs[T](m.Layout), m.NewFull()}, work: m.NewFull(), breakEven: breakEven(h)}
	a.reduction = newReduction(m, h.lone, point, a.scaling, h.schur.Damping())
	a.completion = completion[T]{a.reduction, a, newKrylov(m.Engine, m.Unknowns(), krylovCapacity), memory.Make[T](m.Unknowns())}
	a.direct = a.breakEven < expectedProducts
	return a
}

// breakEven returns what assembly and LU cost beyond the preconditioner, over the cost of a product.
func breakEven[T any](h *HKM[T]) float64 {
	// A product takes entryFlops for each entry of the data, and so many calls.
	const entryFlops, calls = 200, 10
	m := h.model
	cholesky, solve := h.schur.Flops()
	extra := schur.LUFlops(m.Unknowns()) - cholesky
	product := solve + entryFlops*float64(m.Constraints.Nonzeros()) + calls*model.CallFlops
	for i := range m.Blocks {
		b := &m.Blocks[i]
		assembly, count := h.schur.BlockFlops(b)
		members := float64(count)
		extra += members*(projectFlops(b)+2*model.CallFlops+members*schur.GatherFlops) - assembly
		product += projectFlops(b) + 2*b.ProductFlops()
	}
	return extra / product
}

// Factor implements System.
func (a *AHO[T]) Factor(at model.Point[T]) bool {
	if float64(a.completion.krylov.products) > 2*a.breakEven {
		a.direct = true
	}
	a.completion.krylov.reset()
	if !a.reduction.factor(at) {
		return false
	}
	a.direct = a.direct && a.factorSchur()
	// The preconditioner also serves when dependent constraints make LU fail.
	return a.direct || a.hkm.factorSchur()
}

func (a *AHO[T]) factorSchur() bool {
	a.completion.krylov.reset()
	if a.lu == nil {
		a.lu = schur.NewUnsymmetric(a.hkm.schur)
	}
	return a.lu.Factor(schur.Scaling[T]{Ratios: a.hkm.lone.ratios, Blocks: a.scaling})
}

// Solve implements System.
func (a *AHO[T]) Solve(d Direction[T], equations Equations[T]) {
	a.reduction.begin(d, equations)
	if !a.direct && !a.solveIteratively() && a.breakEven < affordableProducts {
		a.direct = a.factorSchur()
		if !a.direct && a.hkm.factorSchur() {
			a.solveIteratively()
		}
	}
	if a.direct {
		a.completion.solveByFactors()
	}
	a.completion.finish()
}

func (a *AHO[T]) solveIteratively() bool {
	return a.completion.krylov.solve(a, a.completion.dx, a.reduction.excess, krylovAccuracy, krylovCapacity)
}

func (a *AHO[T]) apply(dst, x []T) { a.reduction.apply(dst, x, a.work) }

func (a *AHO[T]) left(x []T) {
	if !a.direct {
		a.hkm.left(x)
	}
}

func (a *AHO[T]) right(x []T) {
	if a.direct {
		a.lu.Solve(x)
	} else {
		a.hkm.right(x)
	}
}

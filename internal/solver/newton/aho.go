package newton

import "github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"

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
	prepareJob model.BlockJob[T]
	// schur is allocated when it is first needed, unless the HKM system has a dense one to share.
	schur     *denseSchur[T]
	assembler assembler[T]
	krylov    *krylov[T]
	// state is scratch space for products with the Schur matrix.
	state []T
	// direct tells that the Schur matrix is assembled and factored.
	direct bool
	// breakEven is the number of products that cost as much as doing so.
	breakEven float64
}

// NewAHO returns the system for the model of an HKM system, whose storage it shares.
func NewAHO[T any](h *HKM[T]) *AHO[T] {
	m := h.model
	s := newAHOScaling(h.iterate)
	a := &AHO[T]{hkm: h, scaling: s, prepareJob: s.prepare, krylov: newKrylov(m.Engine, m.M, krylovCapacity), state: m.NewFull()}
	a.assembler = assembler[T]{schurPlan: h.assembler.schurPlan, iterate: h.iterate, scaling: s}
	a.schur, _ = h.schur.(*denseSchur[T])

	cholesky, solve := h.schur.flops()
	extra := 2*denseSchurFlops(m.M) - cholesky
	product := solve + 200*float64(m.Constraints.Nonzeros()) + 10*model.CallFlops
	for i := range a.assembler.blocks {
		b := &a.assembler.blocks[i]
		members := float64(len(b.rows))
		extra += members*(projectFlops(b.Block)+2*model.CallFlops+members*gatherFlops) - b.flops
		product += projectFlops(b.Block) + 2*b.ProductFlops()
	}
	a.breakEven = extra / product
	a.direct = a.breakEven < expectedProducts
	return a
}

// Factor implements System.
func (a *AHO[T]) Factor(at model.Point[T]) bool {
	if float64(a.krylov.products) > 2*a.breakEven {
		a.direct = true
	}
	a.krylov.reset()
	if !a.hkm.prepare(at, a.prepareJob) {
		return false
	}
	return a.direct && a.factorSchur() || a.factorPreconditioner()
}

func (a *AHO[T]) factorSchur() bool {
	a.krylov.reset()
	if a.schur == nil {
		a.schur = newDenseSchur(a.hkm.model.Engine, a.hkm.model.M)
	}
	a.assembler.target, a.schur.whole = a.schur, true
	a.assembler.assemble()
	a.schur.whole = false
	return a.schur.lu()
}

// factorPreconditioner also serves when dependent constraints make LU fail.
func (a *AHO[T]) factorPreconditioner() bool {
	a.direct = false
	return a.hkm.factorSchur()
}

// Solve implements System.
func (a *AHO[T]) Solve(d Direction[T], equations Equations[T]) {
	h := a.hkm
	h.begin(a.scaling, d, equations, h.excess)
	if !a.direct && !a.krylov.solve(a, h.dx, h.excess, krylovAccuracy, krylovCapacity) && a.breakEven < affordableProducts {
		if a.direct = a.factorSchur(); !a.direct && a.factorPreconditioner() {
			a.krylov.solve(a, h.dx, h.excess, krylovAccuracy, krylovCapacity)
		}
	}
	if a.direct {
		copy(h.dx, h.excess)
		a.right(h.dx)
	}
	h.finish(a.scaling, a, a.krylov, h.dx, h.excess)
}

func (a *AHO[T]) apply(dst, x []T) { a.hkm.reduction.apply(a.scaling, dst, x, a.state) }

func (a *AHO[T]) left(x []T) {
	if !a.direct {
		a.hkm.left(x)
	}
}

func (a *AHO[T]) right(x []T) {
	if !a.direct {
		a.hkm.right(x)
		return
	}
	a.hkm.toRows(x)
	a.schur.solveLU(x)
	a.hkm.fromRows(x)
}

package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// krylovCapacity bounds the basis, and the products spent on one right-hand side.
	krylovCapacity = 150
	// expectedProducts is about how many products one factorisation's solves take together.
	expectedProducts = 3
	// Once the solves on one factorisation have cost overrun times what assembly does, or what was expected, assembly takes over.
	overrun = 2
	// An assembly of fewer than negligibleFlops takes no time to speak of, and is exact.
	negligibleFlops = 1e6
	// affordableProducts is the most that assembly may cost as a way out when the Krylov solve fails.
	affordableProducts = 2000
)

// AHO is the system of the AHO direction, H(A) = (A + Aᵀ)/2.
//
// Each row of its Schur matrix costs dense products, whatever the sparsity. Where that is
// too dear it solves iteratively, on the HKM Schur matrix: the two agree on the central path.
type AHO[T any] struct {
	linearised[T]
	hkm       *HKM[T]
	scaling   *ahoScaling[T]
	guessing  scaling[T]
	reduction *reduction[T]
	// exact works with AHO's Schur matrix, and approximate with HKM's.
	exact, approximate completion[T]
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
	m := h.model
	assembly, product := ahoFlops(h)
	a := &AHO[T]{hkm: h, scaling: &ahoScaling[T]{h.scaling, h.scaling.point, cone.NewLyapunovs[T](m.Layout), m.NewFull()}, work: m.NewFull(), breakEven: assembly / product}
	a.guessing = guessingScaling[T]{h.scaling, a.scaling.lyapunov}
	a.linearised = productCones(m)
	a.reduction = newReduction(m, a.linearised, h.scaling.point, a.scaling, h.schur.Damping())
	a.exact = completion[T]{a.reduction, a, newKrylov(m.Engine, m.Unknowns(), krylovCapacity), memory.Make[T](m.Unknowns())}
	a.approximate = completion[T]{reduction: a.reduction, matrix: h, dx: h.completion.dx}
	a.direct = a.breakEven < expectedProducts || assembly < negligibleFlops
	return a
}

// ahoFlops returns what assembly and LU cost beyond the HKM Schur matrix, and the cost of a product.
func ahoFlops[T any](h *HKM[T]) (assembly, product float64) {
	// A product takes entryFlops for each entry of the data, and so many calls.
	const entryFlops, calls = 200, 10
	m := h.model
	cholesky, solve := h.schur.Flops()
	assembly = schur.LUFlops(m.Unknowns()) - cholesky
	product = solve + entryFlops*float64(m.Constraints.Nonzeros()) + calls*model.CallFlops
	for i := range m.Blocks {
		b := &m.Blocks[i]
		forHKM, count := h.schur.BlockFlops(b)
		members := float64(count)
		assembly += members*(projectFlops(b)+2*model.CallFlops+members*schur.GatherFlops) - forHKM
		product += projectFlops(b) + 2*b.ProductFlops()
	}
	return assembly, product
}

// Factor implements System.
func (a *AHO[T]) Factor(at model.Point[T]) bool {
	if float64(a.exact.krylov.products) > overrun*max(a.breakEven, expectedProducts) {
		a.direct = true
	}
	a.exact.krylov.reset()
	if !a.reduction.factor(at) || !a.hkm.factor(at) {
		return false
	}
	a.direct = a.direct && a.factorSchur()
	// HKM's matrix also serves when dependent constraints make LU fail.
	return a.direct || a.hkm.factorSchur()
}

func (a *AHO[T]) factorSchur() bool {
	a.exact.krylov.reset()
	if a.lu == nil {
		a.lu = schur.NewUnsymmetric(a.hkm.schur)
	}
	return a.lu.Factor(a.with(a.scaling))
}

// Solve implements System.
//
// An iterative solve has three legs. It takes HKM's dx with AHO's dY, which leaves an excess in Y's equations.
// A Krylov solve cuts that to the accuracy. The HKM direction for the rest then makes
// the linear equations hold, so that the whole error lies in the product's.
func (a *AHO[T]) Solve(d Direction[T], equations Equations[T]) {
	r, e := a.reduction, a.hkm.model.Engine
	if a.direct {
		r.begin(d, equations)
		a.exact.complete()
		return
	}
	r.scaleBy(a.guessing, a.linearised)
	r.begin(d, equations)
	goal := e.Mul(e.From(equations.accuracy()), a.approximate.solveByFactors())
	a.approximate.advance()

	r.scaleBy(a.scaling, a.linearised)
	if e.Less(goal, a.approximate.solveByFactors()) {
		if !a.exact.krylov.solve(a, a.exact.dx, r.excess, goal, krylovCapacity) && a.turnDirect() {
			a.exact.complete()
			return
		}
		r.advance(a.exact.dx)
		a.approximate.solveByFactors()
	}

	r.scaleBy(a.hkm.scaling, a.hkm.linearised)
	r.advance(a.approximate.dx)
	// The corrections for rounding can be large, and HKM's would spoil the product.
	r.scaleBy(a.scaling, a.linearised)
	a.exact.refine()
}

// Keep saves or restores what decides between the two ways to solve.
func (a *AHO[T]) Keep(t *state.Tape) {
	t.Bools(&a.direct)
	state.Ints(t, &a.exact.krylov.products)
}

// Products counts the products of all its Krylov solves.
func (a *AHO[T]) Products() int { return a.exact.krylov.allProducts }

// Leak implements System.
func (*AHO[T]) Leak() float64 { return 0 }

// turnDirect reports whether the Schur matrix could be factored, after a Krylov solve has failed.
func (a *AHO[T]) turnDirect() bool {
	if a.breakEven >= affordableProducts {
		return false
	}
	a.direct = a.factorSchur()
	if !a.direct {
		a.hkm.factorSchur()
	}
	return a.direct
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

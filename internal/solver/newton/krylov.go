package newton

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// preconditioned is an operator M with an approximate inverse R·L.
type preconditioned[T any] interface {
	// apply sets dst to M·x.
	apply(dst, x []T)
	// left and right replace x with L·x and R·x.
	left(x []T)
	right(x []T)
}

// krylov solves M·x = b by generalised conjugate residuals, which minimises
// ‖L·(b − M·x)‖ as GMRES does. It keeps its basis from one solve to the next,
// so later right-hand sides for the same M need fewer products.
type krylov[T any] struct {
	e *linalg.Engine[T]
	// The first size rows of images are orthonormal, and are L·M times those of directions.
	directions, images     linalg.Matrix[T]
	size                   int
	residual, coefficients []T
	// products counts the products with M since the last reset, and allProducts since the beginning.
	products, allProducts int
}

func newKrylov[T any](e *linalg.Engine[T], m, capacity int) *krylov[T] {
	capacity = min(m, capacity) + 1
	return &krylov[T]{
		e: e, directions: linalg.NewMatrix[T](capacity, m), images: linalg.NewMatrix[T](capacity, m),
		residual: memory.Make[T](m), coefficients: memory.Make[T](capacity),
	}
}

// reset forgets the basis, when the operator has changed.
func (k *krylov[T]) reset() { k.size, k.products = 0, 0 }

// solve reports whether at most limit products bring that norm down to the goal.
func (k *krylov[T]) solve(op preconditioned[T], x, b []T, goal T, limit int) bool {
	k.begin(op, b)
	return k.iterate(op, x, goal, limit)
}

// cut does the same for a goal that is a share of the first norm.
func (k *krylov[T]) cut(op preconditioned[T], x, b []T, share float64, limit int) bool {
	k.begin(op, b)
	return k.iterate(op, x, k.e.Mul(k.e.From(share), k.e.Norm(k.residual)), limit)
}

func (k *krylov[T]) begin(op preconditioned[T], b []T) {
	copy(k.residual, b)
	op.left(k.residual)
}

func (k *krylov[T]) iterate(op preconditioned[T], x []T, goal T, limit int) bool {
	e := k.e
	clear(x)
	k.deflate(x, 0, k.size)
	for ; e.Less(goal, e.Norm(k.residual)); limit-- {
		e.Poll()
		if limit == 0 {
			return false
		}
		if k.size == k.images.Rows-1 {
			k.size = 0
		}
		if !k.extend(op) {
			return false
		}
		k.deflate(x, k.size-1, k.size)
	}
	return true
}

// deflate moves what some rows of the basis can explain from the residual to x.
func (k *krylov[T]) deflate(x []T, begin, end int) {
	e, images := k.e, k.images.RowRange(begin, end)
	e.MulVec(k.coefficients, 0, 1, images, k.residual)
	e.MulVecT(k.residual, 1, -1, images, k.coefficients)
	e.MulVecT(x, 1, 1, k.directions.RowRange(begin, end), k.coefficients)
}

// extend adds the preconditioned residual to the basis.
func (k *krylov[T]) extend(op preconditioned[T]) bool {
	e, direction, image := k.e, k.directions.Row(k.size), k.images.Row(k.size)
	copy(direction, k.residual)
	op.right(direction)
	op.apply(image, direction)
	op.left(image)
	k.products++
	k.allProducts++
	for range 2 { // twice is enough for Gram-Schmidt
		e.MulVec(k.coefficients, 0, 1, k.images.RowRange(0, k.size), image)
		e.MulVecT(image, 1, -1, k.images.RowRange(0, k.size), k.coefficients)
		e.MulVecT(direction, 1, -1, k.directions.RowRange(0, k.size), k.coefficients)
	}
	norm := e.Norm(image)
	if !e.Less(e.Zero, norm) {
		return false
	}
	e.Scale(image, e.Div(e.One, norm), image)
	e.Scale(direction, e.Div(e.One, norm), direction)
	k.size++
	return true
}

package cone

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// NesterovTodd is the scaling of second-order cones at a pair (x, y) inside them: the
// symmetric automorphism W with W·x = W⁻¹·y = λ. With det v = vᵀ·J·v, and x̄ and ȳ scaled to det 1,
//
//	W² = η²·(2·w·wᵀ − J),   w = (ȳ + J·x̄)/√(2 + 2·x̄ᵀȳ),   η⁴ = det y/det x,
//	W  = η·(u·uᵀ/u_0 − J),  u = w + (1, 0),
//
// and W⁻¹ is the same with J·u and 1/η. Its vectors hold the cones' rows alone.
type NesterovTodd[T any] struct {
	e        *linalg.Engine[T]
	segments linalg.Segments
	// Square is W², Root is W and InverseRoot is W⁻¹.
	Square, Root, InverseRoot Reflection[T]
	// DetX is det x, and Inverse is x⁻¹ = J·x/det x.
	DetX, Inverse []T
	// Signs is the diagonal of J.
	Signs             []T
	lambda, detLambda []T
	// The rest is scratch space, with a number for each cone.
	detY, ofX, ofY []T
}

// Reflection is the map A·U·Uᵀ − B·J, with an A and a B for each cone.
type Reflection[T any] struct{ A, B, U []T }

// NewNesterovTodd allocates one.
func NewNesterovTodd[T any](e *linalg.Engine[T], s linalg.Segments) *NesterovTodd[T] {
	each, rows := func() []T { return memory.Make[T](s.Count()) }, func() []T { return memory.Make[T](s.Length()) }
	reflection := func() Reflection[T] { return Reflection[T]{each(), each(), rows()} }
	n := &NesterovTodd[T]{
		e: e, segments: s, Square: reflection(), Root: reflection(), InverseRoot: reflection(),
		DetX: each(), Inverse: rows(), Signs: rows(), lambda: rows(), detLambda: each(), detY: each(), ofX: each(), ofY: each(),
	}
	for i := range n.Signs {
		n.Signs[i] = e.MinusOne
	}
	for _, at := range s[:s.Count()] {
		n.Signs[at] = e.One
	}
	return n
}

// Factor takes the scaling at a pair, and reports false if rounding has put that on the boundary.
func (n *NesterovTodd[T]) Factor(x, y []T) bool {
	e, s, w := n.e, n.segments, n.Square.U
	e.SegmentDots(n.DetX, s, 1, -1, x, x)
	e.SegmentDots(n.detY, s, 1, -1, y, y)
	if !e.Less(e.Zero, e.Least(n.DetX)) || !e.Less(e.Zero, e.Least(n.detY)) {
		return false
	}
	products := n.ofX
	e.SegmentDots(products, s, 1, 1, x, y)
	for k, product := range products {
		sizeX, sizeY := e.Sqrt(n.DetX[k]), e.Sqrt(n.detY[k])
		n.detLambda[k], n.Square.B[k] = e.Mul(sizeX, sizeY), e.Div(sizeY, sizeX)
		n.Root.B[k] = e.Sqrt(n.Square.B[k])
		half := e.Add(e.One, e.Div(product, n.detLambda[k]))
		norm := e.Sqrt(e.Add(half, half))
		n.ofX[k], n.ofY[k] = e.Mul(norm, sizeX), e.Mul(norm, sizeY)
	}
	e.MulEach(n.Inverse, n.Signs, x)
	n.divide(w, y, n.ofY)
	n.divide(n.lambda, n.Inverse, n.ofX)
	e.Axpy(w, e.One, n.lambda)
	n.divide(n.Inverse, n.Inverse, n.DetX)
	e.Scale(n.Square.A, e.From(2), n.Square.B)
	n.takeRoots()
	n.Apply(n.lambda, n.Root, x)
	return true
}

// divide sets dst to v over a number for each cone.
func (n *NesterovTodd[T]) divide(dst, v, divisors []T) {
	n.e.Reciprocals(n.detY, n.e.Zero, divisors)
	n.e.SegmentScale(dst, n.segments, n.detY, v)
}

// takeRoots completes W and W⁻¹ from w and η.
func (n *NesterovTodd[T]) takeRoots() {
	e, u, heads := n.e, n.Root.U, n.ofX
	copy(u, n.Square.U)
	for k, at := range n.segments[:len(heads)] {
		u[at] = e.Add(u[at], e.One)
		heads[k] = u[at]
	}
	e.Reciprocals(heads, e.Zero, heads)
	e.MulEach(n.Root.A, n.Root.B, heads)
	e.Reciprocals(n.InverseRoot.B, e.Zero, n.Root.B)
	e.MulEach(n.InverseRoot.A, n.InverseRoot.B, heads)
	e.MulEach(n.InverseRoot.U, n.Signs, u)
}

// Apply sets dst, which may be v, to one of the scaling's maps of v.
func (n *NesterovTodd[T]) Apply(dst []T, r Reflection[T], v []T) {
	n.e.Reflect(dst, n.segments, r.A, r.B, r.U, v)
}

// Divide replaces v with the z for which λ∘z = v.
func (n *NesterovTodd[T]) Divide(v []T) { n.e.JordanDivide(v, n.segments, n.lambda, n.detLambda) }

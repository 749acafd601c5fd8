package cone

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// pair is what both linearisations keep of a point. Its vectors hold the cones' rows alone.
type pair[T any] struct {
	*secondOrder[T]
	e          *linalg.Engine[T]
	x, y, detX []T
	// signs is the diagonal of J, for which det v = vᵀ·J·v, and partner is w·x⁻¹ = w·J·x/det x.
	signs, partner, weights []T
}

func (c *secondOrder[T]) newPair(e *linalg.Engine[T]) pair[T] {
	p := pair[T]{c, e, c.newRows(), c.newRows(), c.newEach(), c.newRows(), c.newRows(), c.newEach()}
	for i := range p.signs {
		p.signs[i] = e.MinusOne
	}
	for k := range p.weights {
		p.signs[c.segments[k]], p.weights[k] = e.One, e.From(float64(c.weight(k)))
	}
	return p
}

func (c *secondOrder[T]) newRows() []T { return memory.Make[T](c.end - c.begin) }
func (c *secondOrder[T]) newEach() []T { return memory.Make[T](c.segments.Count()) }

func (p *pair[T]) Factor(x, y []T) bool {
	e := p.e
	copy(p.x, p.own(x))
	copy(p.y, p.own(y))
	e.SegmentDots(p.detX, p.segments, 1, -1, p.x, p.x)
	if !e.Less(e.Zero, e.Least(p.detX)) {
		return false
	}
	e.MulEach(p.partner, p.signs, p.x)
	p.divide(p.partner, p.partner, p.detX)
	e.SegmentScale(p.partner, p.segments, p.weights, p.partner)
	return true
}

// divide sets dst to v over a number for each cone.
func (p *pair[T]) divide(dst, v, divisors []T) {
	p.e.Reciprocals(p.scratch(0), p.e.Zero, divisors)
	p.e.SegmentScale(dst, p.segments, p.scratch(0), v)
}

// offset is Offset, given a remainder whose effect has been worked out.
func (p *pair[T]) offset(dy []T, ofY, ofCentre T, effect []T) {
	p.e.Scale(p.own(dy), ofY, p.y)
	p.e.Axpy(p.own(dy), ofCentre, p.partner)
	if effect != nil {
		p.e.Axpy(p.own(dy), p.e.MinusOne, p.own(effect))
	}
}

// arrow linearises x∘y. Its H·dx solves x∘H·dx = dx∘y.
type arrow[T any] struct{ pair[T] }

// LineariseProduct implements Jordan.
func (c *secondOrder[T]) LineariseProduct(e *linalg.Engine[T]) Linearisation[T] {
	return &arrow[T]{c.newPair(e)}
}

func (a *arrow[T]) Remainder(dst []T, k int, x, y linalg.Matrix[T]) {
	clear(a.own(dst))
	for i := 1; i < k; i++ {
		a.AddProduct(a.e, dst, x.Row(i), y.Row(k-i))
	}
}

func (a *arrow[T]) Offset(dy []T, ofY, ofCentre T, remainder []T) {
	if remainder != nil {
		a.e.JordanDivide(a.own(remainder), a.segments, a.x, a.detX)
	}
	a.offset(dy, ofY, ofCentre, remainder)
}

func (a *arrow[T]) Apply(dst, dx []T) { a.apply(a.e, 0, a.segments.Count(), dst, dx) }

func (a *arrow[T]) ApplyOne(e *linalg.Engine[T], cone int, dst, dx []T) {
	if k := cone - a.first; k >= 0 && k < a.segments.Count() {
		a.apply(e, k, k+1, dst, dx)
	}
}

func (a *arrow[T]) apply(e *linalg.Engine[T], first, end int, dst, dx []T) {
	cones := a.segments[first : end+1]
	clear(a.own(dst)[cones[0]:cones[end-first]])
	e.AddJordanProducts(a.own(dst), cones, a.own(dx), a.y)
	e.JordanDivide(a.own(dst), cones, a.x, a.detX[first:])
}

func (*arrow[T]) Describe(Hessian[T]) {}
func (a *arrow[T]) Arrays() [][]T     { return [][]T{a.x, a.y, a.detX} }

// nesterovTodd linearises (W·x)∘(W⁻¹·y), where W is the symmetric automorphism with W·x = W⁻¹·y = λ. It costs
// no more than HKM's direction would, and treats both sides alike. With x̄ and ȳ scaled to det 1,
//
//	H = W² = η²·(2·w·wᵀ − J),   w = (ȳ + J·x̄)/√(2 + 2·x̄ᵀȳ),   η⁴ = det y/det x,
//	W = η·(u·uᵀ/u_0 − J),       u = w + (1, 0),
//
// and W⁻¹ is the same with J·u and 1/η.
type nesterovTodd[T any] struct {
	pair[T]
	square, root, inverseRoot reflection[T]
	lambda, detLambda         []T
	// scaledX and scaledY have W and W⁻¹ times the terms of the series.
	scaledX, scaledY linalg.Matrix[T]
}

// reflection is the map a·u·uᵀ − b·J, with an a and a b for each cone.
type reflection[T any] struct{ a, b, u []T }

// Linearise implements Barrier.
func (c *secondOrder[T]) Linearise(e *linalg.Engine[T]) Linearisation[T] {
	newReflection := func() reflection[T] { return reflection[T]{c.newEach(), c.newEach(), c.newRows()} }
	return &nesterovTodd[T]{
		pair: c.newPair(e), square: newReflection(), root: newReflection(), inverseRoot: newReflection(), lambda: c.newRows(), detLambda: c.newEach(),
	}
}

func (n *nesterovTodd[T]) Factor(x, y []T) bool {
	e, w, ofX, ofY := n.e, n.square.u, n.scratch(1), n.scratch(2)
	if !n.pair.Factor(x, y) {
		return false
	}
	e.SegmentDots(ofY, n.segments, 1, -1, n.y, n.y)
	if !e.Less(e.Zero, e.Least(ofY)) {
		return false
	}
	e.SegmentDots(ofX, n.segments, 1, 1, n.x, n.y)
	for k, product := range ofX {
		sizeX, sizeY := e.Sqrt(n.detX[k]), e.Sqrt(ofY[k])
		n.detLambda[k], n.square.b[k] = e.Mul(sizeX, sizeY), e.Div(sizeY, sizeX)
		n.root.b[k] = e.Sqrt(n.square.b[k])
		half := e.Add(e.One, e.Div(product, n.detLambda[k]))
		norm := e.Sqrt(e.Add(half, half))
		ofX[k], ofY[k] = e.Mul(norm, sizeX), e.Mul(norm, sizeY)
	}
	n.divide(w, n.y, ofY)
	e.MulEach(n.lambda, n.signs, n.x)
	n.divide(n.lambda, n.lambda, ofX)
	e.Axpy(w, e.One, n.lambda)
	e.Scale(n.square.a, e.From(2), n.square.b)
	n.takeRoots()
	n.reflect(n.lambda, n.root, n.x)
	return true
}

// takeRoots completes W and W⁻¹ from w and η.
func (n *nesterovTodd[T]) takeRoots() {
	e, u, heads := n.e, n.root.u, n.scratch(1)
	copy(u, n.square.u)
	for k, at := range n.segments[:len(heads)] {
		u[at] = e.Add(u[at], e.One)
		heads[k] = u[at]
	}
	e.Reciprocals(heads, e.Zero, heads)
	e.MulEach(n.root.a, n.root.b, heads)
	e.Reciprocals(n.inverseRoot.b, e.Zero, n.root.b)
	e.MulEach(n.inverseRoot.a, n.inverseRoot.b, heads)
	e.MulEach(n.inverseRoot.u, n.signs, u)
}

// reflect sets dst, which may be v, to a map of v.
func (n *nesterovTodd[T]) reflect(dst []T, r reflection[T], v []T) {
	n.e.Reflect(dst, n.segments, r.a, r.b, r.u, v)
}

func (n *nesterovTodd[T]) Remainder(dst []T, k int, x, y linalg.Matrix[T]) {
	if n.scaledX.Rows < x.Rows {
		n.scaledX, n.scaledY = linalg.NewMatrix[T](x.Rows, len(n.x)), linalg.NewMatrix[T](x.Rows, len(n.x))
	}
	n.reflect(n.scaledX.Row(k-1), n.root, n.own(x.Row(k-1)))
	n.reflect(n.scaledY.Row(k-1), n.inverseRoot, n.own(y.Row(k-1)))
	clear(n.own(dst))
	for i := 1; i < k; i++ {
		n.e.AddJordanProducts(n.own(dst), n.segments, n.scaledX.Row(i), n.scaledY.Row(k-i))
	}
}

func (n *nesterovTodd[T]) Offset(dy []T, ofY, ofCentre T, remainder []T) {
	if remainder != nil {
		n.e.JordanDivide(n.own(remainder), n.segments, n.lambda, n.detLambda)
		n.reflect(n.own(remainder), n.root, n.own(remainder))
	}
	n.offset(dy, ofY, ofCentre, remainder)
}

func (n *nesterovTodd[T]) Apply(dst, dx []T) { n.reflect(n.own(dst), n.square, n.own(dx)) }

func (n *nesterovTodd[T]) Describe(h Hessian[T]) {
	n.e.SegmentScale(n.own(h.Diagonal), n.segments, n.square.b, n.signs)
	n.e.Scale(n.own(h.Diagonal), n.e.MinusOne, n.own(h.Diagonal))
	copy(n.own(h.Vectors), n.square.u)
	copy(h.Weights[n.first:], n.square.a)
}

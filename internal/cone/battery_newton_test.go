package cone_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
)

// These are arbitrary, but differ from 1 and from each other, so that a mix-up shows.
const mu, ofY, ofCentre = 0.37, -0.7, 0.3

// partner is minus the barrier's gradient: the y on the central path at μ = 1.
func (p part) partner(x []float64) []float64 {
	return scaled(-1, fd.Gradient(nil, p.barrier, x, &fd.Settings{Formula: fd.Central, Step: 1e-5 * p.sides[cone.Primal].depth(p.Block, x)}))
}

func (b *battery[T]) central(x point) point {
	return b.each(func(i int, p part) []float64 { return scaled(mu, p.partner(x[i])) })
}

func times(a mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(a, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

// measure is Centrality or ProductCentrality.
type measure[C, T any] func(c C, e *linalg.Engine[T], x, y []T, mu T) float64

func (f measure[C, T]) least(b *battery[T], cones []C, x, y point) float64 {
	least := math.Inf(1)
	for _, c := range cones {
		least = min(least, f(c, b.Engine, b.put(x), b.put(y), b.From(mu)))
	}
	return least
}

// check moves a part at a time from the central path to the boundary, and beyond.
func (f measure[C, T]) check(b *battery[T], cones []C) {
	x := b.inside(cone.Primal)
	y := b.central(x)
	// The measure has a square root, which magnifies the error of the finite differences.
	if got := f.least(b, cones, x, y); !(math.Abs(got-1) < 1e-4) {
		b.t.Errorf("the centrality on the central path is %g", got)
	}
	for i, p := range b.parts {
		moved := func(side cone.Side, depth float64) float64 {
			pair := [2]point{x, y}
			pair[side] = pair[side].with(i, b.atDepth(p, side, depth))
			return f.least(b, cones, pair[cone.Primal], pair[cone.Dual])
		}
		for _, side := range []cone.Side{cone.Primal, cone.Dual} {
			if near, outside, far := moved(side, 1e-9), moved(side, -1e-3), moved(side, -100); !(near < 1e-6 && outside <= 0 && far <= 0) {
				b.t.Errorf("%v, side %d: the centrality is %g near the boundary, and %g and %g outside", p.Block, side, near, outside, far)
			}
		}
		// This pair has the product of a central one.
		if got := f.least(b, cones, x.with(i, scaled(-1, x[i])), y.with(i, scaled(-1, y[i]))); !(got <= 0) {
			b.t.Errorf("%v: with both signs changed the centrality is %g", p.Block, got)
		}
	}
}

// linearisations are those of all the factors.
type linearisations[T any] []cone.Linearisation[T]

func linearise[C, T any](b *battery[T], cones []C, f func(C, *linalg.Engine[T]) cone.Linearisation[T]) (all linearisations[T]) {
	for _, c := range cones {
		all = append(all, f(c, b.Engine))
	}
	return all
}

func (all linearisations[T]) factors(b *battery[T], x, y point) bool {
	return !slices.ContainsFunc(all, func(l cone.Linearisation[T]) bool { return !l.Factor(b.put(x), b.put(y)) })
}

func (all linearisations[T]) factor(b *battery[T], x, y point) {
	if !all.factors(b, x, y) {
		b.t.Fatal("Factor refused a point inside")
	}
}

func (all linearisations[T]) apply(b *battery[T], dx point) point {
	dst := b.blank()
	for _, l := range all {
		l.Apply(dst, b.put(dx))
	}
	return b.get(dst)
}

func (all linearisations[T]) offset(b *battery[T], remainder []T) point {
	dy := b.blank()
	for _, l := range all {
		l.Offset(dy, b.From(ofY), b.From(ofCentre), remainder)
	}
	return b.get(dy)
}

// described returns each part's H, as Describe gives it.
func (all linearisations[T]) described(b *battery[T]) (described []*mat.SymDense) {
	h := cone.NewHessian[T](b.layout)
	for _, l := range all {
		l.Describe(h)
	}
	for _, p := range b.parts {
		a, u := mat.NewSymDense(p.Size, nil), mat.NewVecDense(p.Size, nil)
		k := b.layout.ConeOf(int32(p.at[0]))
		for j, at := range p.at {
			a.SetSym(j, j, b.Float(h.Diagonal[at]))
			u.SetVec(j, b.Float(h.Vectors[at]))
			if a.At(j, j) < 0 && (j > 0 || k < 0) {
				b.t.Errorf("%v: entry %d of the diagonal is negative", p.Block, j)
			}
		}
		if k >= 0 {
			a.SymRankOne(a, b.Float(h.Weights[k]), u)
		}
		described = append(described, a)
	}
	return described
}

// checkForms checks that the Schur matrix is given the H that Apply has.
func (all linearisations[T]) checkForms(b *battery[T]) {
	dx := b.random()
	h, want := all.described(b), all.apply(b, dx)
	got := b.each(func(i int, _ part) []float64 { return times(h[i], dx[i]) })
	for _, l := range all {
		unsymmetric, is := l.(cone.Unsymmetric[T])
		for k := 0; is && k < b.layout.Cones.Count(); k++ {
			dst := b.put(got)
			unsymmetric.ApplyOne(b.Engine, k, dst, b.put(dx))
			for i, v := range b.get(dst) {
				if p := b.parts[i]; b.layout.ConeOf(int32(p.at[0])) != k && !slices.Equal(v, got[i]) {
					b.t.Errorf("%v: ApplyOne on cone %d changed it", p.Block, k)
				}
				got[i] = v
			}
		}
	}
	b.expect("Describe or ApplyOne", got, want)
}

// checkRefusal is for curved cones, where a point that seemed inside can round to the boundary.
func (all linearisations[T]) checkRefusal(b *battery[T], side cone.Side) {
	for i, p := range b.parts {
		pair := [2]point{b.inside(cone.Primal), b.inside(cone.Dual)}
		pair[side][i], _ = p.sides[side].boundary(b.rng, p.Block)
		if p.Cone.IsCurved() && all.factors(b, pair[cone.Primal], pair[cone.Dual]) {
			b.t.Errorf("%v, side %d: Factor took a point of the boundary", p.Block, side)
		}
	}
}

func (b *battery[T]) start(cones []cone.Barrier[T]) (identity point, degree int) {
	all := b.put(b.zero())
	for _, c := range cones {
		degree += c.Start(b.Engine, all)
	}
	return b.get(all), degree
}

func (b *battery[T]) testBarrier() {
	cones := having[cone.Barrier[T]](b, func(p part) bool { return p.barrier != nil })
	if len(cones) == 0 {
		return
	}
	identity, degree := b.start(cones)
	b.expect("the start's partner", b.each(func(i int, p part) []float64 { return p.partner(identity[i]) }), identity)
	b.expectNumber("the degree", float64(degree), floats.Dot(slices.Concat(identity...), slices.Concat(identity...)))
	measure[cone.Barrier[T], T](cone.Barrier[T].Centrality).check(b, cones)

	all := linearise(b, cones, cone.Barrier[T].Linearise)
	all.checkRefusal(b, cone.Primal)
	all.checkRefusal(b, cone.Dual)
	x, y := b.inside(cone.Primal), b.inside(cone.Dual)
	all.factor(b, x, y)
	all.checkForms(b)
	b.expect("H·x", all.apply(b, x), y)
	b.expect("the offset", all.offset(b, nil), b.each(func(i int, p part) []float64 { return plus(scaled(ofY, y[i]), ofCentre, p.partner(x[i])) }))
	for i, h := range all.described(b) {
		if least := leastEigenvalue(h); !(least > 0) {
			b.t.Errorf("%v: H has the eigenvalue %g", b.parts[i].Block, least)
		}
	}

	// On the central path H is μ times the barrier's Hessian.
	all.factor(b, x, b.central(x))
	for i, h := range all.described(b) {
		var want mat.SymDense
		fd.Hessian(&want, b.parts[i].barrier, x[i], &fd.Settings{Formula: fd.Central, Step: 1e-4})
		if want.ScaleSym(mu, &want); !mat.EqualApprox(h, &want, 1e-5) {
			b.t.Errorf("%v: on the central path H is not the barrier's Hessian", b.parts[i].Block)
		}
	}
}

func (b *battery[T]) testJordan() {
	cones := having[cone.Jordan[T]](b, func(p part) bool { return p.product != nil })
	if len(cones) == 0 {
		return
	}
	x, y, old := b.random(), b.random(), b.random()
	sum := b.put(old)
	for _, c := range cones {
		c.AddProduct(b.Engine, sum, b.put(x), b.put(y))
	}
	b.expect("the product", b.get(sum), b.each(func(i int, p part) []float64 { return plus(old[i], 1, p.product(x[i], y[i])) }))
	measure[cone.Jordan[T], T](cone.Jordan[T].ProductCentrality).check(b, cones)

	plain, symmetric := linearise(b, cones, cone.Jordan[T].LineariseProduct), linearise(b, cones, cone.Jordan[T].Linearise)
	plain.checkRefusal(b, cone.Primal)
	// Later rounds meet what the first has left behind, and have longer series.
	for order := 2; order < 5; order++ {
		x, y = b.inside(cone.Primal), b.inside(cone.Dual)
		plain.factor(b, x, y)
		plain.checkForms(b)
		plain.checkCopy(b, linearise(b, cones, cone.Jordan[T].LineariseProduct))
		product := func(i int, x, y []float64) []float64 { return b.parts[i].product(x, y) }
		plain.checkSeries(b, x, y, order, product)
		checkCentrality(b, cones, cone.Jordan[T].ProductCentrality, x, y, product)

		symmetric.factor(b, x, y)
		product = symmetric.scaledProduct(b)
		symmetric.checkSeries(b, x, y, order, product)
		checkCentrality(b, cones, cone.Jordan[T].Centrality, x, y, product)
	}
}

// bilinear is a product for each part.
type bilinear = func(i int, x, y []float64) []float64

// checkCentrality compares the product's least eigenvalue with the one on the central path.
func checkCentrality[T any](b *battery[T], cones []cone.Jordan[T], f measure[cone.Jordan[T], T], x, y point, product bilinear) {
	central := b.central(x)
	for i, p := range b.parts {
		depth := func(y point) float64 { return p.sides[cone.Primal].depth(p.Block, product(i, x[i], y[i])) }
		// The other parts are put far above the central path, so that this one is the least.
		rest := b.each(func(j int, _ part) []float64 { return scaled(1e6, central[j]) })
		b.expectNumber("the centrality", f.least(b, cones, x, rest.with(i, y[i])), depth(y)/depth(central))
	}
}

// scaledProduct returns (W·x)∘(W⁻¹·y), for W² = H. It first checks that H is an automorphism, of which only Nesterov and Todd's has H·x = y.
func (all linearisations[T]) scaledProduct(b *battery[T]) bilinear {
	h, z := all.described(b), b.inside(cone.Primal)
	b.expect("H·(H·z)⁻¹",
		b.each(func(i int, p part) []float64 { return times(h[i], p.partner(times(h[i], z[i]))) }),
		b.each(func(i int, p part) []float64 { return p.partner(z[i]) }))
	roots, inverses := make([]mat.SymDense, len(h)), make([]mat.SymDense, len(h))
	for i := range h {
		if roots[i].PowPSD(h[i], 0.5) != nil || inverses[i].PowPSD(h[i], -0.5) != nil {
			b.t.Fatalf("%v: H is not positive definite", b.parts[i].Block)
		}
	}
	return func(i int, x, y []float64) []float64 {
		return b.parts[i].product(times(&roots[i], x), times(&inverses[i], y))
	}
}

// checkSeries solves for each term of y(t), given a random x(t). Each term of their product must then be the one asked for.
func (all linearisations[T]) checkSeries(b *battery[T], x, y point, order int, product bilinear) {
	want := b.each(func(i int, p part) []float64 {
		return product(i, x[i], plus(scaled(ofY, y[i]), ofCentre, p.partner(x[i])))
	})
	xs, ys := []point{x}, []point{y}
	rowsX, rowsY := linalg.NewMatrix[T](order+1, b.size), linalg.NewMatrix[T](order+1, b.size)
	for k := 1; k <= order; k++ {
		var remainder []T
		if k > 1 {
			remainder = b.blank()
			for _, l := range all {
				l.Remainder(remainder, k, rowsX, rowsY)
			}
		}
		dx := b.random()
		offset, image := all.offset(b, remainder), all.apply(b, dx)
		xs, ys = append(xs, dx), append(ys, b.each(func(i int, _ part) []float64 { return plus(offset[i], -1, image[i]) }))
		copy(rowsX.Row(k), b.put(xs[k]))
		copy(rowsY.Row(k), b.put(ys[k]))
		got := b.zero()
		for i := range got {
			for j := range k + 1 {
				floats.Add(got[i], product(i, xs[j][i], ys[k-j][i]))
			}
		}
		b.expect("a term of the series", got, want)
	}
}

// checkCopy does what another process does: it fills the Arrays of one that was never factored.
func (all linearisations[T]) checkCopy(b *battery[T], copies linearisations[T]) {
	dx := b.put(b.random())
	for i, l := range all {
		original, is := l.(cone.Unsymmetric[T])
		if !is {
			continue
		}
		duplicate, got, want := copies[i].(cone.Unsymmetric[T]), b.blank(), b.blank()
		for j, array := range original.Arrays() {
			copy(duplicate.Arrays()[j], array)
		}
		for k := range b.layout.Cones.Count() {
			original.ApplyOne(b.Engine, k, want, dx)
			duplicate.ApplyOne(b.Engine, k, got, dx)
		}
		b.expect("the copy's H·dx", b.get(got), b.get(want))
	}
}

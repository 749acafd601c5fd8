package cone_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/cone"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp/sdptest"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

func newEngine[T any](t *testing.T, a linalg.Arithmetic[T]) *linalg.Engine[T] {
	t.Helper()
	team := parallel.NewTeam(1)
	t.Cleanup(team.Close)
	return linalg.NewEngine(a, team)
}

func fullLayout(sizes ...int) *sdlcp.Layout { return layoutOf(sdptest.Blocks(sizes...)) }

func layoutOf(blocks []sdlcp.Block) *sdlcp.Layout {
	return sdlcp.NewLayout(blocks, []sdlcp.Sparse{sdlcp.AllEntries[float64](blocks)})
}

func TestEveryConePassesTheBattery(t *testing.T) {
	everyCone(t, linalg.Float64(kernel.Default()), math.MaxInt)
	// Large blocks take seconds in the wider arithmetics.
	everyCone(t, doubledouble.New(kernel.Default()), 10)
	everyCone(t, bigfloat.New(192), 10)
}

// everyCone tests each kind alone, and then all in one layout, where each has neighbours to disturb.
func everyCone[T any](t *testing.T, a linalg.Arithmetic[T], largest int) {
	run := func(name string, blocks []sdlcp.Block) {
		for test, f := range map[string]func(*battery[T]){
			"Cone": (*battery[T]).testCone, "Barrier": (*battery[T]).testBarrier, "Jordan": (*battery[T]).testJordan, "Projector": (*battery[T]).testProjector,
		} {
			t.Run(a.Name()+"/"+name+"/"+test, func(t *testing.T) { f(newBattery(t, a, blocks)) })
		}
	}
	// A first block of equalities has a place of its own in a layout.
	all := []sdlcp.Block{{Cone: sdlcp.Zero, Size: 2}}
	for _, c := range slices.Sorted(maps.Keys(kinds)) {
		var blocks []sdlcp.Block
		for _, size := range kinds[c].sizes {
			if size <= largest {
				blocks = append(blocks, sdlcp.Block{Cone: c, Size: size})
			}
		}
		run(sdlcp.ConeName(c), blocks)
		all = append(all, blocks...)
	}
	run("all", all)
}

// battery tests the cone of a layout, which it reaches as the callers do.
type battery[T any] struct {
	*linalg.Engine[T]
	t      *testing.T
	rng    *rand.Rand
	layout *sdlcp.Layout
	cones  cone.Product[T]
	// parts are the blocks under test, and size is the length of a slice that holds all.
	parts []part
	size  int
}

// part is a block, with the offsets of its entries.
type part struct {
	sdlcp.Block
	kind
	at []int
}

// point has a vector for each part.
type point [][]float64

func newBattery[T any](t *testing.T, a linalg.Arithmetic[T], blocks []sdlcp.Block) *battery[T] {
	t.Helper()
	isListed := func(b sdlcp.Block) bool { return b.Cone == sdlcp.Hermitian }
	dense := slices.DeleteFunc(slices.Clone(blocks), isListed)
	l := layoutOf(dense)
	b := &battery[T]{Engine: newEngine(t, a), t: t, rng: rand.New(rand.NewPCG(1, 2)), layout: l, cones: cone.Of[T](l), size: l.Size}
	for i, block := range dense {
		p := part{Block: block, kind: kinds[block.Cone]}
		if block == (sdlcp.Block{Cone: sdlcp.Semidefinite, Size: 1}) {
			// A layout takes that for an inequality.
			p.kind = kinds[sdlcp.Nonnegative]
		}
		for _, at := range positionsOf(block) {
			p.at = append(p.at, l.Offset(int32(i), at.Row, at.Col))
		}
		b.parts = append(b.parts, p)
	}
	for _, block := range blocks {
		if isListed(block) {
			p, listed := part{Block: block, kind: kinds[block.Cone]}, &cone.Listed[T]{Block: block, Positions: positionsOf(block), At: b.size}
			for range listed.Positions {
				p.at = append(p.at, b.size)
				b.size++
			}
			b.parts, b.cones = append(b.parts, p), append(b.cones, listed)
		}
	}
	return b
}

// having keeps the parts that should have an interface, and returns the factors that do.
func having[I, T any](b *battery[T], should func(part) bool) []I {
	found := cone.Having[I](b.cones)
	b.parts = slices.DeleteFunc(b.parts, func(p part) bool { return !should(p) })
	if (len(found) == 0) != (len(b.parts) == 0) {
		b.t.Fatalf("%d factors have the interface, and by the table %d blocks should", len(found), len(b.parts))
	}
	return found
}

// foreign fills what belongs to no part under test. It spoils any result that reads it.
const foreign = -1e6

func (b *battery[T]) blank() []T { return slices.Repeat([]T{b.From(foreign)}, b.size) }

func (b *battery[T]) put(v point) []T {
	all := b.blank()
	for i, p := range b.parts {
		for k, at := range p.at {
			all[at] = b.From(v[i][k])
		}
	}
	return all
}

// get undoes put, and checks that nothing else was written.
func (b *battery[T]) get(all []T) point {
	b.t.Helper()
	rest, v := slices.Clone(all), make(point, len(b.parts))
	for i, p := range b.parts {
		for _, at := range p.at {
			v[i], rest[at] = append(v[i], b.Float(all[at])), b.From(foreign)
		}
	}
	if !b.same(rest, b.blank()) {
		b.t.Error("a cone wrote outside its own part")
	}
	return v
}

func (b *battery[T]) same(x, y []T) bool {
	return slices.EqualFunc(x, y, func(x, y T) bool { return cmp.Compare(b.Float(x), b.Float(y)) == 0 })
}

func (b *battery[T]) each(f func(i int, p part) []float64) (v point) {
	for i, p := range b.parts {
		v = append(v, f(i, p))
	}
	return v
}

func (b *battery[T]) zero() point {
	return b.each(func(_ int, p part) []float64 { return make([]float64, len(p.at)) })
}

func (b *battery[T]) noise(p part) []float64 {
	v := make([]float64, len(p.at))
	for k := range v {
		v[k] = b.rng.NormFloat64()
	}
	return v
}

func (b *battery[T]) random() point {
	return b.each(func(_ int, p part) []float64 { return b.noise(p) })
}

// atDepth returns a random vector that lies so deep in a side, if that has an inside and an outside.
func (b *battery[T]) atDepth(p part, side cone.Side, depth float64) []float64 {
	s, v := p.sides[side], b.noise(p)
	edge, inward := s.boundary(b.rng, p.Block)
	if s.flat || s.whole {
		return edge
	}
	return plus(v, depth-s.depth(p.Block, v), inward)
}

func (b *battery[T]) inside(side cone.Side) point {
	return b.each(func(_ int, p part) []float64 { return b.atDepth(p, side, 1+b.rng.Float64()) })
}

// with returns a copy of the point with one part replaced.
func (v point) with(i int, vector []float64) point {
	return slices.Replace(slices.Clone(v), i, i+1, vector)
}

// tolerance allows for the finite differences.
const tolerance = 1e-6

func (b *battery[T]) expect(what string, got, want point) {
	b.t.Helper()
	for i, p := range b.parts {
		if miss := floats.Distance(got[i], want[i], 2); !(miss <= tolerance*(1+floats.Norm(want[i], 2))) {
			b.t.Errorf("%v: %s is off by %g", p.Block, what, miss)
		}
	}
}

func (b *battery[T]) expectNumber(what string, got, want float64) {
	b.t.Helper()
	if !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
		b.t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

func (b *battery[T]) testCone() {
	for _, side := range []cone.Side{cone.Primal, cone.Dual} {
		rest := b.inside(side)
		for i, p := range b.parts {
			for range 4 {
				v := b.noise(p)
				b.expectNumber(sdlcp.ConeName(p.Cone)+" violation", b.Float(b.violation(side, b.put(rest.with(i, v)), b.Zero)), max(0, -p.sides[side].depth(p.Block, v)))
			}
			if !p.sides[side].whole {
				b.nearTheBoundary(side, rest, i, b.One)
				// Only a cone that works in the whole precision can tell this from zero.
				b.nearTheBoundary(side, rest, i, b.Mul(b.From(0x1p24), b.Epsilon()))
				b.onTheBoundary(side, rest, i)
				b.notANumber(side, rest, i)
			}
		}
	}
	b.duality()
}

// violation also checks that the factors leave the point alone, and that no two write to one place in the work.
func (b *battery[T]) violation(side cone.Side, a []T, matters T) T {
	before, taken := slices.Clone(a), make([]bool, b.size)
	if len(b.cones) > 1 {
		for _, c := range b.cones {
			work := b.blank()
			c.Violation(b.Engine, side, a, work, matters)
			for at, value := range work {
				if b.Float(value) != foreign {
					if taken[at] {
						b.t.Fatalf("two cones wrote to the work at %d", at)
					}
					taken[at] = true
				}
			}
		}
	}
	violation := b.cones.Violation(b.Engine, side, a, b.blank(), matters)
	if !b.same(a, before) {
		b.t.Error("a cone changed the point")
	}
	return violation
}

// planted returns the rest, with one part at exactly that depth.
func (b *battery[T]) planted(side cone.Side, rest point, i int, depth T) []T {
	p := b.parts[i]
	edge, inward := p.sides[side].boundary(b.rng, p.Block)
	a := b.put(rest.with(i, edge))
	for k, at := range p.at {
		a[at] = b.Add(a[at], b.Mul(depth, b.From(inward[k])))
	}
	return a
}

func (b *battery[T]) nearTheBoundary(side cone.Side, rest point, i int, unit T) {
	// All is in units. The violation must lie from low to high.
	for _, c := range []struct {
		depth, matters float64
		within         bool
		low, high      float64
	}{
		{1, 0, true, 0, 0},
		{1, 1, true, 0, 0},
		{-1, 0, false, 0.999, 1.001},
		{-1, 0.99, false, 0.999, 1.001},
		{-1, 1.01, true, 0.999, 1.01},
		{-1, 3, true, 0.999, 3},
		{-1, 100, true, 0.999, 100},
	} {
		if c.depth > 0 && b.parts[i].sides[side].flat {
			continue
		}
		a, matters := b.planted(side, rest, i, b.Mul(b.From(c.depth), unit)), b.Mul(b.From(c.matters), unit)
		if got := b.Float(b.Div(b.violation(side, a, matters), unit)); !(c.low <= got && got <= c.high) {
			b.t.Errorf("%v, side %d, unit %.2g, %+v: the violation is %.17g", b.parts[i].Block, side, b.Float(unit), c, got)
		}
		if c.matters > 0 && b.cones.IsWithin(b.Engine, side, a, b.blank(), matters) != c.within {
			b.t.Errorf("%v, side %d, unit %.2g, %+v: IsWithin disagrees", b.parts[i].Block, side, b.Float(unit), c)
		}
	}
}

func (b *battery[T]) onTheBoundary(side cone.Side, rest point, i int) {
	p, violation := b.parts[i], b.violation(side, b.planted(side, rest, i, b.Zero), b.Zero)
	if roundings := b.Float(b.Div(violation, b.Epsilon())); !(0 <= roundings && roundings <= float64(20*p.Size*p.Size)) {
		b.t.Errorf("%v, side %d: the violation on the boundary is %g roundings", p.Block, side, roundings)
	}
}

func (b *battery[T]) notANumber(side cone.Side, rest point, i int) {
	p := b.parts[i]
	for _, k := range []int{0, p.Size - 1} {
		a := b.put(rest)
		a[p.at[k]] = b.From(math.NaN())
		if within, violation := b.cones.IsWithin(b.Engine, side, a, b.blank(), b.One), b.Float(b.violation(side, a, b.One)); within || !math.IsNaN(violation) {
			b.t.Errorf("%v, side %d, with a NaN at %d: IsWithin is %v and the violation %g", p.Block, side, k, within, violation)
		}
	}
}

// duality holds the two sides to each other, and not to the table: what they accept must have ⟨x, y⟩ ≥ 0.
func (b *battery[T]) duality() {
	rests := [2]point{b.inside(cone.Primal), b.inside(cone.Dual)}
	for i, p := range b.parts {
		var accepted [2][][]float64
		for k := range 8 {
			edge, _ := p.sides[k%2].boundary(b.rng, p.Block)
			for _, v := range [][]float64{edge, scaled(-1, edge), b.noise(p)} {
				for side, rest := range rests {
					if b.cones.IsWithin(b.Engine, cone.Side(side), b.put(rest.with(i, v)), b.blank(), b.From(1e-10)) {
						accepted[side] = append(accepted[side], v)
					}
				}
			}
		}
		if len(accepted[cone.Primal]) < 4 || len(accepted[cone.Dual]) < 4 {
			b.t.Errorf("%v: a point of the boundary was refused", p.Block)
		}
		for _, x := range accepted[cone.Primal] {
			for _, y := range accepted[cone.Dual] {
				if product := p.inner(x, y); !(product >= -tolerance) {
					b.t.Fatalf("%v: the sides accept %v and %v, with the product %g", p.Block, x, y, product)
				}
			}
		}
	}
}

func (p part) inner(x, y []float64) float64 {
	sum := floats.Dot(x, y)
	for k, at := range positionsOf(p.Block) {
		if at.Row != at.Col {
			sum += x[k] * y[k]
		}
	}
	return sum
}

// testProjector uses that x is nearest to v exactly if x is in the cone, x − v is in its dual, and the two are orthogonal.
func (b *battery[T]) testProjector() {
	projectors := having[cone.Projector[T]](b, func(p part) bool { return p.projects })
	points := []point{b.zero(), b.inside(cone.Primal), b.each(func(_ int, p part) []float64 { return scaled(-1, b.atDepth(p, cone.Dual, 1)) })}
	for range 8 {
		points = append(points, b.random())
	}
	for _, v := range points {
		all := b.blank()
		for _, c := range projectors {
			c.Project(b.Engine, all, b.put(v))
		}
		for i, x := range b.get(all) {
			p, gap := b.parts[i], plus(x, -1, v[i])
			primal, dual, product := p.sides[cone.Primal].depth(p.Block, x), p.sides[cone.Dual].depth(p.Block, gap), p.inner(x, gap)
			if !(min(primal, dual, -math.Abs(product)) > -1e-12) {
				b.t.Errorf("%v: x has the depth %g, x − v the depth %g, and their product is %g", p.Block, primal, dual, product)
			}
		}
	}
}

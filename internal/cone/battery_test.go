package cone_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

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

// part is one cone of a layout, stored as so many rows of a matrix: one, if it is a second-order cone.
type part struct {
	at, rows, cols, stride int
}

func partsOf(l *sdlcp.Layout) (parts []part) {
	for c := range l.Parts() {
		parts = append(parts, part{c.At, c.N, c.N, c.Stride})
	}
	for k := range l.Cones.Count() {
		size := int(l.Cones[k+1] - l.Cones[k])
		parts = append(parts, part{l.Scalar + int(l.Cones[k]), 1, size, size})
	}
	return parts
}

func matrixOf[T any](p part, all []T) linalg.Matrix[T] {
	return linalg.Matrix[T]{Data: all[p.at:][:p.rows*p.stride], Rows: p.rows, Cols: p.cols, Stride: p.stride}
}

func TestEveryConePassesTheBattery(t *testing.T) {
	everyCone(t, linalg.Float64(kernel.Default()))
	everyCone(t, doubledouble.New(kernel.Default()))
	everyCone(t, bigfloat.New(192))
}

// everyCone lists the cones. A new one needs a line here.
func everyCone[T any](t *testing.T, a linalg.Arithmetic[T]) {
	mixed, linear, blocks := fullLayout(2, -3, 25, 1, 5), fullLayout(-2), fullLayout(3, 2)
	parts, cones := partsOf(mixed), layoutOf(slices.Concat(sdptest.SecondOrder(3), sdptest.Blocks(2, -1), sdptest.SecondOrder(2, 26)))
	for name, b := range map[string]battery[T]{
		"nonnegative":       {cone: cone.Nonnegative[T]{Size: mixed.Diagonal}, layout: mixed, own: parts[:mixed.Diagonal]},
		"semidefinite":      {cone: cone.Semidefinite[T]{Components: mixed.Components}, layout: mixed, own: parts[mixed.Diagonal:]},
		"product":           {cone: cone.Of[T](mixed), layout: mixed, own: parts},
		"product of rows":   {cone: cone.Of[T](linear), layout: linear, own: partsOf(linear)},
		"product of blocks": {cone: cone.Of[T](blocks), layout: blocks, own: partsOf(blocks)},
		"second-order":      {cone: cone.SecondOrder[T]{At: cones.Scalar, Segments: cones.Cones}, layout: cones, own: partsOf(cones)[2:]},
		"product of all":    {cone: cone.Of[T](cones), layout: cones, own: partsOf(cones)},
	} {
		t.Run(a.Name()+"/"+name, func(t *testing.T) {
			b.Engine, b.t, b.rng = newEngine(t, a), t, rand.New(rand.NewPCG(1, 2))
			for _, part := range b.own {
				b.nearTheBoundary(part, b.One)
				// Only a cone that works in the whole precision can tell this from zero.
				b.nearTheBoundary(part, b.Mul(b.From(0x1p24), b.Epsilon()))
				b.onTheBoundary(part)
				b.notANumber(part)
			}
		})
	}
}

// battery tests a cone, which covers its own parts of a layout.
type battery[T any] struct {
	*linalg.Engine[T]
	t      *testing.T
	rng    *rand.Rand
	cone   cone.Cone[T]
	layout *sdlcp.Layout
	own    []part
}

// foreign fills the parts of other cones. It lies far outside any cone.
const foreign = -1e6

// planted returns a matrix whose least eigenvalue is exactly least in one part, and 2 in the cone's others.
// Each part is a multiple of I plus a sum of too few integer v·vᵀ to be regular, or plus a vector on the boundary.
func (b battery[T]) planted(where part, least T) []T {
	all := slices.Repeat([]T{b.From(foreign)}, b.layout.Size)
	for _, c := range b.own {
		a, v, shift := matrixOf(c, all), make([]T, c.cols), b.From(2)
		if c == where {
			shift = least
		}
		clear(a.Data)
		if c.rows < c.cols {
			// The tail has a square number of entries, but for some zeros.
			norm := int(math.Sqrt(float64(c.cols - 1)))
			for i := range norm * norm {
				a.Data[c.cols-1-i] = b.From(float64(2*b.rng.IntN(2) - 1))
			}
			a.Data[0] = b.From(float64(norm))
		}
		for range c.rows - 1 {
			for i := range v {
				v[i] = b.From([]float64{-2, -1, 1, 2}[b.rng.IntN(4)])
			}
			for i := range v {
				b.Axpy(a.Row(i), v[i], v)
			}
		}
		for i := range c.rows {
			a.Set(i, i, b.Add(a.At(i, i), shift))
		}
	}
	return all
}

// ask calls both methods, and checks that they wrote only to the cone's own part of the work.
func (b battery[T]) ask(a []T, shift T) (contains bool, violation T) {
	before, work := slices.Clone(a), slices.Repeat([]T{b.From(foreign)}, len(a))
	contains = b.cone.Contains(b.Engine, a, work, shift)
	violation = b.cone.Violation(b.Engine, a, work, shift)
	for _, c := range b.own {
		copy(matrixOf(c, work).Data, slices.Repeat([]T{b.From(foreign)}, c.rows*c.stride))
	}
	same := func(x, y T) bool { return cmp.Compare(b.Float(x), b.Float(y)) == 0 }
	if !slices.EqualFunc(a, before, same) || slices.ContainsFunc(work, func(x T) bool { return b.Float(x) != foreign }) {
		b.t.Error("the cone wrote outside its part of the work")
	}
	return contains, violation
}

func (b battery[T]) nearTheBoundary(part part, unit T) {
	// All is in units. The violation must lie from low to high.
	for _, c := range []struct {
		least, shift float64
		contains     bool
		low, high    float64
	}{
		{1, 0, true, 0, 0},
		{1, 1, true, 0, 0},
		{-1, 0, false, 0.999, 1.001},
		{-1, 0.99, false, 0.999, 1.001},
		{-1, 1.01, true, 0.999, 1.01},
		{-1, 3, true, 0.999, 3},
		{-1, 100, true, 0.999, 100},
	} {
		contains, violation := b.ask(b.planted(part, b.Mul(b.From(c.least), unit)), b.Mul(b.From(c.shift), unit))
		if got := b.Float(b.Div(violation, unit)); contains != c.contains || !(c.low <= got && got <= c.high) {
			b.t.Errorf("order %d, unit %.2g, %+v: Contains is %v and Violation %.17g", part.cols, b.Float(unit), c, contains, got)
		}
	}
}

func (b battery[T]) onTheBoundary(part part) {
	contains, violation := b.ask(b.planted(part, b.Zero), b.Zero)
	if roundings := b.Float(b.Div(violation, b.Epsilon())); !(0 <= roundings && roundings <= float64(20*part.cols*part.cols)) {
		b.t.Errorf("order %d: the violation on the boundary is %g roundings", part.cols, roundings)
	}
	if contains && part.cols == 1 {
		b.t.Error("zero is in the interior")
	}
}

func (b battery[T]) notANumber(part part) {
	a := b.planted(part, b.One)
	matrixOf(part, a).Set(0, part.cols-1, b.From(math.NaN()))
	if contains, violation := b.ask(a, b.One); contains || !math.IsNaN(b.Float(violation)) {
		b.t.Errorf("order %d, with a NaN: Contains is %v and Violation %g", part.cols, contains, b.Float(violation))
	}
}

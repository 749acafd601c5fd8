package verify

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

const (
	// A face is guessed where one pivot is leastGap times the next, at the mostFaces widest such gaps.
	leastGap, mostFaces = 100, 3
	// The rest of a matrix perturbs its range by up to about the root of that gap, and rangeSlack times that is allowed for.
	rangeSlack = 2
)

// face is the matrices W·Z·Wᵀ with Z ⪰ 0, in each part of a layout. The rows of W that are kept are those of I.
type face struct {
	parts []facePart
	cones []coneFace
	// tolerance is how far its fractions may lie from what was measured. It is nil for a whole support.
	tolerance *big.Rat
}

type facePart struct {
	*sdlcp.Component
	// kept lists the rows of Z, and w has each row of W as a form in them.
	kept []int
	w    []linear
}

func newFacePart(c *sdlcp.Component, kept []int) facePart {
	part := facePart{c, kept, make([]linear, c.N)}
	for k, row := range kept {
		part.w[row] = linear{{k, one}}
	}
	return part
}

// supportFace keeps the rows of a with a positive diagonal entry.
func supportFace[T any](e *linalg.Engine[T], l *sdlcp.Layout, a []T) (f face) {
	for c := range l.Parts() {
		var kept []int
		for i := range c.N {
			if e.Less(e.Zero, sdlcp.MatrixOf(c, a).At(i, i)) {
				kept = append(kept, i)
			}
		}
		f.parts = append(f.parts, newFacePart(c, kept))
	}
	for _, s := range coneSpectra(e, l, a) {
		f.cones = append(f.cones, s.support(e))
	}
	return f
}

// faces yields guesses at the face whose interior a is near, the whole support first.
// Each is only a guess, which the proof then stands or falls on. logSize is the logarithm of the size of a's terms.
func faces[T any](e *linalg.Engine[T], l *sdlcp.Layout, a []T, logSize float64) iter.Seq[face] {
	return func(yield func(face) bool) {
		if !yield(supportFace(e, l, a)) {
			return
		}
		var parts []pivoted[T]
		levels, noise := []float64{logSize}, logSize+e.Log(e.Epsilon())
		for c := range l.Parts() {
			p := factorPivoted(e, c, a)
			parts, levels, noise = append(parts, p), append(levels, p.levels...), max(noise, p.rest)
		}
		spectra := coneSpectra(e, l, a)
		for _, s := range spectra {
			levels, noise = append(levels, s.upper, s.lower), max(noise, s.outside)
		}
		for _, g := range widestGaps(levels, noise) {
			level, tolerance := (g.above+g.below)/2, exactly(e, e.Exp(math.Log(rangeSlack)+(g.below-g.above)/2))
			f := face{tolerance: tolerance}
			for _, p := range parts {
				f.parts = append(f.parts, p.cut(e, level, tolerance))
			}
			for _, s := range spectra {
				f.cones = append(f.cones, s.cut(e, level, tolerance))
			}
			if e.Halted() || !yield(f) {
				return
			}
		}
	}
}

// gap lies between the logarithms of two pivots.
type gap struct{ above, below float64 }

func widestGaps(levels []float64, noise float64) (gaps []gap) {
	levels = append(slices.DeleteFunc(levels, func(level float64) bool { return !(level > noise) }), noise)
	slices.Sort(levels)
	for k := 1; k < len(levels); k++ {
		if width := levels[k] - levels[k-1]; width > math.Log(leastGap) && !math.IsInf(width, 0) {
			gaps = append(gaps, gap{levels[k], levels[k-1]})
		}
	}
	slices.SortFunc(gaps, func(a, b gap) int { return cmp.Compare(b.above-b.below, a.above-a.below) })
	return gaps[:min(len(gaps), mostFaces)]
}

// pivoted is a Cholesky factorisation that takes the largest diagonal entry first, for as long as that is positive.
type pivoted[T any] struct {
	component *sdlcp.Component
	// Row k of u belongs to the pivot order[k], whose logarithm is levels[k].
	u      linalg.Matrix[T]
	order  []int
	levels []float64
	// rest is the logarithm of the largest magnitude on the diagonal that was left.
	rest float64
}

func factorPivoted[T any](e *linalg.Engine[T], c *sdlcp.Component, all []T) pivoted[T] {
	a, p := sdlcp.MatrixOf(c, all), pivoted[T]{component: c, u: linalg.NewMatrix[T](c.N, c.N)}
	diagonal, squares := make([]T, c.N), make([]T, c.N)
	for i := range diagonal {
		diagonal[i] = a.At(i, i)
	}
	for k := 0; k < c.N && !e.Halted(); k++ {
		pivot := 0
		for i, d := range diagonal {
			if e.Less(diagonal[pivot], d) {
				pivot = i
			}
		}
		// What is left is noise once it is as negative as it is positive.
		if !e.Less(e.Max(e.Zero, e.Neg(e.Least(diagonal))), diagonal[pivot]) {
			break
		}
		row := p.u.Row(k)
		copy(row, a.Row(pivot))
		e.RowSum(row, e.One, e.MinusOne, p.u.RowRange(0, k), p.u.From(0, pivot), p.u.Stride)
		e.Scale(row, e.Div(e.One, e.Sqrt(diagonal[pivot])), row)
		for _, earlier := range p.order {
			row[earlier] = e.Zero
		}
		p.order, p.levels = append(p.order, pivot), append(p.levels, e.Log(diagonal[pivot]))
		e.MulEach(squares, row, row)
		e.Axpy(diagonal, e.MinusOne, squares)
		diagonal[pivot] = e.Zero
	}
	p.rest = e.Log(e.Abs(diagonal[e.Pivot(diagonal)]))
	return p
}

// cut keeps the pivots above a level, and rounds the other rows' dependence on them to simple fractions.
func (p pivoted[T]) cut(e *linalg.Engine[T], level float64, tolerance *big.Rat) facePart {
	rank := 0
	for rank < len(p.levels) && p.levels[rank] > level {
		rank++
	}
	part, square, weights := newFacePart(p.component, p.order[:rank]), linalg.NewMatrix[T](rank, rank), make([]T, rank)
	for k := range rank {
		for j := k; j < rank; j++ {
			square.Set(k, j, p.u.At(k, p.order[j]))
		}
	}
	for row := range part.w {
		if part.w[row] != nil || e.Halted() {
			continue
		}
		for k := range weights {
			weights[k] = p.u.At(k, row)
		}
		e.SolveTriangularVec(square, linalg.Upper, weights)
		for k, weight := range weights {
			if exact := exactly(e, weight); exact != nil {
				part.w[row] = append(part.w[row], term{k, Simplest(exact, tolerance)})
			}
		}
		part.w[row] = collected(part.w[row])
	}
	return part
}

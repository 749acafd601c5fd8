package verify

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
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

// isKept tells for each row of the part whether it is one of Z.
func (p facePart) isKept() []bool {
	isKept := make([]bool, p.N)
	for _, row := range p.kept {
		isKept[row] = true
	}
	return isKept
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

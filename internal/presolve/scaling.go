package presolve

import (
	"iter"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// equilibrationSweeps of Ruiz's method bring the scales within a factor of two or so.
	equilibrationSweeps = 8
	// Data are left alone unless the scales would change their entries by factors that span 2^badSpread.
	// The iteration is invariant to scaling but for its start, which has about that much to spare.
	badSpread = 24
)

// scaling replaces F_i with s_i·D·F_i·D, for a diagonal D. The factors are powers of two, so nothing is rounded.
type scaling[T any] struct {
	// variables has log2 s_i, and rows has log2 D_jj for all the blocks in turn.
	variables, rows []int
	// first has where each block begins in rows.
	first []int32
}

func (r *Reduction[T]) equilibrate() {
	e, p := r.e, r.Reduced
	s := newScaling(p)
	low, high := math.Inf(1), 0.0
	for _, f := range p.F[1:] {
		for k := range f {
			size := math.Abs(e.Float(f[k].Value))
			low, high = min(low, size), max(high, size)
		}
	}
	if high < math.Ldexp(low, badSpread-1) {
		return
	}
	exponents := memory.Make[int16](p.Nonzeros())[:0]
	for _, f := range p.F[1:] {
		for k := range f {
			_, exponent := math.Frexp(e.Float(f[k].Value))
			exponents = append(exponents, int16(exponent))
		}
	}
	for range equilibrationSweeps {
		e.Poll()
		if !s.sweep(p, exponents) {
			break
		}
	}
	spread := max(slices.Max(s.variables)-slices.Min(s.variables), 2*(slices.Max(s.rows)-slices.Min(s.rows)))
	if spread >= badSpread {
		r.scale(s, Note{Equilibrated, math.Ldexp(1, spread)})
	}
}

// ScaleRows replaces each F_i with D·F_i·D, where D has the given powers of two on its diagonal.
// A curved cone's rows all take that of the first.
func (r *Reduction[T]) ScaleRows(exponents []int) {
	s := newScaling(r.Reduced)
	copy(s.rows, exponents)
	for cone := range s.cones(r.Reduced.Blocks, s.rows) {
		fill(cone, cone[0])
	}
	r.scale(s, Note{Code: Balanced})
}

func newScaling[T any](p *sdlcp.ConicOf[T]) *scaling[T] {
	return &scaling[T]{memory.Make[int](p.M()), memory.Make[int](p.N()), firstRows(p.Blocks)}
}

func (r *Reduction[T]) scale(s *scaling[T], note Note) {
	e, p := r.e, r.Reduced
	scaled := &sdlcp.ConicOf[T]{Blocks: p.Blocks, Cost: memory.Make[T](p.M()), F: make([]sdlcp.SparseOf[T], len(p.F)), Offset: p.Offset}
	for i, f := range p.F {
		exponent := 0
		if i > 0 {
			exponent = s.variables[i-1]
			scaled.Cost[i-1] = e.Mul(p.Cost[i-1], e.From(math.Ldexp(1, exponent)))
		}
		scaled.F[i] = memory.Make[sdlcp.EntryOf[T]](len(f))
		for k, entry := range f {
			entry.Value = e.Mul(entry.Value, e.From(math.Ldexp(1, exponent+s.exponent(entry.Block, entry.Row, entry.Col))))
			scaled.F[i][k] = entry
		}
	}
	r.record(s, scaled, note)
}

func (s *scaling[T]) exponent(block, row, col int32) int {
	return s.rows[s.first[block]+row] + s.rows[s.first[block]+col]
}

// cones yields each curved cone's part of a slice that has an element for every row.
func (s *scaling[T]) cones(blocks []sdlcp.Block, all []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for b, block := range blocks {
			if block.Cone.IsCurved() && !yield(all[s.first[b]:s.first[b+1]]) {
				return
			}
		}
	}
}

// sweep moves the largest entry of each F_i, and then of each row, part of the way to 1. It reports whether a row moved.
func (s *scaling[T]) sweep(p *sdlcp.ConicOf[T], exponents []int16) (moved bool) {
	largest := slices.Repeat([]int{math.MinInt}, len(s.rows))
	for i, f := range p.F[1:] {
		top := math.MinInt
		for k, entry := range f {
			top = max(top, int(exponents[k])+s.exponent(entry.Block, entry.Row, entry.Col))
		}
		if len(f) > 0 {
			s.variables[i] = 1 - top
		}
		for k, entry := range f {
			size := int(exponents[k]) - top + s.exponent(entry.Block, entry.Row, entry.Col)
			for _, row := range [...]int32{s.first[entry.Block] + entry.Row, s.first[entry.Block] + entry.Col} {
				largest[row] = max(largest[row], size)
			}
		}
		exponents = exponents[len(f):]
	}
	for cone := range s.cones(p.Blocks, largest) {
		fill(cone, slices.Max(cone))
	}
	for row, size := range largest {
		if size != math.MinInt && size/2 != 0 {
			s.rows[row] -= size / 2
			moved = true
		}
	}
	return moved
}

package presolve

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// basisOf returns the rows of V that a component has, without the columns in
// which they have no entries, and the numbers of the columns that are left.
func (r *restriction[T]) basisOf(e *linalg.Engine[T], c *sdlcp.Component) (v linalg.Sparse[T], cols []int32) {
	v.Start = []int32{0}
	number := map[int32]int32{}
	for _, row := range c.Rows {
		index, value := []int32{row}, []T{e.One}
		if r.bases[c.Block].Start != nil {
			index, value = r.bases[c.Block].Row(int(row))
		}
		for t, col := range index {
			if _, known := number[col]; !known {
				number[col] = int32(len(cols))
				cols = append(cols, col)
			}
			v.Append(number[col], value[t])
		}
		v.EndRow()
	}
	return v, cols
}

// placeOf returns where a row of the layout's vector lies in the reduced layout, or −1 if it is gone. V does not mix it with others.
func (r *restriction[T]) placeOf(lone sdlcp.LoneRow, reduced *sdlcp.Layout) int {
	row := lone.Row
	if v := &r.bases[lone.Block]; v.Start != nil {
		row = selected(v, row)
	}
	if row < 0 {
		return -1
	}
	return reduced.Offset(r.blocks[lone.Block], row, row)
}

func (r *restriction[T]) lift(s *stage[T], from sdlcp.Point[T], how lifting[T]) {
	for k, i := range r.kept {
		s.point.Variables[i] = from.Variables[k]
	}
	for lone := range vectorRows(s.layout) {
		if at := r.placeOf(lone, from.Layout); at >= 0 {
			s.point.Y[lone.At] = from.Y[at]
		}
	}
	for i := range s.layout.Components {
		c := &s.layout.Components[i]
		if v, cols := r.basisOf(s.e, c); len(cols) > 0 {
			reduced := linalg.Shape(s.point.X, len(cols), len(cols))
			copyOut(reduced, from.Layout, from.Y, r.blocks[c.Block], cols)
			s.sandwich(sdlcp.MatrixOf(c, s.point.Y), v, reduced)
		}
	}
	s.formX(how.constant)
}

// push has X̂ = Vᵀ·X·V, and Ŷ = G⁻¹·Vᵀ·Y·V·G⁻¹ for G = Vᵀ·V.
func (r *restriction[T]) push(s *stage[T], to, from sdlcp.Point[T]) {
	e := s.e
	for k, i := range r.kept {
		to.Variables[k] = from.Variables[i]
	}
	for lone := range vectorRows(s.layout) {
		if at := r.placeOf(lone, to.Layout); at >= 0 {
			to.X[at], to.Y[at] = from.X[lone.At], from.Y[lone.At]
		}
	}
	for i := range s.layout.Components {
		c := &s.layout.Components[i]
		v, cols := r.basisOf(e, c)
		if len(cols) == 0 {
			continue
		}
		n, vT := len(cols), v.Transposed(len(cols))
		part, gram, identity := linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](n, n), linalg.NewMatrix[T](c.N, c.N)
		s.sandwich(part, vT, sdlcp.MatrixOf(c, from.X))
		copyIn(to.Layout, to.X, r.blocks[c.Block], cols, part)

		for i := range c.N {
			identity.Set(i, i, e.One)
		}
		s.sandwich(gram, vT, identity)
		s.sandwich(part, vT, sdlcp.MatrixOf(c, from.Y))
		if e.Cholesky(gram) {
			for range 2 {
				e.SolveTriangular(gram, linalg.UpperTransposed, part)
				e.SolveTriangular(gram, linalg.Upper, part)
				e.TransposeSquare(part)
			}
		}
		e.Mirror(part)
		copyIn(to.Layout, to.Y, r.blocks[c.Block], cols, part)
	}
}

// sandwich sets dst to v·a·vᵀ. It overwrites the stage's work, and its X, where a may lie.
func (s *stage[T]) sandwich(dst linalg.Matrix[T], v linalg.Sparse[T], a linalg.Matrix[T]) {
	half, transposed := linalg.Shape(s.work, dst.Rows, a.Rows), linalg.Shape(s.point.X, a.Rows, dst.Rows)
	s.e.MultiplySparse(half, 0, 1, v, a)
	s.e.Transpose(transposed, 0, 1, half)
	s.e.MultiplySparse(dst, 0, 1, v, transposed)
	s.e.Mirror(dst)
}

// copyOut sets dst to some rows and columns of a block of a matrix.
func copyOut[T any](dst linalg.Matrix[T], l *sdlcp.Layout, all []T, block int32, rows []int32) {
	places := make([]sdlcp.Place, len(rows))
	for i, row := range rows {
		places[i] = l.Place(block, row)
	}
	for i, place := range places {
		out := dst.Row(i)
		clear(out)
		if place.Component == sdlcp.InDiagonal {
			out[i] = all[place.Index]
			continue
		}
		source := sdlcp.MatrixOf(&l.Components[place.Component], all).Row(int(place.Index))
		for j, other := range places {
			if other.Component == place.Component {
				out[j] = source[other.Index]
			}
		}
	}
}

// copyIn does the reverse, as far as the layout has room.
func copyIn[T any](l *sdlcp.Layout, all []T, block int32, rows []int32, src linalg.Matrix[T]) {
	for i, row := range rows {
		for j, col := range rows {
			if at := l.Offset(block, row, col); at >= 0 {
				all[at] = src.At(i, j)
			}
		}
	}
}

// copyBlocks copies a matrix to another layout of the same blocks.
func copyBlocks[T any](to *sdlcp.Layout, dst []T, from *sdlcp.Layout, src []T) {
	for lone := range vectorRows(to) {
		dst[lone.At] = src[from.Offset(lone.Block, lone.Row, lone.Row)]
	}
	for i := range to.Components {
		c := &to.Components[i]
		copyOut(sdlcp.MatrixOf(c, dst), from, src, c.Block, c.Rows)
	}
}

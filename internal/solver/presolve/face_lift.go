package presolve

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// freePrecision is the factor within which the least sufficient size of the free variables is found.
const freePrecision = 3

func (f *face[T]) lift(e *linalg.Engine[T], s *stage[T], from sdlcp.Point[T], slack T) {
	p := s.point
	for k, i := range f.kept {
		p.Variables[i] = from.Variables[k]
	}
	for b, block := range s.problem.Blocks {
		for row := range int32(block.Size) {
			if where := p.Place(int32(b), row); where.Component == sdlcp.InDiagonal {
				f.liftY(e, s, from, int32(b), []int32{row}, linalg.Shape(p.Y[where.Index:], 1, 1))
			}
		}
	}
	for i := range p.Components {
		c := &p.Components[i]
		f.liftY(e, s, from, c.Block, c.Rows, sdlcp.MatrixOf(c, p.Y))
	}
	s.formX(e)
	f.raiseFree(e, s, slack)
}

// liftY sets y to some rows and columns of a block of V·Ŷ·Vᵀ. It overwrites the stage's X and work.
func (f *face[T]) liftY(e *linalg.Engine[T], s *stage[T], from sdlcp.Point[T], block int32, rows []int32, y linalg.Matrix[T]) {
	basis := f.bases[block]
	if basis.Start == nil {
		copyRows(y, from, f.blocks[block], rows)
		return
	}
	// v is those rows of V, without the columns in which they have no entries.
	var cols []int32
	v, number := linalg.Sparse[T]{Start: []int32{0}}, map[int32]int32{}
	for _, row := range rows {
		index, value := basis.Row(int(row))
		for t, col := range index {
			if _, known := number[col]; !known {
				number[col], cols = int32(len(cols)), append(cols, col)
			}
			v.Append(number[col], value[t])
		}
		v.EndRow()
	}
	n, r := len(rows), len(cols)
	if r == 0 {
		return
	}
	reduced, half := linalg.Shape(s.point.X, r, r), linalg.Shape(s.work, n, r)
	copyRows(reduced, from, f.blocks[block], cols)
	e.MultiplySparse(half, 0, 1, v, reduced)
	transposed := linalg.Shape(s.point.X, r, n)
	e.Transpose(transposed, 0, 1, half)
	e.MultiplySparse(y, 0, 1, v, transposed)
	e.Mirror(y)
}

// copyRows sets dst to some rows and columns of a block of a point's Y.
func copyRows[T any](dst linalg.Matrix[T], from sdlcp.Point[T], block int32, rows []int32) {
	places := make([]sdlcp.Place, len(rows))
	for i, row := range rows {
		places[i] = from.Place(block, row)
	}
	for i, place := range places {
		out := dst.Row(i)
		if clear(out); place.Component == sdlcp.InDiagonal {
			out[i] = from.Y[place.Index]
			continue
		}
		source := sdlcp.MatrixOf(&from.Components[place.Component], from.Y).Row(int(place.Index))
		for j, other := range places {
			if other.Component == place.Component {
				out[j] = source[other.Index]
			}
		}
	}
}

// raiseFree makes the free variables about as small as leaves X + slack·I
// positive definite. Where the optimum is not attained they grow as the slack
// shrinks, and their rounding errors with them.
func (f *face[T]) raiseFree(e *linalg.Engine[T], s *stage[T], slack T) {
	p := s.point
	if f.direction == nil {
		f.direction, f.trial = memory.Make[T](p.Size), memory.Make[T](p.Size)
		for _, v := range f.free {
			s.problem.F[v.index+1].AddTo(e, p.Layout, f.direction, v.unit)
		}
		sdlcp.Mirror(e, p.Layout, f.direction)
	}
	suffices := func(logSize float64) bool {
		e.Copy(f.trial, p.X)
		e.Axpy(f.trial, e.Exp(logSize), f.direction)
		return sdlcp.IsDefinite(e, p.Layout, f.trial, s.work, slack)
	}
	// Beyond high, rounding in X exceeds the slack.
	high := e.Log(e.Div(slack, e.Epsilon())) - 0.5*math.Log(float64(s.problem.N()))
	low := min(high-1, e.Log(slack))
	for high-low > math.Log(freePrecision) {
		if middle := (low + high) / 2; suffices(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	for _, v := range f.free {
		p.Variables[v.index] = e.Mul(e.Exp(high), v.unit)
	}
	e.Axpy(p.X, e.Exp(high), f.direction)
}

package presolve

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func (s *scaling[T]) lift(st *stage[T], from sdlcp.Point[T], _ lifting[T]) {
	s.carry(st, st.point, from, 1)
}

func (s *scaling[T]) push(st *stage[T], to, from sdlcp.Point[T]) { s.carry(st, to, from, -1) }

// carry has x = s·x̂, Y = D·Ŷ·D and X = D⁻¹·X̂·D⁻¹, or the inverse for sign −1. The layouts are the same.
func (s *scaling[T]) carry(st *stage[T], to, from sdlcp.Point[T], sign int) {
	e := st.e
	for i, x := range from.Variables {
		to.Variables[i] = e.Mul(x, e.From(math.Ldexp(1, sign*s.variables[i])))
	}
	for row := range vectorRows(to.Layout) {
		exponent := sign * s.exponent(row.Block, row.Row, row.Row)
		to.Y[row.At] = e.Mul(from.Y[row.At], e.From(math.Ldexp(1, exponent)))
		to.X[row.At] = e.Mul(from.X[row.At], e.From(math.Ldexp(1, -exponent)))
	}
	for k := range to.Components {
		c := &to.Components[k]
		for _, side := range [...]struct {
			dst, src []T
			sign     int
		}{{to.Y, from.Y, sign}, {to.X, from.X, -sign}} {
			dst, src, factors := sdlcp.MatrixOf(c, side.dst), sdlcp.MatrixOf(c, side.src), st.work[:c.N]
			for i, row := range c.Rows {
				factors[i] = e.From(math.Ldexp(1, side.sign*s.rows[s.first[c.Block]+row]))
			}
			for i, factor := range factors {
				e.MulEach(dst.Row(i), src.Row(i), factors)
				e.Scale(dst.Row(i), factor, dst.Row(i))
			}
		}
	}
}

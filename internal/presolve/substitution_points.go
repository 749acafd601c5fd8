package presolve

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"

func (s *substitution[T]) lift(st *stage[T], from sdlcp.Point[T], how lifting[T]) {
	e, p, m := s.e, st.point, st.problem.M()
	x := append(make([]T, m), e.Neg(how.constant))
	for k, i := range s.kept {
		x[i] = from.Variables[k]
	}
	for k := len(s.rows) - 1; k >= 0; k-- {
		var sum T
		for _, t := range s.rows[k].others {
			sum = e.Sub(sum, e.Mul(t.value, x[t.key]))
		}
		x[s.rows[k].pivot.key] = e.Div(sum, s.rows[k].pivot.value)
	}
	copy(p.Variables, x)
	st.formX(how.constant)
	copyBlocks(p.Layout, p.Y, from.Layout, from.Y)
	s.liftMultipliers(st, how)
}

// liftMultipliers gives each pair the part of Y that the pivots' equations F_i•Y = c_i still lack.
func (s *substitution[T]) liftMultipliers(st *stage[T], how lifting[T]) {
	e, p, weights := s.e, st.point, make([]T, len(s.rows))
	for k, row := range s.rows {
		inner, _ := st.problem.F[row.pivot.key+1].Inner(e, p.Layout, p.Y)
		weights[k] = e.Sub(e.Mul(how.constant, st.problem.Cost[row.pivot.key]), inner)
	}
	for k, row := range s.rows {
		weights[k] = e.Div(weights[k], row.pivot.value)
		for _, t := range row.others {
			if later := s.pivotRow[t.key] - 1; later >= 0 {
				weights[later] = e.Sub(weights[later], e.Mul(weights[k], t.value))
			}
		}
	}
	s.inSources(weights)
	for k, row := range s.rows {
		s.equalities.pairs[row.source].addMultiplier(e, p, weights[k])
	}
}

func (s *substitution[T]) push(st *stage[T], to, from sdlcp.Point[T]) {
	s.equalities.handOver(st.e, from)
	for k, i := range s.kept {
		to.Variables[k] = from.Variables[i]
	}
	copyBlocks(to.Layout, to.X, from.Layout, from.X)
	copyBlocks(to.Layout, to.Y, from.Layout, from.Y)
}

package premise

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// allowance is by how much, relative to the data, a subspace may miss being monotone: data are often rounded.
const allowance = 1e-8

// leastPivot is the least normal float64. It lets a row of zeros, which is monotone, through the factorisation.
const leastPivot = 0x1p-1022

func (c *checker) check(g group) error {
	p := c.problem
	switch {
	case c.isExplicit(g, p.Q):
		return c.checkExplicit(g, p.P, p.Q, false)
	case c.isExplicit(g, p.P):
		return c.checkExplicit(g, p.Q, p.P, true)
	default:
		return c.checkImplicit(g)
	}
}

// isExplicit reports whether each equation has one entry of its own on the given side, and there are no free variables.
func (c *checker) isExplicit(g group, side []sdlcp.Sparse) bool {
	taken := memory.Grow(&c.scratch[0], len(g.equations))
	clear(taken)
	for _, k := range g.equations {
		if len(g.free) > 0 || len(side[k]) != 1 || side[k][0].Value == 0 || taken[c.local[c.number(&side[k][0])]] != 0 {
			return false
		}
		taken[c.local[c.number(&side[k][0])]] = 1
	}
	return true
}

// checkExplicit is for equations that give one side as L times the other. They are monotone when L + Lᵀ is semidefinite.
func (c *checker) checkExplicit(g group, given, solved []sdlcp.Sparse, solvedIsX bool) error {
	e, n := c.e, len(g.entries)
	a, sizes := linalg.GrowMatrix(&c.scratch[0], n, n), memory.Grow(&c.scratch[1], n)
	form := func() {
		a.Clear()
		clear(sizes)
		for _, k := range g.equations {
			own := solved[k][0]
			i := c.local[c.number(&own)]
			row, factor := a.Row(int(i)), -1/(own.Value*weight(own))
			size := 0.0
			for t := range given[k] {
				entry := &given[k][t]
				j, value := c.local[c.number(entry)], factor*entry.Value*weight(*entry)
				row[j] = value
				size += math.Abs(value)
				sizes[j] += math.Abs(value)
			}
			sizes[i] += size
		}
	}
	symmetric := func() {
		form()
		e.Symmetrize(a, 1)
		for i, size := range sizes {
			a.Set(i, i, a.At(i, i)+allowance*size+leastPivot)
		}
	}
	symmetric()
	if e.Cholesky(a) {
		return nil
	}
	symmetric()
	if !e.Eigen(e, a, sizes) || sizes[0] >= 0 {
		return nil
	}
	x, y := append([]float64(nil), a.Row(0)...), make([]float64, n)
	form()
	e.MulVec(y, 0, 1, a, x)
	if solvedIsX {
		x, y = y, x
	}
	return c.notMonotone(g, x, y, nil)
}

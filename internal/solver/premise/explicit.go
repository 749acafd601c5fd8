package premise

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// allowance is by how much, relative to the data, a subspace may miss being monotone: data are often rounded.
const allowance = 1e-8

// leastPivot is the least normal float64. It lets a row of zeros, which is monotone, through the factorisation.
const leastPivot = 0x1p-1022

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

// explicitMap is a group's equations, which give the solved side as L times the other. They are monotone when L + Lᵀ is semidefinite.
type explicitMap struct {
	*checker
	group
	given, solved []sdlcp.Sparse
	solvedIsX     bool
	nonzeros      int
}

func (l explicitMap) order() int { return len(l.entries) }

// visit calls f for each entry of the row of L that equation k gives, and returns that row.
func (l explicitMap) visit(k int32, f func(i, j int32, value float64)) int32 {
	own := l.solved[k][0]
	i, factor := l.local[l.number(&own)], -1/(own.Value*weight(own))
	for t := range l.given[k] {
		entry := &l.given[k][t]
		f(i, l.local[l.number(entry)], factor*entry.Value*weight(*entry))
	}
	return i
}

// refuse returns the error for a direction and its image under L.
func (l explicitMap) refuse(x, image []float64) error {
	if l.solvedIsX {
		x, image = image, x
	}
	return l.notMonotone(l.group, x, image, nil)
}

func (c *checker) checkExplicit(g group, given, solved []sdlcp.Sparse, solvedIsX bool) error {
	l := explicitMap{checker: c, group: g, given: given, solved: solved, solvedIsX: solvedIsX}
	for _, k := range g.equations {
		l.nonzeros += len(given[k])
	}
	if n := float64(l.order()); n > denseOrder && float64(l.nonzeros) < sparseShare*n*n {
		return c.checkSparse(l)
	}
	return c.checkDense(l)
}

// checkDense factors L + Lᵀ, raised by the allowance. If that fails, its least eigenvector shows X•Y < 0.
func (c *checker) checkDense(l explicitMap) error {
	e, n := c.e, l.order()
	if err := c.admit(n * n); err != nil {
		return err
	}
	a, sizes := linalg.GrowMatrix(&c.scratch[0], n, n), memory.Grow(&c.scratch[1], n)
	form := func() {
		a.Clear()
		clear(sizes)
		for _, k := range l.equations {
			l.visit(k, func(i, j int32, value float64) {
				a.Set(int(i), int(j), value)
				sizes[i] += math.Abs(value)
				sizes[j] += math.Abs(value)
			})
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
	values := make([]float64, n)
	if !e.Eigen(e, a, values) || values[0] >= 0 {
		return nil
	}
	x, y := slices.Clone(a.Row(0)), make([]float64, n)
	form()
	e.MulVec(y, 0, 1, a, x)
	return l.refuse(x, y)
}

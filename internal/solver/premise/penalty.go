package premise

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
)

const (
	// penalty outweighs a negative X•Y off the subspace. Its rounding errors in double-double are far below the allowance.
	penalty = 1e18
	// freeMargin keeps those errors from hiding a z that the equations do not see.
	freeMargin = 1e-12
)

// holdsByPenalty reports whether a sparse factorisation proves the premise for implicit equations E·w = 0, where w = (X, Y, z). It does if
//
//	2·X•Y + implicitAllowance/2·(‖X‖² + ‖Y‖²) − freeMargin·‖z‖² + penalty·‖E·w‖²
//
// is positive definite. The subspace is then monotone, so it has no more dimensions than X, and E has full rank.
func (t cayley) holdsByPenalty() bool {
	n, size := int32(len(t.entries)), len(t.equations)
	equations, ok := t.sparseEquations()
	if !ok {
		return false
	}
	cliques := linalg.NewSparse[struct{}](size+int(n), equations.Nonzeros()+2*int(n))
	cliques.Start, cliques.Index = append(cliques.Start[:0], equations.Start...), append(cliques.Index, equations.Index...)
	cliques.Value = cliques.Value[:len(cliques.Index)]
	for j := range n {
		cliques.Append(j, struct{}{})
		cliques.Append(int32(size)+j, struct{}{})
		cliques.EndRow()
	}
	structure := supernodal.Analyze(size+int(n), cliques, t.e.Poll)
	// A number in double-double takes the room of two.
	if float64(structure.Size()) > sparseShare*float64(size)*float64(size) || t.admit(2*structure.Size()) != nil {
		return false
	}

	e := linalg.NewEngine(doubledouble.New(kernel.Default()), t.team)
	f := supernodal.NewFactor(e, structure)
	for j := range int32(size) + n {
		f.Values[f.Locate(j, j)] = e.From(implicitAllowance / 2)
		switch {
		case j < n:
			f.Values[f.Locate(j, int32(size)+j)] = e.One
		case int(j) < size:
			f.Values[f.Locate(j, j)] = e.From(-freeMargin)
		}
	}
	for k := range size {
		t.e.Poll()
		cols, values := equations.Row(k)
		scale := e.From(penalty / t.e.Dot(values, values))
		for a, i := range cols {
			for b, j := range cols[:a+1] {
				at := f.Locate(i, j)
				f.Values[at] = e.Add(f.Values[at], e.Mul(scale, e.Mul(e.From(values[a]), e.From(values[b]))))
			}
		}
	}
	return f.Cholesky(e, nil)
}

// sparseEquations returns the balanced E, with the columns of X, z and Y in that order, unless Eᵀ·E would be dense.
func (t cayley) sparseEquations() (linalg.Sparse[float64], bool) {
	size, p := len(t.equations), t.problem
	entries, pairs := 0, 0.0
	for _, k := range t.equations {
		count := len(p.P[k]) + len(p.Q[k]) + len(p.B[k])
		entries, pairs = entries+count, pairs+float64(count)*float64(count)
	}
	if pairs > float64(size)*float64(size) {
		return linalg.Sparse[float64]{}, false
	}
	equations := linalg.NewSparse[float64](size, entries)
	for _, k := range t.equations {
		t.visit(k, func(j int32, kind unknownKind, value float64) {
			if kind == inY {
				equations.Append(int32(size)+j, value/t.balance[j])
			} else {
				equations.Append(j, value*t.balance[j])
			}
		})
		equations.EndRow()
	}
	return equations, true
}

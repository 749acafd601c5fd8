package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/schur"
)

// These are two estimates of an iteration's cost, in flops of a dense product in float64. They need no Newton system.

// roughIterationFlops takes one pass over an SDP's data. It knows nothing of a sparse X or of rank-one data.
func (r *run[T]) roughIterationFlops() float64 {
	return max(r.form.Describe().FactorFlops, presolve.IterationFlops(r.form.Reduced(), r.model.Layout))
}

// leastIterationFlops plans the assembly of an SDP's Schur matrix. It errs on the low side.
func (r *run[T]) leastIterationFlops() float64 {
	// Where that matrix dominates, the series has at least so many terms.
	const terms = 8
	described := r.form.Describe()
	term := described.SolveFlops
	for i := range r.model.Blocks {
		term += 2 * r.model.Blocks[i].DivideFlops()
	}
	return described.FactorFlops + schur.AssemblyFlops(r.model) + terms*term
}

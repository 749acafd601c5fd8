package solver

import (
	"context"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Inspection is what can be said of a problem without solving it.
type Inspection struct {
	// Presolve has a note for each thing that presolve does.
	Presolve []presolve.Note
	// The sizes after presolve: variables, order, rows that stand alone, connected blocks, and the order of the largest.
	M, N, Diagonal, Blocks, LargestBlock int
	// Cones counts the curved cones, whose rows are in N but not in Diagonal, and LargestCone has the most entries.
	Cones, LargestCone int
	// SparseSchur tells that the Schur matrix is factored as a sparse matrix.
	SparseSchur bool
	// Splits tells that the solve would begin with Split.
	Splits bool
	// Memory estimates the bytes that a solve with the given options needs.
	Memory int64
}

// Inspect runs presolve and sizes up the solve, without allocating for it. It also checks a general SDLCP's premise, if there is room.
func Inspect(problem sdlcp.Problem, options Options) (_ Inspection, err error) {
	defer memory.Catch(&err)
	s, err := newSession(context.Background(), problem, options, nil)
	if err != nil {
		return Inspection{}, err
	}
	defer s.team.Close()
	first := s.planTier(precision.Float64)
	inspection, size := first.inspect(), first.footprint()
	inspection.Memory = size.bytes(precision.Float64)
	if s.budget.Admit(inspection.Memory) == nil {
		err = s.checkPremise()
	}
	if s.options.wantsDigits() {
		// The last tier may need twice the tolerance's digits.
		inspection.Memory += size.bytes(2 * precision.Of(s.options.Tolerance))
	}
	return inspection, err
}

func (r *run[T]) inspect() Inspection {
	m, described := r.model, r.form.Describe()
	in := Inspection{
		Presolve: described.Notes, M: m.M, N: m.Diagonal - m.Zero, Diagonal: m.Scalar,
		Blocks: len(m.Blocks), Cones: m.Cones.Count(), SparseSchur: described.Sparse,
	}
	for i := range in.Cones {
		in.LargestCone = max(in.LargestCone, int(m.Cones[i+1]-m.Cones[i]))
	}
	for i := range m.Blocks {
		in.N += m.Blocks[i].N
		in.LargestBlock = max(in.LargestBlock, m.Blocks[i].N)
	}
	return in
}

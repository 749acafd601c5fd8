package solver

import "github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError struct {
	// Cause is a sentence without its full stop.
	Cause string
	// Direction, for a subspace that is not monotone, solves the equations with r = 0 and has X•Y < 0.
	Direction *sdlcp.Solution
}

func (e *PremiseError) Error() string { return e.Cause }

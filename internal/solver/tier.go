package solver

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/frozen"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// tier is a run in one precision, whatever its number type.
type tier interface {
	bits() precision.Bits
	shape() shape
	// inspect describes the model, and footprint what solving it takes. They allocate nothing large.
	inspect() Inspection
	footprint() footprint
	// proveSuspect returns the certificate, if any, in a contradiction that presolve found, and firstOrigin the start.
	// They need no Newton system, and so no room for one.
	proveSuspect() *verify.Ray
	firstOrigin() path.Origin

	// follow starts, from a lower tier's snapshot if there is one, and iterates until a decision ends the tier.
	follow(from *snapshot) decision
	// The next three are for a tier that has followed. standby is the one that splitting hands over to, which has not begun.
	standby() tier
	snapshot() *snapshot
	// freeze factors the AHO system at the iterate, or returns nil.
	freeze() frozen.Factors
	// refine takes the place of follow. It reports whether a lower tier's factors led from its snapshot to a solution.
	refine(from *snapshot, factors frozen.Factors) bool

	// salvage is for a tier that was cut short. It saves the state if that is wanted, frees all but the best point, and reports whether there is one.
	salvage(status Status) bool
	// result returns the best point, with the given status unless it is optimal.
	result(status Status) Result
}

// snapshot is an iterate of a model, in any precision.
type snapshot struct {
	point    sdlcp.Solution
	position path.Position
	shape    shape
}

// shape tells whether presolve in another precision has come to the same model.
type shape struct {
	notes      []presolve.Note
	m, n, size int
}

func (s shape) equals(other shape) bool {
	return s.m == other.m && s.n == other.n && s.size == other.size && slices.Equal(s.notes, other.notes)
}

// planTier lays the problem out in a precision.
func (s *session) planTier(bits precision.Bits) tier {
	s.budget.Require(leastFootprint(s.problem).bytes(bits))
	return precision.Generic[tier]{
		Float64: planner[float64](s), DoubleDouble: planner[doubledouble.Float](s), Big: planner[bigfloat.Float](s),
	}.Call(bits)
}

func planner[T any](s *session) func(linalg.Arithmetic[T]) tier {
	return func(a linalg.Arithmetic[T]) tier {
		interior := cheaperRun(s, linalg.NewEngine(a, s.team))
		if splitting := chooseSplit(interior); splitting != nil {
			return splitting
		}
		return interior
	}
}

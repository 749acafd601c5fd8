package solver

import (
	"context"
	"errors"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/premise"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// try runs work, and returns the error that cut it short: the end of the context, a lack of memory, or a failed checkpoint.
// Outside it the team does not watch the context, so that the best point can still be measured.
func (s *session) try(work func()) (err error) {
	defer memory.Catch(&err)
	defer s.team.HaltWhenDone(s.ctx)()
	s.team.Poll()
	work()
	return nil
}

// statusAfter returns the status of a run that an error from try cut short.
func statusAfter(err error) Status {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	case errors.Is(err, context.Canceled):
		return Interrupted
	default:
		return Inaccurate
	}
}

// admittedTier lays the problem out in a precision. It fails if the context ends, or if the solve would not fit in memory.
func (s *session) admittedTier(bits precision.Bits) (t tier, err error) {
	err = s.try(func() {
		t = s.planTier(bits)
		s.budget.Require(t.footprint().bytes(bits))
	})
	return t, err
}

// firstTier also does what comes before any iteration. If that settles the rays, the tier need not fit in memory.
func (s *session) firstTier() tier {
	t := s.planTier(s.firstBits())
	if proof := t.proveSuspect(); proof != nil {
		s.rays.note(form.Evidence{Proof: proof}, nil)
	}
	if !s.rays.settled() {
		s.budget.Require(t.footprint().bytes(t.bits()))
	}
	return t
}

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError = premise.Error

// checkPremise returns a *PremiseError if the problem is a general SDLCP that is not maximal monotone.
func (s *session) checkPremise() error {
	general, ok := s.problem.(*sdlcp.General)
	if !ok {
		return nil
	}
	return premise.Check(s.team, general, func(numbers int) error { return s.budget.Admit(int64(numbers) * precision.Float64.Bytes()) })
}

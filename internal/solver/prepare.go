package solver

import (
	"context"
	"errors"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/premise"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// errStopped says that the context ended a preparation.
var errStopped = errors.New("stopped")

// prepare runs work that has nothing to show if it is cut short: by the context, or for want of memory.
func (s *session) prepare(ctx context.Context, work func() error) (err error) {
	defer memory.Catch(&err)
	defer s.team.AbandonWhenDone(ctx)()
	defer func() {
		// Engine.Poll panics once the work is abandoned, and so may code that meets the results of skipped tasks.
		if s.team.Halted() {
			_, err = recover(), errStopped
		}
	}()
	return work()
}

// preparedTier lays the problem out in a precision.
func (s *session) preparedTier(ctx context.Context, bits precision.Bits) (t tier, err error) {
	if err := s.options.MemoryLimit.admit(leastFootprint(s.problem).bytes(bits)); err != nil {
		return nil, err
	}
	err = s.prepare(ctx, func() error {
		t = s.planTier(bits)
		return nil
	})
	return t, err
}

// admittedTier also checks that the solve would fit in memory.
func (s *session) admittedTier(ctx context.Context, bits precision.Bits) (tier, error) {
	t, err := s.preparedTier(ctx, bits)
	if err != nil {
		return nil, err
	}
	return t, s.admit(t)
}

// admit returns a *MemoryError if a tier would not fit in memory.
func (s *session) admit(t tier) error {
	return s.options.MemoryLimit.admit(t.footprint().bytes(t.bits()))
}

// firstTier also does what comes before any iteration. If that settles the rays, the tier need not fit in memory.
func (s *session) firstTier(ctx context.Context) (tier, error) {
	t, err := s.preparedTier(ctx, s.firstBits(ctx))
	if err != nil {
		return nil, err
	}
	var proof *verify.Ray
	err = s.prepare(ctx, func() error {
		proof = t.proveSuspect()
		return nil
	})
	if err != nil {
		return nil, err
	}
	if proof != nil {
		s.rays.note(form.Evidence{Proof: proof}, nil)
	}
	if s.rays.settled() {
		return t, nil
	}
	if err := s.admit(t); err != nil {
		return nil, err
	}
	return t, s.checkPremise(ctx)
}

// PremiseError refuses a general SDLCP whose equations do not describe a maximal monotone subspace.
type PremiseError = premise.Error

// checkPremise returns a *PremiseError if the problem is a general SDLCP that is not maximal monotone.
func (s *session) checkPremise(ctx context.Context) error {
	general, ok := s.problem.(*sdlcp.General)
	if !ok {
		return nil
	}
	return s.prepare(ctx, func() error {
		return premise.Check(s.team, general, func(numbers int) error {
			return s.options.MemoryLimit.admit(int64(numbers) * precision.Float64.Bytes())
		})
	})
}

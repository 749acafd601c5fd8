// Package solver follows the central path of an SDLCP with higher-order steps.
package solver

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/parallel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// Solve solves the problem. Cancelling ctx ends the run with Interrupted; observer may be nil.
// With an error, no run began, unless the error is the checkpoint's.
func Solve(ctx context.Context, problem sdlcp.Problem, options Options, observer Observer) (Result, error) {
	s, err := newSession(problem, options, observer)
	if err != nil {
		return Result{}, err
	}
	defer s.team.Close()
	if s.options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.options.TimeLimit)
		defer cancel()
	}
	first, err := s.newTier(float64Bits)
	if err != nil {
		return Result{}, err
	}
	if err := s.checkPremise(ctx); err != nil {
		return Result{}, err
	}
	result := s.climb(ctx, first)
	result.Iterations, result.Factorizations, result.Elapsed = s.iterations, s.factorizations, time.Since(s.began)
	return result, s.checkpointErr
}

// session is the part of a solve that outlasts a change of precision.
type session struct {
	problem  sdlcp.Problem
	options  Options
	observer Observer
	team     *parallel.Team

	began, checkpointed                  time.Time
	checkpointErr                        error
	iterations, factorizations, restarts int
	// passes counts the iterations on frozen factors, which are too cheap to be limited.
	passes   int
	position position
	balance  balance
	history  history
}

func newSession(problem sdlcp.Problem, options Options, observer Observer) (*session, error) {
	now := time.Now()
	options, err := options.completed(problem)
	if err != nil {
		return nil, err
	}
	return &session{problem: problem, options: options, observer: observer, team: parallel.NewTeam(options.Threads), began: now, checkpointed: now}, nil
}

// climb follows the path, in a higher precision each time that one gives out, and returns the best result.
func (s *session) climb(ctx context.Context, current tier) Result {
	status := s.follow(ctx, current, current.begin)
	var best Result
	for {
		from := current.snapshot(status)
		result := current.result(status)
		// Short of a tolerance that it was never meant to reach, a precision gains by getting anywhere.
		gained := best.Status == "" || result.LogError() < best.LogError()-math.Ln2 || status == statusOutgrown
		if best.Status == "" || !result.Status.fallsShort() || !(result.LogError() > best.LogError()) {
			best = result
		}
		if !result.Status.fallsShort() {
			return s.explained(best, nil)
		}
		if status == statusRebalanced {
			current = s.planTier(current.bits())
			status = s.follow(ctx, current, current.begin)
			continue
		}
		if best.Status = status; status != statusOutgrown && status != statusSpoiled {
			return s.explained(best, nil)
		}
		best.Status = Inaccurate
		if refined, ok := s.refine(ctx, current, from); ok {
			return s.explained(refined, nil)
		}
		next, whyNot := s.nextTier(current, gained)
		if ctx.Err() != nil {
			best.Status = stoppedBy(ctx)
		}
		if next == nil || ctx.Err() != nil {
			return s.explained(best, whyNot)
		}
		current = next
		status = s.follow(ctx, current, func() { current.resume(from) })
	}
}

// follow starts a tier and follows its path.
func (s *session) follow(ctx context.Context, t tier, start func()) Status {
	return s.halting(ctx, func() Status { start(); return t.follow(ctx) })
}

// halting runs work so that it ends soon once ctx is done.
func (s *session) halting(ctx context.Context, work func() Status) Status {
	defer s.team.HaltWhenDone(ctx)()
	return work()
}

// stoppedBy names the reason why ctx is done.
func stoppedBy(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Interrupted
}

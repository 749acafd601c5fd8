package solver

import (
	"context"
	"errors"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// fallbacks are the ways to presolve that are tried in turn, each only if it makes another model, when the first
// ends inaccurate. The last is none, so presolve never costs a verdict that the problem as written would give.
var fallbacks = [...]form.Presolve{{Faces: presolve.NoFaces}, {Faces: presolve.AllFaces}, {Off: true}}

// attempt is the state of a solve under one way to presolve.
type attempt struct {
	presolve form.Presolve
	balance  method.Balance
	restarts int
	history  history
}

// search returns the best result of the attempts, with its hints. It has no status if memory ran out before there was a point.
func (s *session) search(ctx context.Context, first tier) Result {
	var ways []form.Presolve
	tried, provisional := []shape{first.shape()}, s.automatic && s.options.Method == AHO && s.isSDP()
	if provisional {
		// The fast method gets its own start, should it fail from AHO's iterate or never be given one.
		tried, ways = nil, append(ways, s.attempt.presolve)
	}
	if !s.options.NoPresolve {
		ways = append(ways, fallbacks[:]...)
	}
	best := s.climb(ctx, first)
	if best.Status == "" {
		return best
	}
	winner := s.attempt
	for _, way := range ways[min(s.waysTried, len(ways)):] {
		if best.Status != Inaccurate || s.rays.settled() || s.rays.contested != nil || s.journal.isFull() {
			break
		}
		s.attempt, s.waysTried = attempt{presolve: way}, s.waysTried+1
		s.journal.handedOver = s.journal.handedOver || provisional
		next, err := s.admittedTier(ctx, precision.Float64)
		if errors.Is(err, errStopped) {
			best.Status = stoppedBy(ctx)
		}
		if err != nil || slices.ContainsFunc(tried, next.shape().equals) {
			continue
		}
		tried = append(tried, next.shape())
		s.journal.restarts++
		latest := s.climb(ctx, next)
		if latest.Status == "" {
			continue
		}
		if latest.Status == IterationLimit {
			// The first attempt did not fail for want of iterations.
			latest.Status = Inaccurate
		}
		if improves(latest, best) {
			winner = s.attempt
		}
		best = better(best, latest)
	}
	if best.Status == Inaccurate && !best.IsNear() {
		s.seekInfeasibility(ctx)
	}
	best = s.rays.conclude(s.sensible(best))
	if best.IsNear() && winner.history.interior == path.Missed {
		best = s.withDoubt(ctx, best, &winner)
	}
	best.Hints = winner.history.hints(best, s.options.Tolerance.Log(), !s.isSDP())
	return best
}

// sensible replaces the point of a run that failed with zero, if even that has smaller errors.
func (s *session) sensible(result Result) Result {
	if result.Status != Inaccurate || result.LogError() <= 0 {
		return result
	}
	origin := s.zeroPoint(Inaccurate)
	origin.Digits = result.Digits
	return better(result, origin)
}

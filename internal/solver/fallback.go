package solver

import (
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

// search returns the best result of the attempts, with its hints. If the first is cut short before it has a point, it returns the cause.
func (s *session) search(first tier) (Result, error) {
	var ways []form.Presolve
	tried, provisional := []shape{first.shape()}, s.automatic && s.options.Method == AHO && s.isSDP()
	if provisional {
		// The fast method gets its own start, should it fail from AHO's iterate or never be given one.
		tried, ways = nil, append(ways, s.attempt.presolve)
	}
	if !s.options.NoPresolve {
		ways = append(ways, fallbacks[:]...)
	}
	best, err := s.climb(first)
	if best.Status == "" {
		return best, err
	}
	winner := s.attempt
	for _, way := range ways[min(s.waysTried, len(ways)):] {
		if best.Status != Inaccurate || s.rays.settled() || s.rays.contested != nil || s.journal.isFull() {
			break
		}
		s.attempt, s.waysTried = attempt{presolve: way}, s.waysTried+1
		s.journal.handedOver = s.journal.handedOver || provisional
		next, err := s.admittedTier(precision.Float64)
		best.Status = statusAfter(err)
		if err != nil || slices.ContainsFunc(tried, next.shape().equals) {
			continue
		}
		tried = append(tried, next.shape())
		s.journal.restarts++
		latest, err := s.climb(next)
		if latest.Status == "" {
			best.Status = statusAfter(err)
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
		s.seekInfeasibility()
	}
	best = s.rays.conclude(s.sensible(best))
	if best.IsNear() && winner.history.interior == path.Missed {
		best = s.withDoubt(best, &winner)
	}
	best.Hints = winner.history.hints(best, s.options.Tolerance.Log(), !s.isSDP())
	return best, nil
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

package solver

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
)

// climb follows the path, in a higher precision each time that one gives out, and returns the best result.
func (s *session) climb(ctx context.Context, current tier) (best Result) {
	var from *snapshot
	for {
		ended := s.follow(ctx, current, from)
		result := current.result(ended.status)
		// Short of a tolerance that it was never meant to reach, a precision gains by getting anywhere.
		gained := best.Status == "" || result.LogError() < best.LogError()-math.Ln2 || ended.action == riseOutgrown
		best = better(best, result)
		if !best.Status.fallsShort() || ended.action == stop {
			return best
		}
		if ended.action == restartBalanced {
			current, from = s.planTier(current.bits()), nil
			continue
		}
		earlier := from
		from = current.snapshot()
		if ended.action == handOver {
			s.journal.handedOver = true
			current = s.planTier(current.bits())
			continue
		}
		// On the way to a far solution, τ falls long before the errors do.
		gained = gained || earlier != nil && from.position.LogTau < earlier.position.LogTau-math.Ln2
		if refined, ok := s.refine(ctx, current, from); ok {
			return refined
		}
		if status := stoppedBy(ctx); status != "" {
			best.Status = status
			return best
		}
		current, s.attempt.history.noRise = s.nextTier(current, gained)
		if current == nil {
			return best
		}
	}
}

// better returns the latest result, but with the earlier one's point if neither is an answer and that has the smaller errors.
func better(earlier, latest Result) Result {
	if improves(latest, earlier) {
		return latest
	}
	earlier.Status = latest.Status
	return earlier
}

func improves(latest, earlier Result) bool {
	return earlier.Status == "" || !latest.Status.fallsShort() || latest.LogError() <= earlier.LogError() || math.IsNaN(earlier.LogError())
}

// follow runs a tier so that it ends soon once ctx is done.
func (s *session) follow(ctx context.Context, t tier, from *snapshot) decision {
	defer s.team.HaltWhenDone(ctx)()
	return t.follow(ctx, from)
}

// refine tries the short cut from a tier that stopped short of many digits.
func (s *session) refine(ctx context.Context, low tier, from *snapshot) (Result, bool) {
	bits := precision.Of(s.options.Tolerance) + precision.Guard
	if !s.running().traits().Freezes || !s.options.wantsDigits() || bits <= low.bits() || s.ceiling != 0 || ctx.Err() != nil {
		return Result{}, false
	}
	high, refusal := s.admittedTier(bits)
	if refusal != nil {
		return Result{}, false
	}
	defer s.team.HaltWhenDone(ctx)()
	factors := low.freeze()
	if factors == nil || !high.refine(ctx, from, factors) {
		return Result{}, false
	}
	return high.result(Optimal), true
}

// nextTier returns the tier to go on in, or else the reason why there is none.
func (s *session) nextTier(current tier, gained bool) (tier, []Hint) {
	bits, noRise := rise{
		bits: current.bits(), limit: s.bitsLimit(), fixed: s.options.FixedPrecision, wanted: s.options.wantsDigits(),
		gained: gained, iterationFlops: s.attempt.history.iterationFlops,
	}.next()
	if noRise != "" {
		return nil, []Hint{hint(noRise)}
	}
	next, refusal := s.admittedTier(bits)
	if refusal != nil {
		return nil, []Hint{hint(HintDigitsDoNotFit, float64(refusal.Needed), float64(refusal.Limit))}
	}
	return next, nil
}

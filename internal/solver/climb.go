package solver

import (
	"context"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
)

// climb follows the path, in a higher precision each time that one gives out, and returns the best result.
// If the precision should have risen further, noRise says why it did not.
func (s *session) climb(ctx context.Context, current tier) (best Result, noRise []Hint) {
	var from *snapshot
	for {
		ended := s.follow(ctx, current, from)
		result := current.result(ended.status)
		// Short of a tolerance that it was never meant to reach, a precision gains by getting anywhere.
		gained := best.Status == "" || result.LogError() < best.LogError()-math.Ln2 || ended.action == riseOutgrown
		best = better(best, result)
		if !best.Status.fallsShort() || ended.action == stop {
			return best, nil
		}
		if ended.action == restartBalanced {
			current, from = s.planTier(current.bits()), nil
			continue
		}
		from = current.snapshot()
		if refined, ok := s.refine(ctx, current, from); ok {
			return refined, nil
		}
		if status := stoppedBy(ctx); status != "" {
			best.Status = status
			return best, nil
		}
		current, noRise = s.nextTier(current, gained)
		if current == nil {
			return best, noRise
		}
	}
}

// better returns the latest result, but with the earlier one's point if neither is an answer and that has the smaller errors.
func better(earlier, latest Result) Result {
	if earlier.Status == "" || !latest.Status.fallsShort() || latest.LogError() <= earlier.LogError() {
		return latest
	}
	earlier.Status = latest.Status
	return earlier
}

// follow runs a tier so that it ends soon once ctx is done.
func (s *session) follow(ctx context.Context, t tier, from *snapshot) decision {
	defer s.team.HaltWhenDone(ctx)()
	return t.follow(ctx, from)
}

// refine tries the short cut from a tier that stopped short of many digits.
func (s *session) refine(ctx context.Context, low tier, from *snapshot) (Result, bool) {
	bits := precision.Of(s.options.Tolerance) + precision.Guard
	if !s.options.traits().Freezes || !s.options.wantsDigits() || bits <= low.bits() || ctx.Err() != nil {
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
		bits: current.bits(), limit: s.options.bitsLimit(), fixed: s.options.FixedPrecision, wanted: s.options.wantsDigits(),
		gained: gained, iterationFlops: current.iterationFlops(),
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

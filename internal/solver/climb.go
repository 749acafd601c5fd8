package solver

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// climb follows the path, in a higher precision each time that one gives out, and returns the best result.
// That has no status if memory ran out before there was a point.
func (s *session) climb(ctx context.Context, current tier) (best Result) {
	var shortage error
	defer func() {
		if shortage != nil {
			best = s.salvage(current, best, shortage)
		}
	}()
	defer memory.Catch(&shortage)
	var from *snapshot
	for {
		ended := s.follow(ctx, current, from)
		result := current.result(ended.status)
		// A tier has gained if it halved the errors, or handed over as planned.
		gained := best.Status == "" || result.LogError() < best.LogError()-math.Ln2 || ended.action == riseOutgrown
		best = better(best, result)
		if !best.Status.fallsShort() || ended.action == stop {
			return best
		}
		earlier, bits := from, current.bits()
		switch ended.action {
		case yield:
			current, s.journal.splitting, s.journal.handedOver = current.standby(), false, true
			s.journal.restarts++
			continue
		case restartBalanced:
			from = nil
		case handOver:
			from, s.journal.handedOver = current.snapshot(), true
		default:
			from = current.snapshot()
			if refined, ok := s.refine(ctx, current, from); ok {
				return refined
			}
			// On the way to a far solution, τ falls long before the errors do.
			gained = gained || earlier != nil && from.position.LogTau < earlier.position.LogTau-math.Ln2
			bits, s.attempt.history.noRise = s.nextBits(bits, gained)
		}
		// The tier's memory goes before the next is laid out.
		current = nil
		memory.Reclaim()
		current = s.nextTier(ctx, bits)
		if current == nil {
			best.Status = cmp.Or(stoppedBy(ctx), best.Status)
			return best
		}
	}
}

// salvage returns the best that a climb had when its memory ran out.
func (s *session) salvage(current tier, best Result, shortage error) (result Result) {
	s.shortage, result = shortage, best
	if refusal, ok := errors.AsType[*MemoryError](shortage); ok {
		s.attempt.history.noRise = []Hint{hint(HintMemoryLimit, float64(refusal.Limit))}
	}
	defer memory.Catch(new(error))
	if current != nil && current.salvage() {
		result = better(best, current.result(Inaccurate))
	}
	return result
}

// better returns the latest result, but with the earlier one's point if neither is an answer and that has the smaller errors.
func better(earlier, latest Result) Result {
	if improves(latest, earlier) {
		return latest
	}
	earlier.Status = latest.Status
	return earlier
}

// improves reports whether the latest result's point should replace the earlier one's.
func improves(latest, earlier Result) bool {
	return earlier.Status == "" || !latest.Status.fallsShort() || latest.LogError() <= earlier.LogError() || math.IsNaN(earlier.LogError())
}

// follow runs a tier so that it ends soon once ctx is done.
func (s *session) follow(ctx context.Context, t tier, from *snapshot) decision {
	s.noteSolitude(t)
	defer s.team.HaltWhenDone(ctx)()
	return t.follow(ctx, from)
}

// refine tries the short cut from a tier that stopped short of many digits.
func (s *session) refine(ctx context.Context, low tier, from *snapshot) (Result, bool) {
	bits := precision.Of(s.options.Tolerance) + precision.Guard
	if !s.running().traits().Freezes || !s.options.wantsDigits() || bits <= low.bits() || s.ceiling != 0 || ctx.Err() != nil {
		return Result{}, false
	}
	high, err := s.admittedTier(ctx, bits)
	if err != nil {
		return Result{}, false
	}
	defer s.team.HaltWhenDone(ctx)()
	factors := low.freeze()
	if factors == nil || !high.refine(ctx, from, factors) {
		return Result{}, false
	}
	return high.result(Optimal), true
}

// nextBits returns the precision to go on in, or else 0 and the reason why there is none.
func (s *session) nextBits(current precision.Bits, gained bool) (precision.Bits, []Hint) {
	bits, noRise := rise{
		bits: current, limit: s.bitsLimit(), fixed: s.options.FixedPrecision, wanted: s.options.wantsDigits(),
		gained: gained, iterationFlops: s.attempt.history.iterationFlops,
	}.next()
	if noRise != "" {
		return 0, []Hint{hint(noRise)}
	}
	return bits, nil
}

// nextTier returns the tier of a precision, or nil if there is none, or no time or room for it.
func (s *session) nextTier(ctx context.Context, bits precision.Bits) tier {
	if bits == 0 {
		return nil
	}
	next, err := s.admittedTier(ctx, bits)
	if refusal, ok := errors.AsType[*MemoryError](err); ok {
		s.attempt.history.noRise = []Hint{hint(HintDigitsDoNotFit, float64(refusal.Needed), float64(refusal.Limit))}
	}
	if err != nil {
		return nil
	}
	return next
}

package solver

import (
	"errors"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// iterate follows the path, in a higher precision each time that one gives out, and returns the best result.
// If it is cut short it also returns the cause, and the result has no status unless there was a point.
func (s *session) iterate(first tier) (Result, error) {
	c := &precisionLoop{session: s, current: first}
	err := s.try(c.run)
	if err != nil {
		c.salvage(err)
	}
	return c.best, err
}

// precisionLoop is the tier that is running, and the best result of those before it.
type precisionLoop struct {
	*session
	current tier
	best    Result
}

func (c *precisionLoop) run() {
	s := c.session
	var from *snapshot
	for {
		s.noteSolitude(c.current)
		ended := c.current.follow(from)
		result := c.current.result(ended.status)
		// A tier has gained if it halved the errors, or handed over as planned.
		gained := c.best.Status == "" || result.LogError() < c.best.LogError()-math.Ln2 || ended.action == riseOutgrown
		c.best = better(c.best, result)
		if !c.best.Status.fallsShort() || ended.action == stop {
			return
		}
		earlier, bits := from, c.current.bits()
		if ended.action == handOver && s.journal.splitting {
			c.current, s.journal.splitting, s.journal.handedOver = c.current.standby(), false, true
			s.journal.restarts++
			continue
		}
		switch ended.action {
		case restartRescaled:
			from = nil
		case handOver:
			from, s.journal.handedOver = c.current.snapshot(), true
		default:
			from = c.current.snapshot()
			if refined, ok := s.refine(c.current, from); ok {
				c.best = refined
				return
			}
			// On the way to a far solution, τ falls long before the errors do.
			gained = gained || earlier != nil && from.position.LogTau < earlier.position.LogTau-math.Ln2
			bits, s.attempt.history.noRise = s.nextBits(bits, gained)
		}
		// The tier's memory goes before the next is laid out.
		c.current = nil
		memory.Reclaim()
		c.current = s.nextTier(bits)
		if c.current == nil {
			s.team.Poll()
			return
		}
	}
}

// salvage takes the best point of a tier that was cut short.
func (c *precisionLoop) salvage(cause error) {
	status := statusAfter(cause)
	if c.rays.settled() {
		// The certificate will say which side is infeasible.
		status = Inaccurate
	}
	if refusal, ok := errors.AsType[*MemoryError](cause); ok {
		c.attempt.history.noRise = []Hint{hint(HintMemoryLimit, float64(refusal.Limit))}
	}
	if c.best.Status != "" {
		c.best.Status = status
	}
	defer memory.Catch(new(error))
	if c.current != nil && c.current.salvage(status) {
		c.best = better(c.best, c.current.result(status))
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

// improves reports whether the latest result's point should replace the earlier one's.
func improves(latest, earlier Result) bool {
	return earlier.Status == "" || !latest.Status.fallsShort() || latest.LogError() <= earlier.LogError() || math.IsNaN(earlier.LogError())
}

// refine tries the short cut from a tier that stopped short of many digits.
func (s *session) refine(low tier, from *snapshot) (Result, bool) {
	bits := precision.Of(s.options.Tolerance) + precision.Guard
	if !s.running().traits().Freezes || !s.options.wantsDigits() || bits <= low.bits() || s.ceiling != 0 {
		return Result{}, false
	}
	high, err := s.admittedTier(bits)
	if err != nil {
		return Result{}, false
	}
	factors := low.freeze()
	if factors == nil || !high.refine(from, factors) {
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
func (s *session) nextTier(bits precision.Bits) tier {
	if bits == 0 {
		return nil
	}
	next, err := s.admittedTier(bits)
	if refusal, ok := errors.AsType[*MemoryError](err); ok {
		s.attempt.history.noRise = []Hint{hint(HintDigitsDoNotFit, float64(refusal.Needed), float64(refusal.Limit))}
	}
	if err != nil {
		return nil
	}
	return next
}

package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// attempt is the state of a solve under one way to presolve.
type attempt struct {
	presolve form.Presolve
	balance  method.Balance
	restarts int
	history  history
}

// search returns the best result, with its hints. If the run is cut short before it has a point, it returns the cause.
func (s *session) search(first tier) (Result, error) {
	presolved := first.shape()
	best, err := s.iterate(first)
	if best.Status == "" {
		return best, err
	}
	winner := s.attempt
	// Presolve never costs a verdict that the problem as written would give.
	if best.Status == Inaccurate && len(presolved.notes) > 0 && !s.attempt.presolve.Off && !s.rays.settled() && s.rays.contested == nil && !s.journal.isFull() {
		latest := s.retryAsWritten()
		if latest.Digits > 0 && improves(latest, best) {
			best, winner = latest, s.attempt
		}
		best.Status = latest.Status
	}
	if best.Status == Inaccurate && !best.IsNear() {
		s.seekInfeasibility()
	}
	best = s.rays.conclude(s.zeroIfBetter(best))
	if best.IsNear() && winner.history.interior == path.Missed {
		best = s.withDoubt(best, &winner)
	}
	best.Hints = winner.history.hints(best, s.options.Tolerance.Log(), !s.isSDP())
	return best, nil
}

// retryAsWritten starts again without presolve, by the fast method unless another was asked for. If it is cut short, the result may have no point and no digits.
func (s *session) retryAsWritten() (latest Result) {
	s.attempt, s.journal.handedOver = attempt{presolve: form.Presolve{Off: true}}, s.journal.handedOver || s.canHandOver()
	next, err := s.admittedTier(precision.Float64)
	if err == nil {
		s.journal.restarts++
		latest, err = s.iterate(next)
	}
	// The first attempt did not fail for want of iterations.
	if latest.Status == "" || latest.Status == IterationLimit {
		latest.Status = statusAfter(err)
	}
	return latest
}

// zeroIfBetter replaces the point of a run that failed with zero, if even that has smaller errors.
func (s *session) zeroIfBetter(result Result) Result {
	if result.Status != Inaccurate || result.LogError() <= 0 {
		return result
	}
	origin := s.zeroPoint(Inaccurate)
	origin.Digits = result.Digits
	return better(result, origin)
}

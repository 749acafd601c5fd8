package fast

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
)

const (
	// So many short steps in a row are blamed on rounding: deep in a precision, and anywhere near a solution.
	mostShortWhenDeep, mostShortWhenNear = 3, 6
	// Once rounding has spoiled a step, turning to the AHO direction is reckoned to cost ahoProducts Krylov products.
	ahoProducts = 400
	// cleanFall is the fall in log θ that is expected of a step which rounding does not hinder.
	cleanFall = 1.5
)

// Review implements method.Method. The first rule that applies is the only one.
func (s *stepper[T]) Review(outcome method.Outcome) method.Outcome {
	p, trend, systems := s.path, s.path.Trend(), &s.directions.systems
	stuck := outcome == method.Spoiled || trend.Blocked ||
		trend.Deep && trend.ShortSteps >= mostShortWhenDeep || p.Quality().IsNear() && trend.ShortSteps >= mostShortWhenNear
	flops := method.IterationFlops(systems.Costs, p.Series.MostOrder())
	costly := krylovCostsMoreThanDoubleDouble((systems.KrylovFlops()-s.krylovFlops)/flops, p.Position().LastFall) && s.driver.MayRaisePrecision()
	switch {
	case p.Position().Held && p.IsHoldExhausted():
		p.Release()
	case p.CanHold() && p.IsSluggish(stuck):
		p.Hold()
		s.Adopt()
	case p.NeedsSelfDual(stuck):
		p.Homogenise()
		s.Adopt()
	case (stuck || costly) && s.directions.canSwitch(p.Quality()) && !(ahoCostsMoreThanDoubleDouble(systems.Costs.AHOProduct/flops) && s.driver.MayRaisePrecision()):
		s.directions.switchDirection()
		p.ForgetProgress()
	case stuck:
		return method.Spoiled
	case costly:
		return method.Outgrown
	}
	return method.Stepped
}

// krylovCostsMoreThanDoubleDouble reports whether a step spent so much on making up for rounding that double-double would gain
// its fall in log θ for less. The cost of its Krylov solves is given in plain iterations.
func krylovCostsMoreThanDoubleDouble(krylov, fall float64) bool {
	return krylov > 1 && (1+krylov)*cleanFall > precision.DoubleDouble.Slowdown()*fall
}

// ahoCostsMoreThanDoubleDouble takes the cost of a product with the AHO matrix, in plain iterations.
func ahoCostsMoreThanDoubleDouble(product float64) bool {
	return precision.DoubleDouble.Slowdown() < ahoProducts*product
}

package solver

import "math"

// forecast predicts a step's reach without touching a matrix: it is where the
// Padé approximant's estimated error meets the level at which earlier steps ended.
type forecast[T any] struct {
	pade  *pade[T]
	level float64
	// limit bounds the forecast, for the estimate sees only X and can miss the error altogether.
	limit float64
}

// A forecast is at most growthLimit times the last reach, plus one, and the first is at most firstLimit.
const growthLimit, firstLimit = 2.5, 7

func newForecast[T any](p *pade[T]) forecast[T] { return forecast[T]{p, 1, firstLimit} }

// excursion implements curve.
func (f *forecast[T]) excursion(reach float64) float64 { return f.pade.truncation(reach) / f.level }

func (f *forecast[T]) reach(ceiling float64) float64 {
	return stepSearch{order: f.pade.order - 1, guess: 0.1, ceiling: min(ceiling, f.limit), closeEnough: 0.95, precision: 0.01}.longest(f)
}

// learn moves the level halfway to where a step really ended, unless that is beyond belief.
func (f *forecast[T]) learn(reach float64) {
	if level := f.pade.truncation(reach); level > 0.01 && level < 100 {
		f.level = math.Sqrt(f.level * level)
	}
	f.limit = growthLimit*reach + 1
}

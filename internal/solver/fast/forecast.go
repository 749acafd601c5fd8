package fast

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// forecast predicts a step's reach without touching a matrix: it is where the
// Padé approximant's estimated error meets the level at which earlier steps ended.
type forecast[T any] struct {
	pade  *pade[T]
	level float64
	// limit bounds the forecast, for the estimate sees only X and can miss the error altogether.
	limit float64
}

const (
	// A forecast is at most growthLimit times the last reach, plus one, and the first is at most firstLimit.
	growthLimit, firstLimit = 2.5, 7
	// Its trials cost next to nothing, so its search begins short and ends close.
	forecastGuess, forecastCloseEnough, forecastPrecision = 0.1, 0.95, 0.01
	// A step that ended at a level beyond this factor of 1 was stopped by something that the estimate does not see.
	credibleLevel = 100
)

func newForecast[T any](p *pade[T]) forecast[T] { return forecast[T]{p, 1, firstLimit} }

// Excursion implements path.Curve.
func (f *forecast[T]) Excursion(reach float64) float64 { return f.pade.truncation(reach) / f.level }

func (f *forecast[T]) reach(ceiling float64) float64 {
	return path.Search{
		Order: f.pade.order - 1, Guess: forecastGuess, Ceiling: min(ceiling, f.limit),
		CloseEnough: forecastCloseEnough, Precision: forecastPrecision,
	}.Longest(f)
}

// learn moves the level halfway to where a step really ended, unless that is beyond belief.
func (f *forecast[T]) learn(reach float64) {
	if level := f.pade.truncation(reach); level > 1.0/credibleLevel && level < credibleLevel {
		f.level = math.Sqrt(f.level * level)
	}
	f.limit = growthLimit*reach + 1
}

package plot

import (
	"math"
	"strconv"
)

// scale says what the values along an axis are.
type scale int

const (
	linear scale = iota
	// whole values are counts.
	whole
	// Powers are given by their logarithms, so that 1e-3000 is as easy as 1.
	powersOfTen
	powersOfTwo
)

// axis covers at least the values from low to high.
type axis struct {
	label     string
	scale     scale
	low, high float64
}

func (a *axis) include(value float64) { a.low, a.high = min(a.low, value), max(a.high, value) }

// ticks returns round values, evenly spaced, that span the axis.
func (a axis) ticks() []float64 {
	const mostSteps = 8
	span := a.high - a.low
	if span == 0 {
		span = 1
	}
	least := span / mostSteps
	if a.scale != linear {
		least = max(least, 1)
	}
	unit, step := math.Pow(10, math.Floor(math.Log10(least))), 0.0
	for _, multiple := range [...]float64{1, 2, 5, 10} {
		step = multiple * unit
		if step >= least {
			break
		}
	}
	// A value a hair above the last tick is not worth another.
	const hairsPerSpan = 100
	high := a.high - span/hairsPerSpan
	var ticks []float64
	for i := math.Floor(a.low / step); len(ticks) < 2 || ticks[len(ticks)-1] < high; i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

func (a axis) name(tick float64) string {
	switch {
	case a.scale == powersOfTen && tick == 0:
		return "1"
	case a.scale == powersOfTen:
		return "1e" + strconv.Itoa(int(tick))
	case a.scale == powersOfTwo:
		tick = math.Exp2(tick)
	}
	// So few digits hide the rounding in a tick such as 3·0.2.
	const digits = 6
	return strconv.FormatFloat(tick, 'g', digits, 64)
}

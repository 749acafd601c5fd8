package sdlcp

import "math"

// DIMACS holds the six relative errors of the seventh DIMACS challenge.
type DIMACS [6]float64

// The places of the errors in a DIMACS. ObjectiveGap may be negative.
const (
	DualEquations = iota
	DualCone
	PrimalEquations
	PrimalCone
	ObjectiveGap
	Complementarity
)

// Worst returns the largest error in magnitude, or NaN if any is NaN.
func (d DIMACS) Worst() float64 {
	worst := 0.0
	for _, e := range d {
		worst = max(worst, math.Abs(e))
	}
	return worst
}

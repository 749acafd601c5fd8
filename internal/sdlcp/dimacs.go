package sdlcp

import "math"

// DIMACS holds the six relative errors of the seventh DIMACS challenge, in
// this order: Y's equations, Y's cone, X's equations, X's cone, the gap
// between the objectives, and X•Y. The fifth may be negative.
type DIMACS [6]float64

// Worst returns the largest error in magnitude, or NaN if any is NaN.
func (d DIMACS) Worst() float64 {
	worst := 0.0
	for _, e := range d {
		worst = max(worst, math.Abs(e))
	}
	return worst
}

package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// DIMACS holds the six relative errors of the seventh DIMACS challenge.
type DIMACS [6]number.Number

// The places of the errors in a DIMACS. ObjectiveGap may be negative.
const (
	DualEquations = iota
	DualCone
	PrimalEquations
	PrimalCone
	ObjectiveGap
	Complementarity
)

// Worst returns the largest magnitude, or NaN if any error is NaN.
func (d DIMACS) Worst() number.Number {
	worst := d[0]
	for _, e := range d[1:] {
		if math.IsNaN(e.Log()) || e.Log() > worst.Log() {
			worst = e
		}
	}
	return worst.Abs()
}

package aho

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// imbalance is the least span of the rows' scales, as a power of two, that is worth a restart.
const imbalance = 4

// needsRescaling reports whether the run should start again on rescaled rows.
func (a *algorithm[T]) needsRescaling(trend path.Trend, stuck bool) bool {
	p := a.path
	due := trend.Crawling || p.IsSluggish(stuck) && p.SolutionSize() > path.Outgrowth
	if p.Position().Homogeneous {
		// The self-dual model is the cure for a small start, but not for rows of unlike scales.
		due = !a.driver.MayHandOver() && (trend.Crawling || trend.Slow && !p.Quality().IsNear())
	}
	if !due || !a.driver.MayRescale() {
		return false
	}
	_, worthwhile := a.Balance()
	return worthwhile
}

// Balance implements method.Balancer: it scales the rows to make the diagonals of X and Y alike.
//
// Unlike HKM's, the AHO direction depends on the scale of the rows. Where X is
// huge in some and Y in others, its path bends so sharply that the steps shrink to nothing.
func (a *algorithm[T]) Balance() (method.Balance, bool) {
	e, at := a.path.Engine, a.path.Dense(a.path.Iterate())
	balance := method.Balance{Size: 1}
	for block, shape := range at.Structure() {
		for row := range int32(shape.Size) {
			offset := at.Offset(int32(block), row, row)
			// A curved cone is scaled as a whole, by its head.
			if shape.Cone.IsCurved() {
				offset -= int(row)
			}
			x, y := max(1, e.Float(at.X[offset])), max(1, e.Float(at.Y[offset]))
			// A row's factor d multiplies x by d², and divides y by it.
			balance.Exponents = append(balance.Exponents, int(math.Round(math.Log2(y/x)/4)))
			balance.Size = max(balance.Size, math.Sqrt(x*y))
		}
	}
	return balance, slices.Max(balance.Exponents)-slices.Min(balance.Exponents) >= imbalance
}

package presolve

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Exact is the first steps of presolve, which round nothing and so serve every precision:
// restating a conic problem in standard form, and perhaps splitting its large sparse blocks into cliques.
type Exact struct {
	// Standard is the given problem restated, and Reduced is that after any splitting.
	Given, Standard, Reduced *sdlcp.Conic
	Restatement              *restate.Map
	// Cover is nil unless blocks are split.
	Cover *chordal.Cover
}

// Restate takes the first step.
func Restate(given *sdlcp.Conic, restatement *restate.Map) (Exact, error) {
	standard, err := restatement.Apply(given)
	return Exact{Given: given, Standard: standard, Reduced: standard, Restatement: restatement}, err
}

// ChooseCover returns one by cliques on which an iteration takes at most so many flops, or nil.
func (x Exact) ChooseCover(mostFlops float64, poll func()) *chordal.Cover {
	return chordal.Choose(x.Standard, x.Restatement.Embedded(), mostFlops, poll)
}

// Split takes the second step with a cover, or undoes it for nil.
func (x Exact) Split(cover *chordal.Cover) Exact {
	x.Cover, x.Reduced = cover, x.Standard
	if cover != nil {
		x.Reduced = cover.Split(x.Standard)
	}
	return x
}

// Lift carries a point of so many bits back to the given problem.
func (x Exact) Lift(s sdlcp.Solution, bits precision.Bits) sdlcp.Solution {
	if x.Cover != nil {
		s = x.Cover.Join(s, bits, false)
	}
	return x.Restatement.Lift(s)
}

// LiftOpen is Lift without completing the blocks that were split. It also returns an order that none of those is below.
func (x Exact) LiftOpen(s sdlcp.Solution) (_ sdlcp.Solution, openFrom int) {
	if x.Cover == nil {
		return x.Restatement.Lift(s), math.MaxInt
	}
	return x.Restatement.Lift(x.Cover.Join(s, 0, true)), chordal.LeastOrder
}

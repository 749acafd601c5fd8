// Package method states what the driver asks of a way to follow the path.
package method

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// Plan is a method before anything is allocated for it.
type Plan[T any] interface {
	Traits() Traits
	// Origin chooses a start, from the sizes that the data suggest.
	Origin(suggested path.Sizes, m *model.Model[T]) path.Origin
	// MostOrder bounds the terms of its series, and Order is how many it needs room for.
	MostOrder(m *model.Model[T]) int
	Order(m *model.Model[T], costs newton.Costs) int
	// New returns the method on a path that has that room.
	New(p *path.Path[T], systems newton.Systems[T], d Driver) Method
}

// Driver tells a method's rules what the solve allows.
type Driver interface {
	// HasSelfDualModel is false for a general SDLCP.
	HasSelfDualModel() bool
	// MayHandOver and MayRescale report whether an iteration may end Slow, and Unbalanced.
	MayHandOver() bool
	MayRescale() bool
	// MayRaisePrecision reports whether double-double is to be had before rounding forces it.
	MayRaisePrecision() bool
}

// Traits is what the choice of precision, and the estimate of memory, must know of a method.
type Traits struct {
	// Stretch is the path.Horizon.Stretch that it runs with.
	Stretch float64
	// LastPower is the power to which a last step may raise μ, if the precision must follow it there, and otherwise 1.
	LastPower int
	// Freezes allows refinement on frozen factors in place of its last iterations.
	Freezes bool
	// AlwaysAHO tells that it needs the AHO system at any tolerance.
	AlwaysAHO bool
}

// Method follows a path.
type Method interface {
	// Adopt takes up the path's iterate, and reports whether that is near enough to the centre.
	Adopt() bool
	// Step does one iteration.
	Step() Step
	// Review applies the method's own rules after an iteration, and returns the outcome that is left for the driver to act on.
	Review(Outcome) Outcome
	// Keep saves or restores what it carries from one iteration to the next. Restoring takes the place of Adopt.
	Keep(t *state.Tape)
}

// Outcome is how an iteration ended.
type Outcome int

const (
	// Stepped says that it was completed.
	Stepped Outcome = iota
	// Spoiled says that rounding errors prevented a step, or would have undone it.
	Spoiled
	// Outgrown says that the step would go further than the precision can follow, or cost less in a higher one.
	Outgrown
	// Slow says that the steps are so short that the fast method should take over.
	Slow
	// Unbalanced says that the method, which is a Balancer, should start again on rescaled rows.
	Unbalanced
)

// Step describes an iteration. A float that has no meaning in it is NaN.
type Step struct {
	Outcome Outcome
	// Order is that of the predictor, and zero if the iterate did not move.
	Order                                 int
	Gamma, AlphaPredictor, AlphaCorrector float64
	// Switched marks the first predictor of high order.
	Switched bool
	// CutShort marks a last step that could have gone further, and so shows no order of convergence.
	CutShort bool
}

// NoStep describes an iteration that has not moved.
func NoStep(outcome Outcome) Step {
	return Step{Outcome: outcome, Gamma: math.NaN(), AlphaPredictor: math.NaN(), AlphaCorrector: math.NaN()}
}

// Balancer is a method whose direction depends on the scale of the rows.
type Balancer interface {
	// Balance returns a scaling under which it would fare better, if it knows one.
	Balance() (Balance, bool)
}

// Balance is a scaling of the model's rows, with the size of the start that goes with it.
type Balance struct {
	// Exponents has log2 of each row's factor, and is nil for no scaling.
	Exponents []int
	Size      float64
}

// IterationFlops estimates the cost of an iteration without Krylov solves, in flops of a dense product in float64.
func IterationFlops(costs newton.Costs, order int) float64 {
	// A term costs about a solve, and as much again in cross products and trials.
	return costs.Factor + 2*float64(order+1)*costs.Solve
}

package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

const (
	// usableShare is the share of a precision's digits that the gap can fall by
	// before another must take over, when the tolerance asks for many.
	usableShare = 0.45
	// A step's 1 − α is at least leastRemainder roundings, so that it keeps some digits.
	leastRemainder = 1e4
	// A direction's rounding errors are refined away while they exceed residualSlack
	// of the residual, plus targetSlack of what the tolerance allows.
	residualSlack, targetSlack = 1e-3, 0.03
)

// Overshoot is how far a step may reach beyond what is needed. Further, it only meets rounding errors.
const Overshoot = 2

// Horizon says whether a precision stops ahead of its rounding errors, for a higher one to take over.
type Horizon struct {
	// HandsOver is false when the tolerance is ordinary, or no higher precision is allowed.
	HandsOver bool
	// Stretch is how many times the usable digits a target may ask for, and still be tried without handing over.
	Stretch float64
}

// StepOf returns the α of a reach, such that 1 − α is right to all its digits.
func (p *Path[T]) StepOf(reach float64) T {
	if reach < 1 {
		return p.Engine.From(StepOf(reach))
	}
	return p.Engine.Sub(p.Engine.One, p.Engine.Exp(-reach))
}

// LongestReach is as far as one step can go in this precision.
func (p *Path[T]) LongestReach() float64 {
	return -p.Engine.Log(p.Engine.Epsilon()) - math.Log(leastRemainder)
}

// UsableReach is how far the gap may still fall before a higher precision takes over.
func (p *Path[T]) UsableReach() float64 {
	floor := usableShare * p.Engine.Log(p.Engine.Epsilon())
	if !p.horizon.HandsOver || p.LogTarget() > p.horizon.Stretch*floor {
		return math.Inf(1)
	}
	return p.quality.DIMACS[sdlcp.Complementarity].Log() - floor
}

// Slack returns the error that a direction may leave in Y's equations.
func (p *Path[T]) Slack() T {
	e := p.Engine
	allowed := max(p.LogTarget(), p.quality.DIMACS[sdlcp.Complementarity].Log()-p.UsableReach()-Overshoot)
	return e.Add(e.Mul(e.From(residualSlack), e.Norm(p.residuals.Dual)), e.Exp(allowed+math.Log(targetSlack*p.Model.Scales.Cost)))
}

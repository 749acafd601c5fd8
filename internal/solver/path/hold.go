package path

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// Without an interior, X or Y keeps the size of the start, so X•Y lags far behind the residuals, and rounding
// or the data's own last digits stop them before it meets the tolerance. Residuals that
// are small enough can be held instead. They give the problem an interior, on which X•Y falls freely.

const (
	// Residuals are held at up to heldShare of the target.
	heldShare = 0.5
	// Holding has done all that it can once X•Y is exhaustedShare of the gap between the objectives, which the residuals then make up.
	exhaustedShare = 0.3
	// After a release, holding is tried again once the errors have fallen by retryFall.
	retryFall = 30
)

// CanHold reports whether the residuals are small enough to be held, and that has not just failed.
func (p *Path[T]) CanHold() bool {
	small := p.logResidual() < p.LogTarget()+math.Log(heldShare)
	return small && !p.position.Held && !p.IsHoldExhausted() && p.quality.LogError() < p.position.LogRetry
}

// IsHoldExhausted reports whether a smaller X•Y would no longer bring the objectives together.
func (p *Path[T]) IsHoldExhausted() bool {
	return p.quality.DIMACS[sdlcp.Complementarity].Log() < p.quality.DIMACS[sdlcp.ObjectiveGap].Log()+math.Log(exhaustedShare)
}

// Hold makes the steps keep the residuals, off the self-dual model.
func (p *Path[T]) Hold() {
	p.position.Held, p.position.Homogeneous = true, false
	p.ForgetProgress()
	p.takeUpPair()
}

// Release lets the steps cut the residuals again.
func (p *Path[T]) Release() {
	p.position.Held, p.position.LogRetry = false, p.quality.LogError()-math.Log(retryFall)
	p.ForgetProgress()
}

// ResidualsToCut returns what a predictor's first term removes.
func (p *Path[T]) ResidualsToCut() model.Residuals[T] {
	if p.position.Held {
		return model.Residuals[T]{}
	}
	return p.residuals
}

// residualReach returns by how much a step of the given reach to the probe cuts the logarithm of the residuals.
func (p *Path[T]) residualReach(reach float64) float64 {
	if p.position.Held {
		return 0
	}
	return reach + p.Probe.logTau()
}

package path

import "math"

// Position says where on the path an iterate is, in any precision.
type Position struct {
	Origin Origin
	// LogTheta is log θ, where θ·μ0 is the μ that the iterate belongs to, and LogResidual the logarithm
	// of the share of the first residuals that is left. In Algorithm 3.1 they are the same.
	LogTheta, LogResidual float64
	// LastFall is by how much the last iteration cut log θ.
	LastFall float64
	// Warm tells that the iterate does not descend from the origin.
	Warm bool
	// Homogeneous tells that the path is that of the self-dual model. Then θ·μ0/τ² is the
	// iterate's μ, where τ is the product of all that it was divided by, and Kappa is its κ over μ.
	Homogeneous   bool
	LogTau, Kappa float64
	// LogMark is the logarithm of the errors at their highest since they last halved, when log τ was LogTauAtMark.
	LogMark, LogTauAtMark float64
	// Held tells that the steps keep the residuals. They may be held again once the logarithm of the errors is below LogRetry.
	Held     bool
	LogRetry float64
	// Switched tells that Algorithm 3.1 has begun its steps of high order.
	Switched bool
}

// NoteFall records an iteration's fall in log θ, and returns the observed order, or NaN.
func (p *Position) NoteFall(fall float64) float64 {
	order := math.NaN()
	if p.LastFall > 0 && fall > 0 {
		order = fall / p.LastFall
	}
	p.LastFall = fall
	return order
}

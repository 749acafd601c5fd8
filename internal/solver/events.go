package solver

import (
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// Observer follows a solve. Its methods are called on the solving goroutine.
type Observer interface {
	// Start is called before the first iteration, and again, with a larger
	// Mu0 and Restarts, each time the run begins anew.
	Start(Setup)
	// Iteration is called once an iteration.
	Iteration(Record)
}

// Setup is the options in force, with every default filled in.
type Setup struct {
	// Options has a resolved Method. With Fast, ThetaStar and Zeta have no
	// meaning and are zero, as is Order when it is chosen each iteration.
	Options
	// Kernel names the instruction set of the matrix kernels.
	Kernel   string
	Restarts int
	// Presolve has a note for each thing that presolve did.
	Presolve []presolve.Note
}

// Record describes the iterate that an iteration ended on. A float that has
// no meaning in that iteration is NaN.
type Record struct {
	// Iteration counts from 1, on through restarts.
	Iteration int
	// Log10Theta is log10 θ. The gap θ itself can fall below float64's range.
	Log10Theta float64
	// Gamma is γ^k, the distance from the central path.
	Gamma                          float64
	AlphaPredictor, AlphaCorrector float64
	// Order is the order of the predictor step that was taken.
	Order int
	// ObservedOrder is log(θ_{k+1}/θ_k) / log(θ_k/θ_{k−1}).
	ObservedOrder float64
	// Digits is the number of decimal digits in the working precision: 16 for float64.
	Digits int
	// Frozen marks a pass of refinement on an old factorisation. Its θ is its residuals' norm over √n·μ0, and it has no γ, steps or order.
	Frozen bool
	// Steps counts those of splitting, in an iteration of Split. Its θ is its largest error, and it has no γ, step lengths or order.
	Steps int
	// HandedOver marks the iterations of Fast, once Auto has let it take the place of AHO or Split.
	HandedOver bool
	// SelfDual marks an iteration on the self-dual model.
	SelfDual bool
	// Centrings counts the HKM centring steps before this iteration, which took up a given point or one of a lower precision.
	Centrings int
	// Switched marks the first iteration of a start that began with θ ≤ θ*,
	// when the order is above 1.
	Switched                       bool
	PrimalObjective, DualObjective number.Number
	// PrimalResidual and DualResidual are the DIMACS errors of X's and Y's equations.
	PrimalResidual, DualResidual number.Number
	Elapsed                      time.Duration
}

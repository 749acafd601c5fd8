// Package newton solves the linear systems of the path-following methods.
package newton

import (
	"cmp"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// System is the linearisation of the path at one iterate (X, Y): it is
// factored once, and then solved for many right-hand sides.
type System[T any] interface {
	// Factor linearises at the point, which must stay unchanged while the
	// factors are in use. It reports false when that is numerically impossible.
	Factor(at model.Point[T]) bool
	// Solve sets d to the solution of the equations.
	Solve(d Direction[T], equations Equations[T])
	// Remainder sets the part of Cross that lies in the cones of vectors, for term k of a series whose terms are the rows of x and y.
	Remainder(cross []T, k int, x, y linalg.Matrix[T])
	// Leak returns the relative error that the last solve may have left in the linear equations, beyond rounding.
	Leak() float64
}

// Equations is a right-hand side. The direction (dx, dX, dY) solves
//
//	H(dX·Y + X·dY) = H(Product·X·Y + Identity·I − Cross)
//	dX − Σ dx_i F_i = Residuals.Primal
//	F_i•dY = Residuals.Dual[i]
//
// where H is the system's way to make a matrix symmetric.
type Equations[T any] struct {
	Product, Identity T
	// Cross is in the full layout. Solve overwrites it, even when HasCross is false and it stands for zero.
	Cross    []T
	HasCross bool
	// Residuals with nil slices stand for zero.
	Residuals model.Residuals[T]
	// Slack is the error in the last equation, in norm, that is not worth more work.
	Slack T
	// Accuracy is the relative error that an iterative solve may leave. Zero asks for defaultAccuracy.
	Accuracy float64
}

const defaultAccuracy = 1e-7

func (q Equations[T]) accuracy() float64 { return cmp.Or(q.Accuracy, defaultAccuracy) }

// Direction is a solution of the equations.
type Direction[T any] struct {
	model.Point[T]
	// Operand multiplies by X.
	Operand *model.Operand[T]
	// Image is M·dx, for the Schur matrix M. The local norm of the direction is √(dx·Image).
	Image []T
}

// Costs is how long a system's operations take, in flops of a dense product.
type Costs struct {
	Factor, Solve float64
	// AHOProduct is for one step of a Krylov solve in the AHO system, if that is another system.
	AHOProduct float64
}

// Systems is the Newton systems of one model. Only the one that was factored last may be solved.
type Systems[T any] struct {
	// Cheap is the one that costs least, and Costs is what.
	Cheap System[T]
	Costs Costs
	// KrylovFlops returns what an SDP's Krylov solves have cost so far.
	KrylovFlops func() float64
	// AHO returns the one of the AHO direction, which it allocates when first asked.
	AHO func() System[T]
	// Keep saves or restores the choices that they have made.
	Keep func(t *state.Tape)
}

// Package form is all that the iteration knows of the kind of problem: an SDP, or a general SDLCP.
package form

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/grid"
)

// Form is a problem as given, and the model of it that is solved.
type Form[T any] interface {
	path.Subspace[T]
	Model() *model.Model[T]
	// Reduced returns the SDP that the model lays out, or nil for a general SDLCP.
	Reduced() *sdlcp.ConicOf[T]
	// Sizes guesses lower bounds on a solution's X and Y from the data.
	Sizes() path.Sizes
	// Systems allocates the Newton systems, which overwrite work, in the full layout, in every call.
	Systems(work []T) newton.Systems[T]

	// Push carries a point from the problem as given to the model, if it can.
	Push(s sdlcp.Solution) (sdlcp.Point[T], bool)
	// Lift undoes the steps of presolve that round, where X may leave its cone by the slack. The result may share storage with p, and holds until the next lift.
	Lift(p sdlcp.Point[T], slack T) sdlcp.Point[T]
	// Export undoes the exact steps, and so returns a copy of a lifted point in the terms of the problem as given.
	Export(p sdlcp.Point[T]) sdlcp.Solution
	// LiftQuality and LiftSizes restate the model's measures for the problem as given, whose sides it may have exchanged.
	LiftQuality(q sdlcp.Quality) sdlcp.Quality
	LiftSizes(s path.Sizes) path.Sizes
	// Verify measures a lifted point on the problem as given. It overwrites work, in the point's layout.
	Verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict
	// ProveSuspect returns the certificate, if any, in a contradiction that presolve found. It tries only once.
	ProveSuspect() *verify.Ray
	// Examine looks for a certificate of infeasibility in a path's iterate.
	Examine(p *path.Path[T]) Evidence
	// ExamineRays does so in a point whose x and Y are each put forward as a ray.
	ExamineRays(p sdlcp.Point[T]) Evidence
	// Ray returns the iterate as a ray of the side that Examine named, or nil.
	Ray(side verify.Side, p *path.Path[T]) *verify.Ray
	Describe() Description
}

// Description is what a form says of itself.
type Description struct {
	// Notes are presolve's, and LiftSize adds up the sizes of the layouts that a lift goes through.
	Notes    []presolve.Note
	LiftSize int64
	// AsGiven tells that the model is the problem as given, so that its errors are that problem's.
	AsGiven bool
	// Faces counts the steps of presolve that are facial reductions.
	Faces int
	// Entries counts the entries of the data after presolve. It is zero for a general SDLCP.
	Entries int
	// SystemSize is how many numbers the matrix of the Newton system takes in one process.
	SystemSize          int64
	Sparse, Distributed bool
	// FactorFlops is the cost of factoring an SDP's Schur matrix, and SolveFlops that of a solve with the factor.
	FactorFlops, SolveFlops float64
	// Scalable tells that the rows may be scaled.
	Scalable bool
	// Inflation is how many times larger the last lift made X.
	Inflation float64
	// Contradictory tells that presolve derived a contradiction from the constraints.
	Contradictory bool
}

// Presolve says how much presolving is done.
type Presolve struct {
	Off   bool
	Faces presolve.Faces
}

// Options steer the making of a form.
type Options struct {
	Tolerance number.Number
	Presolve  Presolve
	// Prover is that of the problem, if it is an SDP.
	Prover *verify.Prover
	// Exact has the first steps of an SDP's presolve.
	Exact presolve.Exact
	// RowExponents, unless nil, has log2 of a factor for each row of the presolved problem.
	RowExponents []int
	// Grid, unless it is nil, may share the Schur matrix.
	Grid grid.Grid
	// Affords reports whether there is room for so many numbers beyond those that were planned.
	Affords func(numbers int64) bool
}

// New lays a problem out in the engine's precision. It allocates nothing in the full layout that presolve does not need.
func New[T any](e *linalg.Engine[T], problem sdlcp.Problem, options Options) Form[T] {
	if given, ok := problem.(*sdlcp.General); ok {
		return newGeneral(e, given, options)
	}
	return newSDP(e, options)
}

package solver

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

// form is all that the iteration knows of the kind of problem: an SDP, or a general SDLCP.
type form[T any] interface {
	// NewResiduals and Measure are those of the affine subspace.
	NewResiduals() model.Residuals[T]
	Measure(p model.Point[T], r model.Residuals[T], work []T) sdlcp.Quality
	// logInGap returns the logarithm of what residuals add to the gap at a point, scaled like its errors.
	logInGap(r model.Residuals[T], at model.Point[T], quality sdlcp.Quality) float64
	// sizes guesses lower bounds on a solution's X and Y from the data.
	sizes() origin
	// systems allocates the Newton systems, which share work, in the full layout.
	systems(work []T) systems[T]

	// push and lift carry a point from the problem as given to the model, and back, where X may leave its cone by the slack.
	push(s sdlcp.Solution) sdlcp.Point[T]
	lift(p sdlcp.Point[T], slack T) sdlcp.Point[T]
	// verify measures a point on the problem as given.
	verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict
	// prove returns the proof of infeasibility that the path has led to, or a result with no status.
	prove(p *path[T]) Result
	describe() description
}

// systems is the Newton systems of a model.
type systems[T any] struct {
	// cheap is the one that costs least, and costs is what.
	cheap newton.System[T]
	costs newton.Costs
	// newAHO makes the one of the AHO direction.
	newAHO func() newton.System[T]
}

// description is what a form says of itself.
type description struct {
	// notes has a phrase for each step of presolve, and stages counts those that a lift goes through.
	notes  []presolve.Note
	stages int
	// blocks are those of the problem that the model holds, whose data have the given number of entries.
	blocks  []sdlcp.Block
	entries int
	// systemSize is how many numbers the matrix of the Newton system takes.
	systemSize int64
	sparse     bool
	// scalable tells that the rows may be scaled, and inflation is how many times larger the last lift made X.
	scalable  bool
	inflation float64
}

func newForm[T any](s *session, e *linalg.Engine[T]) (form[T], *model.Model[T]) {
	if general, ok := s.problem.(*sdlcp.General); ok {
		f := newGeneralForm(e, general)
		return f, f.Model
	}
	f := newSDPForm(e, s.problem.(*sdlcp.SDP), s.options, s.balance)
	return f, f.Model
}

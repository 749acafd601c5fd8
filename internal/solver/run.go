package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/frozen"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// run is the tier of one number type.
type run[T any] struct {
	session *session
	form    form.Form[T]
	model   *model.Model[T]
	plan    method.Plan[T]

	// The rest is allocated when the run begins.
	scratch model.Scratch[T]
	best    *bestPoint[T]
	systems newton.Systems[T]
	path    *path.Path[T]
	method  method.Method
	// resumable tells that the path has a whole iterate, which it lacks in the middle of a start.
	resumable bool
}

func newRun[T any](s *session, e *linalg.Engine[T]) *run[T] {
	r := &run[T]{session: s, plan: planOf[T](s.running())}
	e.Budget, e.Memo = s.budget, s.memo
	e.Budget.Charge(leastFootprint(s.problem).bytes(precision.Bits(e.Bits())))
	r.form = form.New(e, s.problem, form.Options{
		Tolerance: s.options.Tolerance, Presolve: s.attempt.presolve, Prover: s.prover, RowExponents: s.attempt.balance.Exponents,
		Grid: s.cluster.Grid, Affords: r.affords, Exact: s.exactUnder(s.attempt.presolve),
	})
	r.model = r.form.Model()
	return r
}

func (r *run[T]) bits() precision.Bits { return precision.Bits(r.model.Engine.Bits()) }

func (r *run[T]) shape() shape {
	return shape{r.form.Describe().Notes, r.model.M, r.model.N, r.model.Size}
}

func (r *run[T]) proveSuspect() *verify.Ray { return r.form.ProveSuspect() }

// allocateJudge makes room for verifying points.
func (r *run[T]) allocateJudge() {
	r.scratch = r.model.NewScratch()
	r.best = newBestPoint(r.form, r.session.options.Tolerance.Log(), r.scratch)
}

// allocate makes room for the iteration.
func (r *run[T]) allocate() {
	options := r.session.options
	r.allocateJudge()
	r.systems = r.form.Systems(r.scratch.First)
	r.path = path.New(path.Config[T]{
		Model: r.model, Subspace: r.form, Judge: r.best, Scratch: r.scratch, Order: r.plan.Order(r.model, r.systems.Costs),
		Horizon: path.Horizon{HandsOver: options.wantsDigits() && r.bits() < r.session.bitsLimit(), Stretch: r.plan.Traits().Stretch},
	})
	// Linear programs have accurate objectives with or without an interior.
	if r.session.isSDP() && len(r.model.Blocks) > 0 && r.session.attempt.history.interior != path.Found {
		r.path.SeekInterior()
	}
	r.method = r.plan.New(r.path, r.systems, r)
}

func (*run[T]) standby() tier { return nil }

func (r *run[T]) snapshot() *snapshot {
	from := r.path.LastClean()
	return &snapshot{r.path.Dense(from.Point).Solution(r.model.Engine), from.Position, r.shape()}
}

func (r *run[T]) freeze() frozen.Factors {
	if !r.path.Quality().IsNear() {
		return nil
	}
	r.session.journal.factorizations++
	return frozen.Freeze(r.path, r.systems.AHO(), r.scratch.Second)
}

func (r *run[T]) refine(from *snapshot, factors frozen.Factors) bool {
	if !from.shape.equals(r.shape()) {
		return false
	}
	r.allocateJudge()
	refinement, at := frozen.NewRefinement(r.model, r.scratch, from.point), from.position
	// A pass has no θ of its own, and reports the norm of its residuals over √n·μ0.
	logUnit := math.Log(math.Sqrt(float64(r.model.N)) * at.Origin.Mu())
	report := func(pass frozen.Pass) {
		logTheta := pass.LogSize - logUnit
		observed := at.NoteFall(at.LogTheta - logTheta)
		at.LogTheta = logTheta
		r.session.journal.pass(progress{r.form.LiftQuality(pass.Quality), at, observed, r.bits()})
	}
	return refinement.Converge(factors, r.session.options.Tolerance.Log(), report) && r.best.confirm(refinement.Point)
}

func (r *run[T]) result(status Status) Result {
	result := r.best.result(status)
	result.Digits = r.bits().Digits()
	r.session.attempt.history.notePresolve(r.form.Describe())
	return result
}

func (r *run[T]) salvage(status Status) bool {
	r.saveState(status)
	r.systems, r.path, r.method = newton.Systems[T]{}, nil, nil
	return r.best != nil && !math.IsNaN(r.best.worst)
}

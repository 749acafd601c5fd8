package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/frozen"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/split"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/state"
)

// splitRun is the tier of method Split. One of its iterations is a sweep of steps.
type splitRun[T any] struct {
	session *session
	// interior has the form and the model. Nothing is allocated for it unless it takes over.
	interior *run[T]
	plan     *split.Plan[T]
	limit    trial

	// The rest is allocated when the run begins.
	method       *split.Method[T]
	judge        *judge[T]
	latest, best sdlcp.Point[T]
	// worst is the logarithm of the best point's largest error.
	worst float64
	// stalls counts the sweeps that have not halved it.
	stalls int
	sweeps []milestone
	// resumable tells that the run has begun.
	resumable bool
}

func (r *splitRun[T]) bits() precision.Bits      { return r.interior.bits() }
func (r *splitRun[T]) shape() shape              { return r.interior.shape() }
func (r *splitRun[T]) proveSuspect() *verify.Ray { return r.interior.proveSuspect() }
func (r *splitRun[T]) standby() tier             { return r.interior }
func (*splitRun[T]) firstOrigin() path.Origin    { return path.Origin{} }

// Splitting has no Newton system to freeze.
func (*splitRun[T]) freeze() frozen.Factors                { return nil }
func (*splitRun[T]) refine(*snapshot, frozen.Factors) bool { return false }

func (r *splitRun[T]) inspect() Inspection {
	inspection := r.interior.inspect()
	inspection.Splits = true
	return inspection
}

func (r *splitRun[T]) allocate() {
	m := r.interior.model
	r.method, r.judge = r.plan.New(), newJudge(r.interior.form, r.session.options.Tolerance.Log(), m.NewFull())
	r.latest, r.best, r.worst = sdlcp.NewPoint[T](m.Layout, m.M), sdlcp.NewPoint[T](m.Layout, m.M), math.Inf(1)
}

func (r *splitRun[T]) begin(from *snapshot) {
	s, m := r.session, r.interior.model
	r.allocate()
	s.journal.factorizations++
	if from != nil {
		if from.shape.equals(r.shape()) {
			r.method.StartAt(sdlcp.Gather(m.Engine, m.Layout, from.point))
		}
		return
	}
	restored, spoiled := s.restore(r.keep)
	if spoiled {
		r.allocate()
	}
	if !restored && s.options.Start != nil && s.journal.restarts == 0 {
		point, pushed := r.interior.form.Push(*s.options.Start)
		if pushed {
			r.method.StartAt(point)
		}
		s.startDropped = !pushed
	}
	s.journal.start(path.Origin{}, m.Engine.Name(), r.shape().notes)
}

func (r *splitRun[T]) keep(t *state.Tape) {
	r.judge.keep(t)
	r.method.Keep(t)
}

func (r *splitRun[T]) follow(from *snapshot) decision {
	s := r.session
	r.begin(from)
	r.resumable = true
	stalled := false
	for {
		seen := observation{
			solved: r.judge.solved(), proven: s.rays.settled(), outOfIterations: s.journal.isFull(),
			hopeless: r.judge.unliftable, imprecise: stalled || r.judge.doubtful,
		}
		// On trial, any trouble ends with the interior-point method.
		if r.limit != unlimited && (seen.hopeless || seen.imprecise || r.limit.isOver(r.sweeps, r.judge.target)) {
			seen.hopeless, seen.outcome = false, method.Slow
		}
		next := decide(seen)
		if next.action != stepOn {
			r.saveState(next.status)
			return next
		}
		if s.journal.isCheckpointDue() {
			handOut(s, r.judge, r.best, r.keep)
		}
		r.sweep()
		stalled = r.method.IsSpent()
	}
}

func (r *splitRun[T]) sweep() {
	s, before := r.session, r.method.Work()
	steps, quality := r.method.Sweep(r.judge.target, r.limit.work)
	r.method.Point(r.latest)
	s.attempt.history.iterationFlops = r.method.Work() - before
	s.journal.sweep(steps, r.interior.form.LiftQuality(quality), r.bits())
	worst := quality.LogError()
	if worst <= r.judge.tolerance {
		worst = r.judge.examine(r.latest, worst)
	}
	stalled := !(worst < r.worst-math.Ln2)
	if worst < r.worst {
		r.best, r.latest, r.worst = r.latest, r.best, worst
	}
	r.sweeps = append(r.sweeps, milestone{r.method.Work(), r.worst})
	if stalled && r.limit == unlimited && !r.judge.solved() {
		r.seekCertificate()
	}
}

// seekCertificate looks at the 1st, 2nd, 4th, … stall, since a proof can cost far more than a sweep.
func (r *splitRun[T]) seekCertificate() {
	r.stalls++
	if r.stalls&(r.stalls-1) != 0 {
		return
	}
	r.method.Rays(r.latest)
	r.session.rays.note(r.interior.form.ExamineRays(r.latest), nil)
}

func (r *splitRun[T]) saveState(status Status) {
	if r.resumable && r.session.options.Checkpoint != nil && status.isStop() {
		r.session.state = r.session.save(r.bits(), r.keep)
	}
}

func (r *splitRun[T]) snapshot() *snapshot {
	return &snapshot{point: r.best.Solution(r.interior.model.Engine), shape: r.shape()}
}

func (r *splitRun[T]) result(status Status) Result {
	result := r.judge.optimal
	if result == nil {
		result = new(r.judge.result(r.best, status))
	}
	result.Digits = r.bits().Digits()
	h := &r.session.attempt.history
	h.notePresolve(r.interior.form.Describe())
	// Splitting sees nothing of an interior. Where the second look is cheap, that decides.
	if flops := r.interior.roughIterationFlops(); len(r.interior.model.Blocks) > 0 && r.session.takesSecondLook(result.Status, flops) {
		h.interior, h.iterationFlops = path.Missed, flops
	}
	return *result
}

func (r *splitRun[T]) salvage(status Status) bool {
	r.saveState(status)
	r.method, r.latest = nil, sdlcp.Point[T]{}
	return r.best.Layout != nil && !math.IsInf(r.worst, 1)
}

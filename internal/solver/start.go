package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/fast"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/method"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// The k-th restart lies restartFactor to the power k beyond the size that a solution was proven to have.
// On an infeasible problem this soon makes the iterate so large that it is a certificate to the last digits.
const restartFactor = 100

// begin starts at the origin, or at the point in the options.
func (r *run[T]) begin() {
	s, origin := r.session, r.firstOrigin()
	restored, spoiled := s.restore(r.keep)
	if restored {
		s.journal.start(r.path.Position().Origin, r.model.Engine.Name(), r.form.Describe().Notes)
		return
	}
	if spoiled {
		r.allocate()
	}
	r.announcedStart(origin)
	if r.best.Solved() || r.seekCertificate() || s.options.Start == nil || s.journal.restarts > 0 {
		return
	}
	s.startDropped = !r.takeStart(origin)
}

func (r *run[T]) takeStart(origin path.Origin) bool {
	start := *r.session.options.Start
	if isCertificate(r.session.problem, start) {
		return false
	}
	point, pushed := r.form.Push(start)
	return pushed && r.enter(fast.Entry[T]{Point: point, Position: path.Position{Origin: origin}})
}

// resume takes over from a lower tier.
func (r *run[T]) resume(from *snapshot) {
	if !from.shape.equals(r.shape()) {
		// More digits have told apart what presolve took to be equal.
		r.restart(r.firstOrigin())
		return
	}
	r.enter(fast.Entry[T]{Point: sdlcp.Gather(r.model.Engine, r.model.Layout, from.point), Position: from.position, Continued: true})
}

// enter reports whether the point was taken up. Otherwise the run starts afresh.
func (r *run[T]) enter(entry fast.Entry[T]) bool {
	before := r.path.Factorizations()
	switch {
	case fast.Enter(r.path, entry, r.systems.Cheap, r.method):
		r.session.journal.centrings += r.path.Factorizations() - before
		return true
	case entry.Continued:
		r.restart(entry.Position.Origin)
	default:
		r.coldStart(entry.Position.Origin)
	}
	return false
}

func (r *run[T]) firstOrigin() path.Origin {
	o := r.plan.Origin(r.form.Sizes(), r.model)
	if mu0 := r.session.options.Mu0; mu0 > 0 {
		o = o.Times(math.Sqrt(mu0 / o.Mu()))
	}
	return o.Times(max(1, restartFactor*r.session.attempt.balance.Size/max(o.X, o.Y)))
}

func (r *run[T]) coldStart(o path.Origin) {
	r.resumable = false
	r.path.MoveToOrigin(o)
	r.method.Adopt()
}

func (r *run[T]) announcedStart(o path.Origin) {
	r.coldStart(o)
	r.session.journal.start(o, r.model.Engine.Name(), r.form.Describe().Notes)
}

func (r *run[T]) restart(o path.Origin) {
	r.session.countRestart()
	r.announcedStart(o)
}

// restartLarger starts again from a larger origin, beyond the size that every solution is proven to have.
func (r *run[T]) restartLarger() {
	if r.session.attempt.restarts >= suspectRestarts {
		r.session.seekInfeasibility()
	}
	if r.session.rays.settled() {
		return
	}
	o := r.path.Position().Origin
	r.restart(o.Times(r.path.SolutionSize() * math.Pow(restartFactor, float64(r.session.attempt.restarts+1))))
}

// rescale notes the method's scaling, on top of the one in force, for the tier that starts again.
func (r *run[T]) rescale() {
	s := r.session
	next, _ := r.method.(method.Balancer).Balance()
	for row := range min(len(next.Exponents), len(s.attempt.balance.Exponents)) {
		next.Exponents[row] += s.attempt.balance.Exponents[row]
	}
	s.attempt.balance = next
	s.countRestart()
	s.attempt.history.forgetSizes()
}

func (s *session) countRestart() {
	s.attempt.restarts++
	s.journal.restarts++
}

package solver

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/newton"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
)

// outcome is how an iteration ended.
type outcome int

const (
	stepped outcome = iota
	// spoiled says that rounding errors prevented the step, or would have undone it.
	spoiled
	// outgrown says that the step would go further than the precision can follow.
	outgrown
)

// method is one way to follow the path.
type method interface {
	// adopt takes up the iterate, and reports whether it is near enough to the path.
	adopt() bool
	// step does one iteration, and notes it in the record.
	step(record *Record) outcome
	// vary switches to another way of stepping, after a spoiled step, and reports whether one is left to try.
	vary() bool
}

// run is a solve in progress, in one number type.
type run[T any] struct {
	*path[T]
	reduction *presolve.Reduction[T]
	plan      newton.Plan[T]
	// The rest is allocated when the run begins.
	hkm      *newton.HKM[T]
	method   method
	record   Record
	progress progress
	// verdict, once its status is set, is a proof of infeasibility.
	verdict Result
}

func newRun[T any](s *session, e *linalg.Engine[T]) *run[T] {
	problem := sdlcp.Convert(e, s.problem)
	r := &run[T]{}
	if s.options.NoPresolve {
		r.reduction = presolve.Identity(e, problem)
	} else {
		r.reduction = presolve.Reduce(e, problem, e.Import(s.options.Tolerance))
	}
	if s.balance.exponents != nil {
		r.reduction.ScaleRows(s.balance.exponents)
	}
	m := model.New(e, r.reduction.Reduced, r.reduction.Layout)
	r.path, r.plan = &path[T]{session: s, model: m, engine: e}, newton.NewPlan(m)
	return r
}

// allocate makes room for the iteration.
func (r *run[T]) allocate() {
	work, order := r.model.NewFull(), r.options.Order
	if r.hkm = newton.NewHKM(r.plan, work); order == 0 {
		order = bestOrder(r.model, r.hkm.Costs())
	}
	r.path.allocate(r.reduction, order, work)
	if r.options.Method == AHO {
		r.method = newAHOMethod(r.path, newton.NewAHO(r.hkm))
	} else {
		r.method = newFastMethod(r.path, r.hkm, order)
	}
}

func (r *run[T]) bits() int { return r.engine.Bits() }

func (r *run[T]) iterationFlops() float64 {
	costs := r.hkm.Costs()
	return costs.Factor + 2*float64(len(r.series.terms))*costs.Solve
}

func (r *run[T]) begin() {
	r.allocate()
	r.startAt(r.firstOrigin())
	if r.solved() || r.reduction.Suspect.Layout != nil && r.prove(r.reduction.Suspect, true, true) {
		return
	}
	if r.options.Start != nil && r.restarts == 0 {
		r.warmStart(r.reduction.Push(*r.options.Start), false)
	}
}

func (r *run[T]) firstOrigin() origin {
	o := chooseOrigin(r.engine, r.reduction.Reduced, r.options)
	return o.times(max(1, restartFactor*r.balance.size/max(o.x, o.y)))
}

// startAt starts from an origin, and tells the observer.
func (r *run[T]) startAt(o origin) {
	r.moveToOrigin(o)
	r.method.adopt()
	r.progress = newProgress(0)
	if r.observer != nil {
		setup := Setup{Options: r.options, Kernel: r.engine.Name(), Restarts: r.restarts, Presolve: r.reduction.Notes}
		setup.Mu0 = o.mu()
		r.observer.Start(setup)
	}
}

func (r *run[T]) resume(from snapshot) {
	r.allocate()
	if r.position = from.position; from.shape == r.shape() {
		r.warmStart(sdlcp.Gather(r.engine, r.model.Layout, from.solution), true)
		return
	}
	// More digits have told apart what presolve took to be equal.
	r.moveToOrigin(r.firstOrigin())
	r.method.adopt()
	r.progress = newProgress(0)
}

func (r *run[T]) shape() string {
	return fmt.Sprint(r.reduction.Notes, r.model.M, r.model.N, r.model.Size)
}

func (r *run[T]) snapshot(status Status) snapshot {
	if status != statusSpoiled && status != statusOutgrown {
		return snapshot{}
	}
	from := waypoint[T]{r.series.iterate(), r.position}
	if r.clean != nil {
		from = *r.clean
	}
	return snapshot{r.model.Dense(from.Point, r.model.NewFull()).Solution(r.engine), from.position, r.shape()}
}

func (r *run[T]) result(status Status) Result {
	result := r.verdict
	if result.Status == "" {
		result = r.best.result(status)
	}
	if r.verdict.Status == "" && r.reduction.Stages() > 0 {
		r.history.free = r.engine.Float(r.reduction.FreeSize())
	}
	result.Digits = digitsOf(r.bits())
	return result
}

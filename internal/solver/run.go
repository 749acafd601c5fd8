package solver

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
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
	// The rest is allocated when the run begins.
	systems  systems[T]
	method   method
	record   Record
	progress progress
	// verdict, once its status is set, is a proof of infeasibility.
	verdict Result
}

func newRun[T any](s *session, e *linalg.Engine[T]) *run[T] {
	form, m := newForm(s, e)
	return &run[T]{path: &path[T]{session: s, form: form, model: m, engine: e}}
}

// allocate makes room for the iteration.
func (r *run[T]) allocate() {
	work, order := r.model.NewFull(), r.options.Order
	if r.systems = r.form.systems(work); order == 0 {
		order = bestOrder(r.model, r.systems.costs)
	}
	r.path.allocate(order, work)
	if r.options.Method == AHO {
		r.method = newAHOMethod(r.path, r.systems.newAHO())
	} else {
		r.method = newFastMethod(r.path, r.systems, order)
	}
}

func (r *run[T]) bits() int { return r.engine.Bits() }

func (r *run[T]) iterationFlops() float64 {
	return r.systems.costs.Factor + 2*float64(len(r.series.terms))*r.systems.costs.Solve
}

func (r *run[T]) begin() {
	r.allocate()
	if r.startAt(r.firstOrigin()); r.solved() || r.seekCertificate() {
		return
	}
	if r.options.Start != nil && r.restarts == 0 {
		r.warmStart(r.form.push(*r.options.Start), false)
	}
}

func (r *run[T]) firstOrigin() origin {
	o := chooseOrigin(r.form.sizes(), r.model.N, r.options)
	return o.times(max(1, restartFactor*r.balance.size/max(o.x, o.y)))
}

// coldStart puts the iterate, the method and the progress at an origin.
func (r *run[T]) coldStart(o origin) {
	r.moveToOrigin(o)
	r.method.adopt()
	r.progress = newProgress(0)
}

// startAt starts from an origin, and tells the observer.
func (r *run[T]) startAt(o origin) {
	r.coldStart(o)
	if r.observer != nil {
		setup := Setup{Options: r.options, Kernel: r.engine.Name(), Restarts: r.restarts, Presolve: r.form.describe().notes}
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
	r.coldStart(r.firstOrigin())
}

func (r *run[T]) shape() string {
	return fmt.Sprint(r.form.describe().notes, r.model.M, r.model.N, r.model.Size)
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
	r.history.free = r.form.describe().inflation
	result.Digits = digitsOf(r.bits())
	return result
}

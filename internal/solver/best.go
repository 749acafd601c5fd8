package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/presolve"
)

// bestPoint keeps the point of least error that a solve has met, and judges it on the problem as given.
type bestPoint[T any] struct {
	model     *model.Model[T]
	reduction *presolve.Reduction[T]
	tolerance float64
	// target is the error in the model at which a point is expected to meet the tolerance.
	target float64
	point  model.Point[T]
	// worst is the point's largest error: verified, if it was worth that.
	worst float64
	// optimal tells that verdict confirms the original point to be within the tolerance.
	optimal  bool
	original sdlcp.Point[T]
	verdict  sdlcp.Verdict
	// work and work2 are scratch space in the full layout, and spare is such for the original problem.
	work, work2, spare []T
}

func newBestPoint[T any](m *model.Model[T], reduction *presolve.Reduction[T], tolerance float64, work, work2 []T) *bestPoint[T] {
	return &bestPoint[T]{
		model: m, reduction: reduction, tolerance: tolerance, target: tolerance,
		point: m.NewPoint(), worst: math.NaN(), work: work, work2: work2,
	}
}

// offer considers a point inside the cones, which must stay as it is if it proves optimal. The first is always kept.
func (b *bestPoint[T]) offer(p model.Point[T], q sdlcp.Quality) {
	worst := q.Errors.Worst()
	if worst <= b.tolerance {
		b.verify(p)
		bound := b.verdict.Bound()
		if b.optimal = bound <= b.tolerance && !b.model.Engine.Halted(); b.optimal {
			return
		}
		b.target = min(b.target, worst*max(0.01, b.tolerance/bound/2))
		worst = bound
	}
	if worst < b.worst || math.IsNaN(b.worst) {
		b.point.CopyFrom(p)
		b.worst = worst
	}
}

func (b *bestPoint[T]) verify(p model.Point[T]) {
	b.original = b.reduction.Lift(b.model.Dense(p, b.work), b.tolerance)
	work := b.work2
	if b.original.Layout != b.model.Layout {
		work = memory.Grow(&b.spare, b.original.Size)
	}
	b.verdict = b.reduction.Original.Verify(b.model.Engine, b.original, b.tolerance, work)
}

// result describes the point. It ends the solve, since the solution takes the scratch space.
func (b *bestPoint[T]) result(otherwise Status) Result {
	status := Optimal
	if !b.optimal {
		status = otherwise
		b.verify(b.point)
	}
	return Result{
		Status: status, PrimalObjective: b.verdict.PrimalObjective, DualObjective: b.verdict.DualObjective,
		DIMACS: b.verdict.Errors, Solution: b.original.Solution(b.model.Engine),
	}
}

package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// bestPoint keeps the point of least error that a solve has met.
type bestPoint[T any] struct {
	model     *model.Model[T]
	tolerance float64
	point     model.Point[T]
	// worst is the point's largest DIMACS error.
	worst float64
	// optimal tells that verdict confirms the point to be within the tolerance.
	optimal     bool
	verdict     model.Verdict
	work, work2 []T
}

func newBestPoint[T any](m *model.Model[T], tolerance float64, work, work2 []T) *bestPoint[T] {
	return &bestPoint[T]{model: m, tolerance: tolerance, point: m.NewPoint(), worst: math.NaN(), work: work, work2: work2}
}

// offer considers a point inside the cones. The first is always kept.
func (b *bestPoint[T]) offer(p model.Point[T], q model.Quality) {
	worst := q.Errors.Worst()
	if worst <= b.tolerance {
		b.verify(p)
		b.optimal = b.verdict.Within(b.tolerance) && !b.model.Engine.Halted()
		worst = max(worst, b.verdict.Errors.Worst())
	}
	if b.optimal || worst < b.worst || math.IsNaN(b.worst) {
		b.point.CopyFrom(p)
		b.worst = worst
	}
}

func (b *bestPoint[T]) verify(p model.Point[T]) {
	b.verdict = b.model.Verify(p, b.work)
	b.model.VerifyCones(&b.verdict, p, b.tolerance, b.work, b.work2)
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
		DIMACS: b.verdict.Errors, Solution: b.model.Solution(b.point, b.work),
	}
}

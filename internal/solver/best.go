package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/memory"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/verify"
)

const (
	// coneShare is the share of the tolerance that undoing presolve may spend on X's cone.
	// In float64 that keeps x small enough to write down; with more digits there is no need.
	coneShare, wideConeShare = 0.45, 0.03
	// targetStep bounds by how much one failed verification lowers the target, in its logarithm.
	targetStep = 5
)

// bestPoint keeps the point of least error that a solve has met, and judges it on the problem as given.
type bestPoint[T any] struct {
	model *model.Model[T]
	form  form[T]
	// All errors are held as logarithms.
	tolerance float64
	// target is the error in the model at which a point is expected to meet the tolerance.
	target float64
	point  model.Point[T]
	// worst is the point's largest error: verified, if it was worth that.
	worst float64
	// optimal tells that verdict confirms the original point to be within the tolerance.
	optimal bool
	// doubtful tells that the precision is too low to confirm any point.
	doubtful bool
	original sdlcp.Point[T]
	verdict  verify.Verdict
	// work and work2 are scratch space in the full layout, and spare is such for the original problem.
	work, work2, spare []T
}

func newBestPoint[T any](m *model.Model[T], f form[T], tolerance float64, work, work2 []T) *bestPoint[T] {
	return &bestPoint[T]{
		model: m, form: f, tolerance: tolerance, target: tolerance,
		point: m.NewPoint(), worst: math.NaN(), work: work, work2: work2,
	}
}

// offer considers a point inside the cones, which must stay as it is if it proves optimal. The first is always kept.
func (b *bestPoint[T]) offer(p model.Point[T], q sdlcp.Quality) {
	worst := q.LogError()
	if worst <= b.tolerance {
		if b.verify(p); b.optimal {
			return
		}
		b.target = min(b.target, worst+max(-targetStep, b.tolerance-b.verdict.LogBound-math.Ln2))
		b.doubtful = b.verdict.LogDoubt > b.tolerance-math.Ln2 || worst < b.model.Engine.Log(b.model.Engine.Epsilon())
		worst = b.verdict.LogBound
	}
	if worst < b.worst && !b.model.Engine.Halted() || math.IsNaN(b.worst) {
		b.point.CopyFrom(p)
		b.worst = worst
	}
}

// offerUnfactored reports whether a point that may lie just outside the cones is optimal.
func (b *bestPoint[T]) offerUnfactored(p model.Point[T]) bool {
	b.verify(p)
	return b.optimal
}

// lift returns a point as one of the original problem.
func (b *bestPoint[T]) lift(p model.Point[T]) sdlcp.Point[T] {
	e, share := b.model.Engine, coneShare
	if e.Bits() > float64Bits {
		share = wideConeShare
	}
	return b.form.lift(b.model.Dense(p, b.work), e.Exp(b.tolerance+math.Log(share)))
}

func (b *bestPoint[T]) verify(p model.Point[T]) {
	e, work := b.model.Engine, b.work2
	if b.original = b.lift(p); b.original.Layout != b.model.Layout {
		work = memory.Grow(&b.spare, b.original.Size)
	}
	b.verdict = b.form.verify(b.original, e.Exp(b.tolerance), work)
	b.optimal = b.verdict.LogBound <= b.tolerance && !e.Halted()
}

// result describes the point. It ends the solve, since the solution takes the scratch space.
func (b *bestPoint[T]) result(status Status) Result {
	if !b.optimal {
		b.verify(b.point)
	}
	if b.optimal {
		status = Optimal
	}
	return Result{
		Status: status, Quality: b.verdict.Quality, CertificateError: number.NaN(),
		Solution: b.original.Solution(b.model.Engine),
	}
}

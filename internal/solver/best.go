package solver

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// bestPoint is a path's judge. It keeps a copy of the point of least error.
type bestPoint[T any] struct {
	judge *judge[T]
	model *model.Model[T]
	point model.Point[T]
	// worst is the logarithm of the point's largest error: verified, if it was worth that.
	worst float64
	// quality is the point's in the model.
	quality sdlcp.Quality
	// work takes the X of a point in the full layout.
	work []T
}

func newBestPoint[T any](f form.Form[T], logTolerance float64, scratch model.Scratch[T]) *bestPoint[T] {
	return &bestPoint[T]{
		judge: newJudge(f, logTolerance, scratch.Second), model: f.Model(), point: f.Model().NewPoint(), worst: math.NaN(), work: scratch.First,
	}
}

// Solved implements path.Judge.
func (b *bestPoint[T]) Solved() bool { return b.judge.solved() }

// LogTarget implements path.Judge.
func (b *bestPoint[T]) LogTarget() float64 { return b.judge.target }

// Offer implements path.Judge. The first point is always kept.
func (b *bestPoint[T]) Offer(p model.Point[T], q sdlcp.Quality) {
	e, worst := b.model.Engine, q.LogError()
	if worst <= b.judge.tolerance {
		worst = b.judge.examine(b.dense(p), worst)
		if b.Solved() {
			return
		}
		// The other errors may rest on their own rounding, but X•Y shows when further steps can change nothing.
		if q.DIMACS[sdlcp.Complementarity].Log() < e.Log(e.Epsilon()) {
			b.judge.doubtful = true
		}
	}
	if worst < b.worst || math.IsNaN(b.worst) {
		b.point.CopyFrom(p)
		b.worst, b.quality = worst, q
	}
}

func (b *bestPoint[T]) dense(p model.Point[T]) sdlcp.Point[T] { return b.model.Dense(p, b.work) }

// confirm reports whether a point that may lie outside the cones is optimal.
func (b *bestPoint[T]) confirm(p model.Point[T]) bool {
	b.judge.verify(b.dense(p))
	return b.Solved()
}

// result describes the best point, with the given status unless it proves optimal.
func (b *bestPoint[T]) result(status Status) Result {
	if b.Solved() {
		return *b.judge.optimal
	}
	if b.isMeasuredAlready(status) {
		return measured(status, b.quality, b.judge.form.Export(b.judge.lift(b.dense(b.point))))
	}
	return b.judge.result(b.dense(b.point), status)
}

// isMeasuredAlready reports whether a stopped run does without the verifier, whose factorisations of a large block take seconds.
// The method has factored the point too, and measured it on a model that is the problem as given. It must be short of the tolerance.
func (b *bestPoint[T]) isMeasuredAlready(status Status) bool {
	const largeOrder = 500
	return (status == TimeLimit || status == Interrupted) && b.judge.form.Describe().AsGiven && b.quality.LogError() > b.judge.tolerance &&
		slices.ContainsFunc(b.model.Blocks, func(block model.Block[T]) bool { return block.N >= largeOrder })
}

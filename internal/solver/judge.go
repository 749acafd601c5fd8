package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// coneShare is the share of the tolerance that undoing presolve may spend on X's cone.
	// In float64 that keeps x small enough to write down; with more digits there is no need.
	coneShare, wideConeShare = 0.45, 0.03
	// targetStep bounds by how much one failed verification lowers the target, in its logarithm.
	targetStep = 5
)

// judge has the verifier measure points of a model on the problem as given. All errors are held as logarithms.
type judge[T any] struct {
	e         *linalg.Engine[T]
	form      form.Form[T]
	tolerance float64
	// target is the error in the model at which a point is expected to meet the tolerance.
	target float64
	// optimal is nil until a point has been verified to meet the tolerance.
	optimal *Result
	// doubtful tells that the precision is too low to confirm any point.
	doubtful bool
	// unliftable tells that a point within the tolerance was not even near a solution once its faces were undone.
	unliftable bool
	// work is in the model's full layout. spare takes its place for a problem that presolve gave another.
	work, spare []T
}

func newJudge[T any](f form.Form[T], logTolerance float64, work []T) *judge[T] {
	return &judge[T]{e: f.Model().Engine, form: f, tolerance: logTolerance, target: logTolerance, work: work}
}

func (j *judge[T]) solved() bool { return j.optimal != nil }

// examine verifies a point whose largest error in the model is within the tolerance, and returns its largest error as verified.
// If that misses the tolerance, the target is lowered by the shortfall and a further factor of 2.
func (j *judge[T]) examine(p sdlcp.Point[T], worst float64) float64 {
	_, verdict := j.verify(p)
	if !j.solved() {
		j.target = min(j.target, worst+max(-targetStep, j.tolerance-verdict.LogBound-math.Ln2))
		j.doubtful = verdict.LogDoubt > j.tolerance-math.Ln2
		j.unliftable = !verdict.IsNear() && j.form.Describe().Faces > 0
	}
	return verdict.LogBound
}

// lift returns a point as one of the original problem, until the next lift.
func (j *judge[T]) lift(p sdlcp.Point[T]) sdlcp.Point[T] {
	share := coneShare
	if precision.Bits(j.e.Bits()) > precision.Float64 {
		share = wideConeShare
	}
	return j.form.Lift(p, j.e.Exp(j.tolerance+math.Log(share)))
}

// verify lifts and measures a point, and keeps it if it is optimal.
func (j *judge[T]) verify(p sdlcp.Point[T]) (sdlcp.Point[T], verify.Verdict) {
	e, original, work := j.e, j.lift(p), j.work
	if original.Layout != p.Layout {
		work = memory.Grow(&j.spare, original.Size)
	}
	verdict := j.form.Verify(original, e.Exp(j.tolerance), work)
	if verdict.LogBound <= j.tolerance {
		j.optimal = new(measured(Optimal, verdict.Quality, j.form.Export(original)))
	}
	return original, verdict
}

// result describes a point, with the given status unless it proves optimal.
func (j *judge[T]) result(p sdlcp.Point[T], status Status) Result {
	original, verdict := j.verify(p)
	if j.solved() {
		return *j.optimal
	}
	return measured(status, verdict.Quality, j.form.Export(original))
}

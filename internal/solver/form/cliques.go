package form

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/path"
)

// Cliques is an SDP whose large sparse blocks have been split. It has the same decimals, so a proof for it is one for the whole.
type Cliques struct {
	Cover   *chordal.Cover
	Problem *sdlcp.SDP
	Prover  *verify.Prover
}

// onCliques is the form of the split problem, whose points and rays it gives as those of the whole. It takes no start.
type onCliques[T any] struct {
	*sdp[T]
	cover   *chordal.Cover
	settled sdlcp.Point[T]
}

func newOnCliques[T any](e *linalg.Engine[T], options Options) *onCliques[T] {
	options.Prover = options.Cliques.Prover
	return &onCliques[T]{sdp: newSDP(e, options.Cliques.Problem, options), cover: options.Cliques.Cover}
}

func (*onCliques[T]) Push(sdlcp.Solution) (sdlcp.Point[T], bool) { return sdlcp.Point[T]{}, false }

func (f *onCliques[T]) Lift(p sdlcp.Point[T], slack T) sdlcp.Point[T] {
	p = f.sdp.Lift(p, slack)
	if f.settled.Layout == nil {
		f.settled = sdlcp.NewPoint[T](p.Layout, len(p.Variables))
	}
	copy(f.settled.Variables, p.Variables)
	copy(f.settled.X, p.X)
	copy(f.settled.Y, p.Y)
	chordal.Settle(f.e, f.cover, f.settled)
	return f.settled
}

func (f *onCliques[T]) Verify(p sdlcp.Point[T], tolerance T, work []T) verify.Verdict {
	return verify.OnCliques(f.e, f.cover, f.reduction.Original, p, tolerance, work)
}

func (f *onCliques[T]) Export(p sdlcp.Point[T]) sdlcp.Solution {
	return f.cover.Join(p.Solution(f.e), precision.Bits(f.e.Bits()))
}

func (f *onCliques[T]) joined(ray *verify.Ray) *verify.Ray {
	if ray != nil {
		ray.Point = f.cover.Join(ray.Point, ray.Point.Precision())
	}
	return ray
}

func (f *onCliques[T]) ProveSuspect() *verify.Ray { return f.joined(f.sdp.ProveSuspect()) }

func (f *onCliques[T]) Ray(side verify.Side, p *path.Path[T]) *verify.Ray {
	return f.joined(f.sdp.Ray(side, p))
}

func (f *onCliques[T]) Examine(p *path.Path[T]) Evidence {
	found := f.sdp.Examine(p)
	found.Proof = f.joined(found.Proof)
	return found
}

func (f *onCliques[T]) ExamineRays(p sdlcp.Point[T]) Evidence {
	found := f.sdp.ExamineRays(p)
	found.Proof = f.joined(found.Proof)
	return found
}

func (f *onCliques[T]) Describe() Description {
	described := f.sdp.Describe()
	described.Notes = slices.Concat([]presolve.Note{{Code: presolve.SplitIntoCliques, Figure: float64(f.cover.Count())}}, described.Notes)
	described.LiftSize += int64(f.model.Size)
	return described
}

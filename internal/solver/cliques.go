package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
)

const (
	// A sparse X saves about sparseSaving·n³ of the cost estimated for a block of order n.
	sparseSaving = 25
	// Small blocks run at under half the speed that is estimated, and threads share them less well. So cliques must seem leastGain times as fast.
	leastGain = 6
)

// exactUnder leaves out the cliques if the attempt keeps the blocks as they were stated.
func (s *session) exactUnder(way form.Presolve) presolve.Exact {
	if way.Off || way.Faces == presolve.AllFaces {
		return s.exact.Split(nil)
	}
	return s.exact
}

// cheaperRun lays the problem out, on cliques if that pays. Both forms are presolved before they are compared.
func cheaperRun[T any](s *session, e *linalg.Engine[T]) *run[T] {
	if s.weighedCliques || !s.isSDP() {
		return newRun(s, e)
	}
	s.weighedCliques = true
	if s.saved != nil {
		if s.onCliques {
			s.splitBlocks(s.exact.ChooseCover(math.Inf(1), e.Poll))
		}
		return newRun(s, e)
	}
	whole := newRun(s, e)
	mostFlops := whole.mostCliqueFlops()
	if mostFlops <= 0 {
		return whole
	}
	cover := s.exact.ChooseCover(mostFlops, e.Poll)
	if cover == nil {
		return whole
	}
	// Each form's memory goes before the other is laid out.
	s.splitBlocks(cover)
	if split := newRun(s, e); split.roughIterationFlops() <= mostFlops {
		return split
	}
	s.splitBlocks(nil)
	return newRun(s, e)
}

// splitBlocks has the solve go on with a cover's cliques, or with none.
func (s *session) splitBlocks(cover *chordal.Cover) {
	s.onCliques, s.exact = cover != nil, s.exact.Split(cover)
}

// mostCliqueFlops returns the cost of an iteration below which cliques pay. It is zero if presolve is off, or has left no large
// block with a sparse factor. Only the whole problem can take up a start, so it is also zero if there is one and the whole fits in memory.
func (r *run[T]) mostCliqueFlops() float64 {
	cubes := 0.0
	for i := range r.model.Blocks {
		if b := &r.model.Blocks[i]; b.N >= chordal.LeastOrder && b.DivideFlops() < b.ProductFlops() {
			cubes += math.Pow(float64(b.N), 3)
		}
	}
	if cubes == 0 || r.session.options.NoPresolve || r.session.options.Start != nil && r.affords(0) {
		return 0
	}
	return (r.roughIterationFlops() - sparseSaving*cubes) / leastGain
}

// leavesOpen reports whether a result may have a Y that is given on a pattern alone.
func (s *session) leavesOpen(result Result) bool {
	return s.exact.Cover != nil && s.exact.Cover.LeavesOpen() && result.Status != infeasible(verify.Dual.Exchanged(s.exact.Restatement.Dualised()))
}

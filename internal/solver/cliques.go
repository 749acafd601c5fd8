package solver

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/chordal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/form"
)

const (
	// A sparse X saves about sparseSaving·n³ of the cost estimated for a block of order n.
	sparseSaving = 25
	// Small blocks run at under half the speed that is estimated, and threads share them less well. So cliques must seem leastGain times as fast.
	leastGain = 6
)

// cliques is a solve's choice of whether to split its large sparse blocks. It is made once, or comes from the start's state.
type cliques struct {
	// weighed tells that the choice has been made, and chosen that it was for the cliques.
	weighed, chosen bool
	split           *form.Cliques
}

// under returns the split problem, unless the attempt keeps the blocks as they were stated.
func (c cliques) under(way form.Presolve) *form.Cliques {
	if way.Off || way.Faces == presolve.AllFaces {
		return nil
	}
	return c.split
}

// cheaperRun lays the problem out, on cliques if that pays. Both forms are presolved before they are compared.
func cheaperRun[T any](s *session, e *linalg.Engine[T]) *run[T] {
	if s.cliques.weighed || !s.isSDP() {
		return newRun(s, e)
	}
	s.cliques.weighed = true
	if s.saved != nil {
		if s.cliques.chosen {
			s.splitBlocks(chordal.Choose(s.problem.(*sdlcp.SDP), math.Inf(1), e.Poll))
		}
		return newRun(s, e)
	}
	whole := newRun(s, e)
	mostFlops := whole.mostCliqueFlops()
	if mostFlops <= 0 {
		return whole
	}
	cover := chordal.Choose(s.problem.(*sdlcp.SDP), mostFlops, e.Poll)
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
	s.cliques.chosen, s.cliques.split = cover != nil, nil
	if cover != nil {
		problem := cover.Split(s.problem.(*sdlcp.SDP))
		s.cliques.split = &form.Cliques{Cover: cover, Problem: problem, Prover: s.prover.For(problem)}
	}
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
	return s.cliques.split != nil && s.cliques.split.Cover.LeavesOpen() && result.Status != DualInfeasible
}

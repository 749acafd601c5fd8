package split

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
)

// The costs of the parts of a step, in flops of a dense product on one thread.
const (
	// An eigendecomposition of order n takes eigenCubic·n³, which threads share, and eigenSquare·n², which they do not.
	eigenCubic, eigenSquare = 6, 2000
	// The derivative takes derivativeFlops·n² for each unit of rank, and packingFlops·n² besides.
	derivativeFlops, packingFlops = 10, 60
	// entryFlops is for an entry of the data, and loneFlops for a row outside the blocks.
	entryFlops, loneFlops = 120, 200
	// A step has serialPasses over a vector, besides the mixer's.
	serialPasses = 25
	// Setting up takes as long as setupSteps steps do outside the blocks, and pairFlops for two entries at one position.
	setupSteps, pairFlops = 15, 60
	// A problem that suits the method takes about so many steps of each kind, at a quarter of full rank.
	usualExact, usualLinear = 30, 200
)

// Plan is the method before anything large is allocated for it. Its costs are times, in flops of a dense product on all threads.
type Plan[T any] struct {
	model     *model.Model[T]
	problem   *sdlcp.ConicOf[T]
	space     space
	structure *supernodal.Structure
	// entries counts those of F_1 to F_m, and pairs those of entries at one position.
	entries int
	pairs   float64
	// linearises tells that some block is large enough to use the projection's derivative.
	linearises bool
}

// NewPlan returns the plan for a problem and its model, which must then be analysed. It does not read the data.
func NewPlan[T any](m *model.Model[T], problem *sdlcp.ConicOf[T]) *Plan[T] {
	p := &Plan[T]{model: m, problem: problem, space: newSpace(m.Layout), structure: new(supernodal.Structure), entries: problem.Nonzeros() - len(problem.F[0])}
	for i := range m.Blocks {
		p.linearises = p.linearises || m.Blocks[i].N >= linearOrder
	}
	return p
}

// Analyse finds the pattern of the Gram matrix's factor. It gives up, and reports false, once UsualFlops exceeds mostFlops.
func (p *Plan[T]) Analyse(mostFlops float64) bool {
	if p.UsualFlops() > mostFlops {
		return false
	}
	shared := sharedPositions(p.model.Engine, p.space, p.problem.F[1:])
	for row := range shared.Rows() {
		members, _ := shared.Row(row)
		p.pairs += float64(len(members)) * float64(len(members))
	}
	if p.UsualFlops() > mostFlops {
		return false
	}
	p.structure = supernodal.AnalyzeOn(p.model.Engine, p.model.M, shared)
	return p.UsualFlops() <= mostFlops
}

// Numbers returns about how many numbers the method takes.
func (p *Plan[T]) Numbers() int64 {
	// Beside the mixer's: two iterates, the data's three, and what the scaling and the steps work in.
	const vectors, variableVectors = 2*depth + 16, 8
	numbers := vectors*int64(p.space.length()) + variableVectors*int64(p.model.M) + 2*int64(p.structure.Size())
	return numbers + spectrumSquares*int64(p.model.Size-p.model.Diagonal)
}

// UsualFlops is the cost of a problem that suits the method. Before the analysis it leaves out the Gram matrix.
func (p *Plan[T]) UsualFlops() float64 {
	quarter := func(block int) int { return p.model.Blocks[block].N / 4 }
	return p.setupFlops() + usualExact*p.stepFlops(true, quarter) + usualLinear*p.stepFlops(false, quarter)
}

func (p *Plan[T]) threads() float64 { return float64(p.model.Engine.Threads()) }

func (p *Plan[T]) setupFlops() float64 {
	return setupSteps*p.vectorFlops() + p.threads()*pairFlops*p.pairs + p.structure.Flops
}

// vectorFlops is the cost of a step outside the blocks.
func (p *Plan[T]) vectorFlops() float64 {
	pass := model.StreamFlops * float64(p.space.length())
	serial := serialPasses*pass + entryFlops*float64(p.entries) + loneFlops*float64(p.space.Diagonal)
	return p.threads()*(serial+p.structure.VectorFlops) + 2*depth*pass
}

// stepFlops is the cost of a step, given the rank of each block's smaller part.
func (p *Plan[T]) stepFlops(exact bool, rank func(block int) int) float64 {
	var shared, serial, longest float64
	for i := range p.model.Blocks {
		n, r := float64(p.model.Blocks[i].N), float64(rank(i))
		cubic, square := derivativeFlops*r*n*n, packingFlops*n*n
		if exact || n < linearOrder {
			cubic, square = (eigenCubic*n+r)*n*n, eigenSquare*n*n
		}
		shared, serial, longest = shared+cubic, serial+square+model.CallFlops, max(longest, square)
	}
	return p.vectorFlops() + shared + max(serial, p.threads()*longest)
}

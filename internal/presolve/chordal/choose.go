package chordal

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// LeastOrder is the least order of a block that is worth a look.
const LeastOrder = 400

// The costs of an iteration, in flops of a dense product.
const (
	// A block of order n takes cubicFlops·n³ + squareFlops·n².
	cubicFlops, squareFlops = 30, 4000
	// Each entry that two cliques share is one more variable. It takes linkFlops, and pairFlops for each such variable in the same clique.
	linkFlops, pairFlops = 20_000, 200
)

// flops is a clique's share of an iteration, without the problem's own variables.
func (s shape) flops() float64 {
	n, passed := float64(s.order()), float64(triangle(s.shared))
	variables := float64(s.links) + passed
	factor := (variables*variables*variables - passed*passed*passed) / 3
	return (cubicFlops*n+squareFlops)*n*n + linkFlops*passed + pairFlops*variables*variables + factor
}

func isCheaperMerged(parent, child shape) bool {
	return isWithin(parent, child) || parent.with(child).flops() <= parent.flops()+child.flops()
}

// Choose returns a cover of the problem's large blocks by cliques, or nil if none gains by it, or
// if an iteration on them would take more than mostFlops. It calls poll often, which may panic.
// The embedded blocks are real forms of Hermitian matrices.
func Choose(p *sdlcp.Conic, embedded []int, mostFlops float64, poll func()) *Cover {
	forests := map[int]*forest{}
	for block, b := range p.Blocks {
		if b.IsVector() || b.Size < LeastOrder {
			continue
		}
		positions := dataPositions(p, int32(block))
		if slices.Contains(embedded, block) {
			positions = twinned(positions, int32(b.Size/2))
		}
		f, flops := newForest(supernodal.Analyze(b.Size, supernodal.Edges(b.Size, positions), poll)), 0.0
		f.merge(isCheaperMerged)
		for _, n := range f.nodes {
			if !n.merged {
				flops += n.flops()
			}
		}
		if flops < (shape{own: b.Size}).flops() {
			forests[block], mostFlops = f, mostFlops-flops
		}
	}
	if len(forests) == 0 || mostFlops < 0 {
		return nil
	}
	return newCover(p, forests)
}

// dataPositions yields the row and column of each entry of the data in a block.
func dataPositions(p *sdlcp.Conic, block int32) iter.Seq2[int32, int32] {
	return func(yield func(row, col int32) bool) {
		for _, f := range p.F {
			begin, _ := slices.BinarySearchFunc(f, block, func(e sdlcp.Entry, block int32) int { return int(e.Block - block) })
			for k := begin; k < len(f) && f[k].Block == block; k++ {
				if !yield(f[k].Row, f[k].Col) {
					return
				}
			}
		}
	}
}

// twinned gives rows i and n+i the same neighbours, so that the cliques of a real form are those of its Hermitian matrix.
func twinned(positions iter.Seq2[int32, int32], n int32) iter.Seq2[int32, int32] {
	return func(yield func(row, col int32) bool) {
		for row, col := range positions {
			low, high := min(row%n, col%n), max(row%n, col%n)
			if !yield(low, high) || !yield(n+low, n+high) || !yield(low, n+high) || !yield(high, n+low) || !yield(low, n+low) || !yield(high, n+high) {
				return
			}
		}
	}
}

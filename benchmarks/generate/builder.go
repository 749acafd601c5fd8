package main

import (
	"iter"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// constant is the number of F_0 among the matrices.
const constant = 0

// builder collects an SDP: minimise c·x with X = Σ x_i F_i − F_0 ⪰ 0, or maximise F_0•Y with F_i•Y = c_i.
type builder struct{ sdp sdlcp.Conic }

func newBuilder() *builder { return &builder{sdlcp.Conic{F: make([]sdlcp.Sparse, 1)}} }

// block is one of a builder's.
type block struct {
	of    *builder
	index int32
}

func (b *builder) semidefinite(order int) block { return b.newBlock(sdlcp.Block{Size: order}) }

func (b *builder) diagonal(order int) block {
	return b.newBlock(sdlcp.Block{Cone: sdlcp.Nonnegative, Size: order})
}

func (b *builder) newBlock(shape sdlcp.Block) block {
	b.sdp.Blocks = append(b.sdp.Blocks, shape)
	return block{b, int32(len(b.sdp.Blocks) - 1)}
}

// variable adds an x_i, which is also an equation for Y, and returns the number of its matrix.
func (b *builder) variable(cost float64) int {
	b.sdp.Cost, b.sdp.F = append(b.sdp.Cost, cost), append(b.sdp.F, nil)
	return len(b.sdp.Cost)
}

// add adds to an entry of a matrix, and to its mirror image.
func (k block) add(matrix, i, j int, value float64) {
	f := &k.of.sdp.F[matrix]
	*f = append(*f, sdlcp.Entry{Block: k.index, Row: int32(min(i, j)), Col: int32(max(i, j)), Value: value})
}

func (k block) order() int { return k.of.sdp.Blocks[k.index].Size }

func (k block) addIdentity(matrix int, factor float64) {
	for i := range k.order() {
		k.add(matrix, i, i, factor)
	}
}

// fill adds a symmetric matrix, given by its upper triangle.
func (k block) fill(matrix int, entry func(i, j int) float64) {
	for i, j := range upper(k.order()) {
		if value := entry(i, j); value != 0 {
			k.add(matrix, i, j, value)
		}
	}
}

// upper yields the pairs i ≤ j below n.
func upper(n int) iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i := range n {
			for j := i; j < n; j++ {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}

// problem sorts the entries, and adds up those at one place.
func (b *builder) problem() *sdlcp.Conic {
	for i, f := range b.sdp.F {
		slices.SortStableFunc(f, sdlcp.ComparePositions)
		sums := f[:0]
		for _, entry := range f {
			if last := len(sums) - 1; last >= 0 && sdlcp.ComparePositions(sums[last], entry) == 0 {
				sums[last].Value += entry.Value
			} else {
				sums = append(sums, entry)
			}
		}
		b.sdp.F[i] = slices.DeleteFunc(sums, func(e sdlcp.Entry) bool { return e.Value == 0 })
	}
	return &b.sdp
}

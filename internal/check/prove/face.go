package prove

import (
	"iter"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

type entry = sdlcp.EntryOf[number.Number]

// Face is a face of the cones: the matrices W·Z·Wᵀ with Z ⪰ 0. Z is their part on the kept rows, and each
// other row is tied to those by a row of W. In a vector an entry is tied to one entry, or to none.
type Face struct {
	blocks []proof.Block
	ties   []proof.Tie
	// first counts the rows before each block. tieOf has each row's place in ties, from 1, or 0 if it is kept.
	first []int
	tieOf []int32
}

func newFace(blocks []proof.Block, ties []proof.Tie) Face {
	f := Face{blocks: blocks, ties: ties, first: make([]int, len(blocks)+1)}
	for b, block := range blocks {
		f.first[b+1] = f.first[b] + block.Size
	}
	f.tieOf = make([]int32, f.rows())
	for i, tie := range ties {
		f.tieOf[f.index(tie.Block, tie.Row)] = int32(i + 1)
	}
	return f
}

// support returns the face on which a matrix's rows are zero wherever its diagonal is not positive.
func support(blocks []proof.Block, matrix iter.Seq[entry]) Face {
	whole := newFace(blocks, nil)
	positive := make([]bool, whole.rows())
	for e := range matrix {
		if e.Row == e.Col {
			positive[whole.index(e.Block, e.Row)] = !e.Value.IsZero() && !math.Signbit(e.Value.Float64())
		}
	}
	var ties []proof.Tie
	for b, block := range blocks {
		for i := range int32(block.Size) {
			if !positive[whole.index(int32(b), dominantRow(block, i))] {
				ties = append(ties, proof.Tie{Block: int32(b), Row: i})
			}
		}
	}
	return newFace(blocks, ties)
}

// rows counts the rows of all the blocks, and index numbers them.
func (f Face) rows() int                { return f.first[len(f.blocks)] }
func (f Face) index(block, i int32) int { return f.first[block] + int(i) }

func (f Face) isMatrix(block int32) bool { return f.blocks[block].Cone == proof.Semidefinite }

// keeps reports whether an entry is one of Z.
func (f Face) keeps(block, i, j int32) bool {
	return f.tieOf[f.index(block, i)] == 0 && f.tieOf[f.index(block, j)] == 0
}

// terms returns a row of W. A kept row is its own one term, which is stored in own to spare an allocation.
func (f Face) terms(block, i int32, own *[1]proof.Term) []proof.Term {
	if at := f.tieOf[f.index(block, i)]; at > 0 {
		return f.ties[at-1].Terms
	}
	own[0] = proof.Term{Row: i, Factor: one}
	return own[:]
}

// matrixTies returns the ties that a witness lists. The checker needs none for a vector.
func (f Face) matrixTies() []proof.Tie {
	return slices.DeleteFunc(slices.Clone(f.ties), func(tie proof.Tie) bool { return !f.isMatrix(tie.Block) })
}

// fill turns Z into W·Z·Wᵀ, in place. Where two tied rows cross, the later one finds the earlier one filled in.
func (f Face) fill(blocks []proof.Matrix) []proof.Matrix {
	var sum proof.Sum
	for _, tie := range f.ties {
		a := blocks[tie.Block]
		if !f.isMatrix(tie.Block) {
			for _, t := range tie.Terms {
				a.Set(tie.Row, tie.Row, t.Factor.Mul(a.At(t.Row, t.Row)))
			}
			continue
		}
		set := func(col int32) {
			sum.Reset(proof.Number{})
			for _, t := range tie.Terms {
				sum.AddProduct(t.Factor, a.At(t.Row, col))
			}
			a.Set(tie.Row, col, sum.Number())
		}
		for col := int32(0); int(col) < len(a) && len(tie.Terms) > 0; col++ {
			set(col)
		}
		set(tie.Row)
	}
	return blocks
}

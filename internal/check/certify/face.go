package certify

import (
	"iter"
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/check/verify"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// row names a row of a block, or an entry of a vector.
type row struct{ block, row int32 }

// face is a face of the cones, given by the rows that are tied to others. In a vector an entry is tied to entries.
type face struct {
	ties []proof.Tie
	// tieOf has the place in ties of each tied row.
	tieOf map[row]int
}

var one = proof.Integer(1)

func newFace(ties []proof.Tie) face {
	f := face{ties, make(map[row]int, len(ties))}
	for i, tie := range ties {
		f.tieOf[row{tie.Block, tie.Row}] = i
	}
	return f
}

// faceOf converts a face that the verifier has guessed.
func faceOf(dependents []verify.Dependent) face {
	ties := make([]proof.Tie, len(dependents))
	for i, d := range dependents {
		ties[i] = proof.Tie{Block: d.Block, Row: d.Row}
		for k, on := range d.On {
			ties[i].Terms = append(ties[i].Terms, proof.Term{Row: on, Factor: proof.FromRat(d.Factors[k])})
		}
	}
	return newFace(ties)
}

// support returns the face on which a matrix's rows are zero wherever its diagonal is not positive.
func support(blocks []proof.Block, matrix iter.Seq[sdlcp.EntryOf[number.Number]]) face {
	positive := map[row]bool{}
	for e := range matrix {
		if e.Row == e.Col && !e.Value.IsZero() && !math.Signbit(e.Value.Float64()) {
			positive[row{e.Block, e.Row}] = true
		}
	}
	var ties []proof.Tie
	for b, block := range blocks {
		for i := range int32(block.Size) {
			decisive := row{int32(b), i}
			if block.Cone == proof.SecondOrder {
				decisive.row = 0
			}
			if !positive[decisive] {
				ties = append(ties, proof.Tie{Block: int32(b), Row: i})
			}
		}
	}
	return newFace(ties)
}

func (f face) isTied(block, i int32) bool {
	_, tied := f.tieOf[row{block, i}]
	return tied
}

// terms returns a row in terms of the kept ones. A kept row is its own one term, which is stored in own to spare an allocation.
func (f face) terms(block, i int32, own *[1]proof.Term) []proof.Term {
	if at, tied := f.tieOf[row{block, i}]; tied {
		return f.ties[at].Terms
	}
	own[0] = proof.Term{Row: i, Factor: one}
	return own[:]
}

// fill sets the tied rows from the kept ones. Where two tied rows cross, the later one finds the earlier one filled in.
func (f face) fill(blocks []proof.Matrix, shapes []proof.Block) {
	var sum proof.Sum
	for _, tie := range f.ties {
		a := blocks[tie.Block]
		if shapes[tie.Block].Cone != proof.Semidefinite {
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
}

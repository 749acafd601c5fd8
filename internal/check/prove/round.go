package prove

import (
	"cmp"
	"context"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// For a bound, a face may expand the data into boundTerms, and termsPerEntry for each of their entries. The equations may take boundWork.
	boundTerms, termsPerEntry, boundWork = 5e6, 8, 1e11
	// Work is counted in products of two words, so that a search repeats. An operation on short fractions takes fractionWork.
	fractionWork = 20

	errDenseFace = proof.Fault("the face is too dense to work on")
	errBudget    = proof.Fault("solving its equations exactly is too much work")
)

// budget is the work that is left for a task.
type budget struct {
	ctx  context.Context
	left int64
}

// spend returns errBudget once the work is used up, or else the context's error.
func (b *budget) spend(work int) error {
	memory.Poll()
	b.left -= int64(work)
	if b.left < 0 {
		return cmp.Or(b.ctx.Err(), error(errBudget))
	}
	return b.ctx.Err()
}

func entriesIn(p *proof.Problem) (count int64) {
	for _, f := range p.F {
		count += int64(len(f))
	}
	return count
}

// Trial is an approximate point that is to be made a witness of one side.
type Trial struct {
	Side  proof.Side
	Point sdlcp.Solution
	Ray   bool
}

// Round keeps so many significant digits of a finite trial on a face, and corrects them exactly. It returns
// a witness that the checker has accepted, and its objective. The error is a proof.Fault, or the context's.
func Round(ctx context.Context, data *proof.Problem, t Trial, on Face, digits int) (*proof.Witness, proof.Number, error) {
	c, err := newCandidate(ctx, data, t, on, digits, boundTerms)
	if err != nil {
		return nil, proof.Number{}, err
	}
	return c.solve(ctx, boundWork)
}

// candidate is a trial in decimals, with the equations that put it on a face of its side's feasible set.
// The unknowns are x, or else the entries of Y on the kept rows that some equation meets.
type candidate struct {
	system
	Trial
	data *proof.Problem
	face Face
	// objective is F_0•Y, or −c·x, for a ray.
	objective equation
	// y holds Y on the kept rows, and cells has the place in it of each unknown.
	y     []proof.Matrix
	cells []cell
	// bits is the trial's precision.
	bits precision.Bits
}

func newCandidate(ctx context.Context, data *proof.Problem, t Trial, on Face, digits int, leastTerms int64) (*candidate, error) {
	c := &candidate{Trial: t, data: data, face: on, bits: t.Point.Precision()}
	if t.Ray {
		c.data, c.keepsScale = data.Homogeneous(t.Side), true
	}
	build := [...]func(*budget, int) error{proof.X: c.buildX, proof.Y: c.buildY}[t.Side]
	err := build(&budget{ctx, leastTerms + termsPerEntry*entriesIn(data)}, digits)
	if proof.IsFault(err) {
		return nil, errDenseFace
	}
	c.dropRepeats()
	return c, err
}

// solve meets the equations exactly, within so much work, and has the witness checked.
func (c *candidate) solve(ctx context.Context, work int64) (*proof.Witness, proof.Number, error) {
	if err := c.correct(&budget{ctx, work}); err != nil {
		return nil, proof.Number{}, err
	}
	w := &proof.Witness{Ray: c.Ray, Ties: c.face.matrixTies(), Bits: c.checkerBits()}
	if c.Side == proof.X {
		w.Variables = c.values
	} else {
		w.Blocks = c.face.fill(c.onKeptRows(c.y, c.values, asIs))
	}
	objective, err := w.Check(ctx, c.data, c.Side)
	return w, objective, err
}

// checkerBits allows for a least eigenvalue that is the product of two small ratios, each within the point's precision.
func (c *candidate) checkerBits() int {
	const spareBits = 32
	return min(proof.MostBits, 2*int(c.bits)+spareBits)
}

// onKeptRows returns a new matrix for some values of the unknowns, with zeros in the tied rows.
// It is Y, with its other entries from rest, or else Σ x_i F_i, with a function applied to each entry of the data.
func (c *candidate) onKeptRows(rest []proof.Matrix, values []proof.Number, of func(proof.Number) proof.Number) []proof.Matrix {
	if c.Side == proof.X {
		return combination(c.data, values, c.face, of)
	}
	blocks := proof.NewMatrices(c.data.Blocks)
	for b, block := range rest {
		for i, row := range block {
			blocks[b][i] = slices.Clone(row)
		}
	}
	for unknown, at := range c.cells {
		blocks[at.block].Set(at.row, at.col, values[unknown])
	}
	return blocks
}

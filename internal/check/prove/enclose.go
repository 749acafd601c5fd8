package prove

import (
	"context"
	"math/bits"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
)

// An enclosure proves a ray whose equations cost too much to solve exactly. If A·v = r, then an exact solution
// lies within ‖r‖/σ of v, where σ is the least singular value of A. It is enough that all points so near are in the cones.

const (
	// Refinement ends once a step gains fewer bits than leastGain.
	leastGain = 4

	errDependent = proof.Fault("the equations are not shown to be independent")
	errObjective = proof.Fault("the ray does not improve the objective")
)

// enclose refines the values to so many bits, and returns a bound on how far each then lies from an exact solution.
func (s *system) enclose(ctx context.Context, p projector, wanted int) ([]proof.Number, error) {
	if p == nil {
		return nil, errDependent
	}
	logSingular, independent := p.logSingular()
	if !independent {
		return nil, errDependent
	}
	worst := p.measure()
	for before := worst + leastGain; worst > -wanted && worst <= before-leastGain && ctx.Err() == nil; before, worst = worst, p.measure() {
		p.step()
	}
	// The norm of m residuals is at most √m times the largest.
	return s.radii(max(worst, -wanted)+(bits.Len(uint(len(s.equations)))+1)/2-logSingular, one), ctx.Err()
}

// radii returns at least 2^logRadius in the scale of each unknown, with a sign.
func (s *system) radii(logRadius int, sign proof.Number) (radii []proof.Number) {
	for _, scale := range s.scales {
		radii = append(radii, times(powerOfTen(scale+logRadius), sign))
	}
	return radii
}

// holdsWithin proves that the objective is positive, and the matrix on its face of the cones, wherever each value is within its radius.
//
// A change of at most d in entries (i, j) and (j, i) is outweighed by d·w on diagonal entry i and d/w on j, for any w > 0.
// So the checker is given the matrix with its diagonal lowered by all of those.
func (c *candidate) holdsWithin(ctx context.Context, radii []proof.Number) error {
	var least proof.Sum
	least.Reset(c.residual(c.objective))
	for _, t := range c.objective.terms {
		least.AddProduct(abs(t.factor).Neg(), radii[t.unknown])
	}
	if least.Sign() <= 0 {
		return errObjective
	}
	z := c.onKeptRows(c.y, c.values, asIs)
	lower := func(block, i int32, by, weight proof.Number) {
		i = dominantRow(c.data.Blocks[block], i)
		z[block].Set(i, i, plusProduct(z[block].At(i, i), by.Neg(), weight))
	}
	for b, changes := range c.onKeptRows(nil, radii, abs) {
		for at, change := range entriesOf(int32(b), changes) {
			if at.row == at.col {
				lower(at.block, at.row, change, one)
				continue
			}
			ratio := (exponent(z[b].At(at.row, at.row)) - exponent(z[b].At(at.col, at.col))) / 2
			lower(at.block, at.row, change, powerOfTen(ratio))
			lower(at.block, at.col, change, powerOfTen(-ratio))
		}
	}
	lowered := proof.Witness{Blocks: c.face.fill(z), Ties: c.face.matrixTies(), Bits: c.checkerBits()}
	_, err := lowered.Check(ctx, &proof.Problem{Blocks: c.data.Blocks, F: [][]proof.Entry{nil}}, proof.Y)
	return err
}

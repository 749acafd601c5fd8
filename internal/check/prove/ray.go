// Package prove turns approximate points into the exact witnesses that package proof checks. It guesses the face
// of the cones that a point lies on, rounds the point there, and solves the equations in fractions. It imports no solver code.
//
// Nothing here is trusted, unless a ray's equations cost too much to solve. An enclosure then proves that a solution is
// near, and rests on those equations being right and on the bound in project.go.
package prove

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/precision"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

const (
	// For a ray, a face may expand the data into rayTerms, and termsPerEntry for each of their entries.
	rayTerms = 2e5
	// A point is first projected onto up to fewEquations, and up to manyEquations can be enclosed.
	fewEquations, manyEquations = 1000, 12_000
	// A projected point is given up if it misses its cones by more than 2^−screenBits of its entries.
	screenBits = 20
	// The exact solve gets quickWork if an enclosure can take its place at once, and otherwise rayWork and workPerEntry for each entry of the data.
	quickWork, rayWork, workPerEntry = 1e7, 3e8, 200
)

// Prover turns near rays into proofs of infeasibility.
type Prover struct {
	data      func() *proof.Problem
	tolerance number.Number
	team      *parallel.Team
}

// NewProver costs nothing until a proof is tried. It asks for the data once at most.
func NewProver(data func() *proof.Problem, tolerance number.Number, team *parallel.Team) *Prover {
	return &Prover{sync.OnceValue(data), tolerance, team}
}

// Ray looks for an exact ray near a point's x, or its Y, and reads no other part. A ray x shows that no Y is feasible, and a ray Y that no x is.
// It returns that ray, unscaled, with the point's digits and the tolerance's together: x with X = Σ x_i F_i, or Y, and zeros for the rest.
// It finds none once the context is done, and like all work on a team it panics once the team's is.
func (p *Prover) Ray(ctx context.Context, side proof.Side, near sdlcp.Solution) (sdlcp.Solution, bool) {
	t, size := Trial{side, sdlcp.OnlyVariables(nil), true}, math.Inf(-1)
	if side == proof.X {
		t.Point.Variables = near.Variables
	} else {
		t.Point.Y = near.Y
	}
	for x := range t.Point.Numbers {
		size = max(size, x.Log())
	}
	if math.IsInf(size, 0) || math.IsNaN(size) || ctx.Err() != nil {
		return sdlcp.Solution{}, false
	}
	data, matrix, logSize, bits := p.data(), near.Y, math.Inf(-1), t.Point.Precision()
	if side == proof.X {
		matrix, logSize = slackOf(data, near.Variables, bits)
	}
	bits += max(precision.Float64, precision.Of(p.tolerance))
	for face := range Faces(p.team, data.Blocks, matrix, logSize) {
		c, err := newCandidate(ctx, data, t, face, AllDigits, rayTerms)
		if err == nil && p.prove(ctx, c, bits) == nil {
			return c.solution(bits), true
		}
	}
	return sdlcp.Solution{}, false
}

// slackOf returns Σ x_i F_i, and about the logarithm of its largest term.
func slackOf(data *proof.Problem, x []number.Number, bits precision.Bits) (matrix iter.Seq[entry], logSize float64) {
	values, largest := make([]proof.Number, len(x)), math.MinInt32
	for i, f := range data.F[1:] {
		values[i] = decimal(x[i], AllDigits)
		for k := 0; k < len(f) && !x[i].IsZero(); k++ {
			largest = max(largest, exponent(values[i])+exponent(f[k].Value))
		}
	}
	return floatingEntries(combination(data, values, newFace(data.Blocks, nil), asIs), bits), float64(largest) * math.Ln2
}

// prove leaves a candidate at an exact ray, or within so many bits of one.
func (p *Prover) prove(ctx context.Context, c *candidate, bits precision.Bits) error {
	if c.residual(c.objective).Sign() <= 0 {
		return errObjective
	}
	// The exact solve changes only a few values, so it must start very near to a solution.
	var near projector
	work, mostWork := int64(quickWork), rayWork+workPerEntry*entriesIn(c.data)
	if len(c.equations) <= fewEquations {
		near = newProjector(p.team, &c.system, precision.Float64)
	}
	if near == nil || len(c.equations) > len(c.values) {
		work = mostWork
	}
	if near != nil && near.measure() != noResidual {
		near.step()
		// Negative radii give the point the benefit of the doubt. Most candidates that are no rays end here.
		if err := c.holdsWithin(ctx, c.radii(-screenBits, one.Neg())); err != nil {
			return err
		}
	}
	_, _, err := c.solve(ctx, work)
	if !errors.Is(err, errBudget) || len(c.equations) > min(manyEquations, len(c.values)) {
		return err
	}
	if near == nil || c.bits > precision.Float64 {
		near = newProjector(p.team, &c.system, c.bits)
	}
	radii, err := c.enclose(ctx, near, int(max(bits, 2*c.bits)))
	if err == nil {
		return c.holdsWithin(ctx, radii)
	}
	if work < mostWork {
		_, _, err = c.solve(ctx, mostWork)
	}
	return err
}

// solution rounds the candidate to so many bits.
func (c *candidate) solution(bits precision.Bits) sdlcp.Solution {
	s := sdlcp.OnlyVariables(make([]number.Number, len(c.data.Cost)))
	if c.Side == proof.Y {
		s.Y = floatingEntries(c.face.fill(c.onKeptRows(c.y, c.values, asIs)), bits)
		return s
	}
	for i := range s.Variables {
		s.Variables[i] = floating(c.values[i], 0, bits)
	}
	s.X = floatingEntries(combination(c.data, c.values[:len(s.Variables)], newFace(c.data.Blocks, nil), asIs), bits)
	return s
}

// floatingEntries rounds a matrix to so many bits.
func floatingEntries(blocks []proof.Matrix, bits precision.Bits) iter.Seq[entry] {
	var entries []entry
	for b, block := range blocks {
		for at, value := range entriesOf(int32(b), block) {
			entries = append(entries, entry{Block: at.block, Row: at.col, Col: at.row, Value: floating(value, 0, bits)})
		}
	}
	slices.SortFunc(entries, sdlcp.ComparePositions)
	return slices.Values(entries)
}

// entriesOf yields the nonzero entries of a block's lower triangle.
func entriesOf(block int32, a proof.Matrix) iter.Seq2[cell, proof.Number] {
	return func(yield func(cell, proof.Number) bool) {
		for i, row := range a {
			for k, value := range row {
				if value.Sign() != 0 && !yield(cell{block, int32(i), int32(i + 1 - len(row) + k)}, value) {
					return
				}
			}
		}
	}
}

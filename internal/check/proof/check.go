package proof

import (
	"context"
	"errors"
	"fmt"
)

// Fault is a reason why a witness proves nothing.
type Fault string

func (f Fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return Fault(fmt.Sprintf(format, args...)) }

// IsFault reports whether an error is a Fault, and not the context's.
func IsFault(err error) bool { return errors.As(err, new(Fault)) }

// Check verifies every witness, and returns their objectives: c·x and F_0•Y. Its error is a Fault, or the context's.
func (proof *Proof) Check(ctx context.Context, p *Problem) (objectives [2]Number, err error) {
	if proof.Problem != p.fingerprint() {
		return objectives, Fault("it is a proof about other data")
	}
	for side, w := range proof.Witnesses {
		if w != nil && err == nil {
			objectives[side], err = w.Check(ctx, p, Side(side))
		}
	}
	return objectives, err
}

// Check verifies one witness of a side, and returns its objective.
func (w *Witness) Check(ctx context.Context, p *Problem, side Side) (Number, error) {
	if w.Ray {
		p = p.Homogeneous(side)
	}
	var (
		objective Number
		blocks    []Matrix
		err       error
	)
	// A ray must lower c·x, or raise F_0•Y.
	improvement := 1
	if side == X {
		improvement = -1
		blocks, objective, err = w.slack(p)
	} else {
		blocks = w.Blocks
		objective, err = w.meetsEquations(p)
	}
	switch {
	case err != nil:
		return Number{}, err
	case w.Ray && objective.Sign() != improvement:
		return Number{}, faultf("the ray %v does not improve the objective", side)
	}
	return objective, w.liesInCones(ctx, p.Blocks, blocks, [...]string{"X", "Y"}[side])
}

// slack returns X and c·x.
func (w *Witness) slack(p *Problem) ([]Matrix, Number, error) {
	if len(w.Variables) != len(p.Cost) {
		return nil, Number{}, faultf("x has %d values, and the problem %d variables", len(w.Variables), len(p.Cost))
	}
	var sum, objective Sum
	blocks := NewMatrices(p.Blocks)
	for k, f := range p.F {
		factor := Integer(-1)
		if k > 0 {
			factor = w.Variables[k-1]
			objective.AddProduct(p.Cost[k-1], factor)
		}
		for _, e := range f {
			sum.Reset(blocks[e.Block].At(e.Row, e.Col))
			sum.AddProduct(factor, e.Value)
			blocks[e.Block].Set(e.Row, e.Col, sum.Number())
		}
	}
	return blocks, objective.Number(), nil
}

// meetsEquations returns F_0•Y.
func (w *Witness) meetsEquations(p *Problem) (Number, error) {
	if len(w.Blocks) != len(p.Blocks) {
		return Number{}, faultf("Y has %d blocks, and the problem %d", len(w.Blocks), len(p.Blocks))
	}
	for b, block := range p.Blocks {
		if len(w.Blocks[b]) != block.Size {
			return Number{}, faultf("block %d of Y has %d rows, and the problem's %d", b+1, len(w.Blocks[b]), block.Size)
		}
	}
	var sum Sum
	inner := func(f []Entry, start Number) {
		sum.Reset(start)
		for _, e := range f {
			sum.AddProduct(e.Weight(), w.Blocks[e.Block].At(e.Row, e.Col))
		}
	}
	for i, cost := range p.Cost {
		inner(p.F[i+1], cost.Neg())
		if sum.Sign() != 0 {
			return Number{}, faultf("Y does not meet equation %d", i+1)
		}
	}
	inner(p.F[0], Number{})
	return sum.Number(), nil
}

func (w *Witness) liesInCones(ctx context.Context, shapes []Block, blocks []Matrix, name string) error {
	ties := make([][]Tie, len(shapes))
	for _, tie := range w.Ties {
		if int(tie.Block) >= len(shapes) || shapes[tie.Block].Cone != Semidefinite {
			return faultf("block %d has a tie, but is not a matrix", tie.Block+1)
		}
		ties[tie.Block] = append(ties[tie.Block], tie)
	}
	for b, shape := range shapes {
		var inside bool
		switch shape.Cone {
		case Nonnegative:
			inside = isNonnegative(blocks[b])
		case SecondOrder:
			inside = isInSecondOrderCone(blocks[b])
		default:
			kept, hold := keptRows(blocks[b], ties[b])
			inside = hold && isDefinite(ctx, blocks[b], kept, w.Bits)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !inside {
			return faultf("block %d of %s is not shown to lie in its cone", b+1, name)
		}
	}
	return nil
}

func isNonnegative(v Matrix) bool {
	for i := range int32(len(v)) {
		if v.At(i, i).Sign() < 0 {
			return false
		}
	}
	return true
}

func isInSecondOrderCone(v Matrix) bool {
	var excess Sum
	excess.AddProduct(v.At(0, 0).Neg(), v.At(0, 0))
	for i := int32(1); int(i) < len(v); i++ {
		excess.AddProduct(v.At(i, i), v.At(i, i))
	}
	return v.At(0, 0).Sign() >= 0 && excess.Sign() <= 0
}

// keptRows returns the rows that are not tied, and whether the ties hold.
// If they do, the matrix is W·Z·Wᵀ for its part Z on those rows, and so is semidefinite if Z is.
func keptRows(a Matrix, ties []Tie) (kept []int32, hold bool) {
	n := int32(len(a))
	tied := make([]bool, n)
	for _, tie := range ties {
		if tie.Row >= n {
			return nil, false
		}
		tied[tie.Row] = true
	}
	var sum Sum
	span := a.spans()
	for _, tie := range ties {
		for _, t := range tie.Terms {
			if t.Row >= n || tied[t.Row] {
				return nil, false
			}
		}
		for col, last := span(tie); col <= last; col++ {
			sum.Reset(a.At(tie.Row, col).Neg())
			for _, t := range tie.Terms {
				sum.AddProduct(t.Factor, a.At(t.Row, col))
			}
			if sum.Sign() != 0 {
				return nil, false
			}
		}
	}
	for row := range n {
		if !tied[row] {
			kept = append(kept, row)
		}
	}
	return kept, true
}

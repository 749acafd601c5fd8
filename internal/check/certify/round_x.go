package certify

import (
	"context"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// exactX rounds x, and corrects it so that X has the face's ties.
func (r rounding) exactX(ctx context.Context, point sdlcp.Solution) ([]proof.Number, error) {
	s := &system{values: make([]proof.Number, len(point.Variables)), room: slices.Repeat([]float64{1}, len(point.Variables))}
	for i, x := range point.Variables {
		s.values[i] = rounded(x, r.digits)
	}
	if len(r.face.ties) == 0 {
		return s.values, nil
	}
	var err error
	s.equations, err = r.tieEquations()
	if err != nil {
		return nil, err
	}
	return s.values, s.correct(ctx)
}

// tieEquations returns an equation in x for each tie and each column of its block: the tied row, less its terms, is zero there.
func (r rounding) tieEquations() ([]equation, error) {
	type part struct {
		tie    int
		factor proof.Number
	}
	parts := map[row][]part{}
	for i, tie := range r.face.ties {
		parts[row{tie.Block, tie.Row}] = append(parts[row{tie.Block, tie.Row}], part{i, proof.Integer(-1)})
		for _, t := range tie.Terms {
			parts[row{tie.Block, t.Row}] = append(parts[row{tie.Block, t.Row}], part{i, t.Factor})
		}
	}
	var (
		equations []equation
		sum       proof.Sum
	)
	numbers, budget := map[[2]int]int{}, r.budget()
	// add takes the entry of F_k in a row and a column.
	add := func(k int, at row, col int32, value proof.Number) {
		for _, p := range parts[at] {
			place := [2]int{p.tie, int(col)}
			if _, exists := numbers[place]; !exists {
				numbers[place], equations = len(equations), append(equations, equation{})
			}
			e := &equations[numbers[place]]
			if k == 0 {
				sum.Reset(e.constant)
				sum.AddProduct(p.factor, value.Neg())
				e.constant = sum.Number()
				continue
			}
			sum.Reset(p.factor.Mul(value))
			if last := len(e.terms) - 1; last >= 0 && e.terms[last].unknown == k-1 {
				sum.Add(e.terms[last].factor)
				e.terms = e.terms[:last]
			}
			if sum.Sign() != 0 {
				e.terms = append(e.terms, term{k - 1, sum.Number()})
			}
		}
		budget -= len(parts[at])
	}
	for k, f := range r.data.F {
		for _, e := range f {
			switch {
			case budget < 0:
				return nil, errDenseFace
			case r.data.Blocks[e.Block].Cone != proof.Semidefinite:
				// A vector is a matrix of one column.
				add(k, row{e.Block, e.Row}, 0, e.Value)
			case e.Row != e.Col:
				add(k, row{e.Block, e.Col}, e.Row, e.Value)
				fallthrough
			default:
				add(k, row{e.Block, e.Row}, e.Col, e.Value)
			}
		}
	}
	return equations, nil
}

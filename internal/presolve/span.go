package presolve

import (
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// span tells, from a row's own entries alone, that it is a combination of an elimination's rows and has that combination's cost.
//
// It holds two vectors. normal is orthogonal to those rows and otherwise arbitrary, so only a row in their span is
// orthogonal to it. The product of prices with each of them is that row's cost. What they confirm stays true as rows are added.
type span[T any] struct {
	elimination *elimination[T]
	// cost is that of each source.
	cost []T
	// normal and prices are nil until they have been worth finding.
	normal, prices []T
	// work is what dependent rows have cost the elimination since.
	work int
}

// holds is false where it cannot tell. The cost may be off by what is allowed.
func (s *span[T]) holds(row []term[T], cost, allowed T) bool {
	e := s.elimination.e
	misses := func(vector []T, want, allowed T) bool {
		sum, size := e.Neg(want), e.Abs(want)
		for _, t := range row {
			product := e.Mul(t.value, vector[t.key])
			sum, size = e.Add(sum, product), e.Add(size, e.Abs(product))
		}
		return exceedsRounding(e, sum, size, allowed) || math.IsNaN(0*e.Float(size))
	}
	return s.normal != nil && !misses(s.normal, e.Zero, e.Zero) && !misses(s.prices, cost, allowed)
}

// noteWork finds the vectors anew once dependent rows have cost as much as that does.
func (s *span[T]) noteWork(work int) {
	el, e := s.elimination, s.elimination.e
	s.work += work
	if s.work < el.entries+len(el.values) {
		return
	}
	s.work, s.normal, s.prices = 0, memory.Make[T](len(el.values)), memory.Make[T](len(el.values))
	for col := range s.normal {
		s.normal[col] = e.From(patternless(col))
	}
	costs := memory.Make[T](len(el.rows))
	for k, row := range el.rows {
		costs[k] = e.Sub(s.cost[row.source], s.product(row.multiplier, costs))
	}
	for k, row := range slices.Backward(el.rows) {
		s.normal[row.pivot.key] = e.Div(e.Neg(s.product(row.others, s.normal)), row.pivot.value)
		s.prices[row.pivot.key] = e.Div(e.Sub(costs[k], s.product(row.others, s.prices)), row.pivot.value)
	}
}

// patternless returns the terms of a sequence between −1 and 1 that obeys no linear relation that data are likely to have.
func patternless(i int) float64 { return math.Sin(float64(i+1) * float64(i+1)) }

func (s *span[T]) product(terms []term[T], vector []T) (sum T) {
	e := s.elimination.e
	for _, t := range terms {
		sum = e.Add(sum, e.Mul(t.value, vector[t.key]))
	}
	return sum
}

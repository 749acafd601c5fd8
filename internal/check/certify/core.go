package certify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// Each equation of the core brings leastCandidates unknowns to choose pivots from, or more while the choice takes under cheapFlops.
	leastCandidates, cheapFlops = 3, 2e9
	// The choice may take mostFlops.
	mostFlops = 2e11
	// An equation depends on the earlier ones if elimination leaves under dependence of it.
	dependence = 1e-11
	// No unknown counts as having less than leastRoom of the largest room, lest it hide an equation's independence.
	leastRoom = 1e-4
)

const errEntangled = proof.Fault("too many equations are entangled to solve them exactly")

// solveCore meets equations that could not be peeled. Floating point chooses independent ones, and as many unknowns.
func (s *system) solveCore(ctx context.Context, core []equation, fixed []bool) error {
	if len(core) == 0 {
		return nil
	}
	unknowns := s.candidates(core, fixed)
	if float64(len(core))*float64(len(unknowns))*float64(min(len(core), len(unknowns))) > mostFlops {
		return errEntangled
	}
	core, unknowns = s.basis(ctx, core, unknowns)
	column := columnsOf(unknowns)
	square := make([]equation, len(core))
	for i, e := range core {
		square[i].constant = s.residual(e)
		for _, t := range e.terms {
			if at, chosen := column[t.unknown]; chosen {
				square[i].terms = append(square[i].terms, term{at, t.factor})
			}
		}
	}
	changes, err := solveExactly(ctx, square)
	var sum proof.Sum
	for at, change := range changes {
		sum.Reset(change)
		sum.Add(s.values[unknowns[at]])
		s.values[unknowns[at]] = sum.Number()
	}
	return err
}

func columnsOf(unknowns []int) map[int]int {
	column := make(map[int]int, len(unknowns))
	for at, unknown := range unknowns {
		column[unknown] = at
	}
	return column
}

// candidates takes from each equation the unknowns of most leverage that are not yet taken.
func (s *system) candidates(core []equation, fixed []bool) (unknowns []int) {
	type candidate struct {
		unknown  int
		leverage float64
	}
	share, taken := max(leastCandidates, int(cheapFlops/math.Pow(float64(len(core)), 3))), slices.Clone(fixed)
	for _, e := range core {
		var free []candidate
		for _, t := range e.terms {
			if !taken[t.unknown] {
				free = append(free, candidate{t.unknown, s.leverage(t)})
			}
		}
		slices.SortStableFunc(free, func(a, b candidate) int { return cmp.Compare(b.leverage, a.leverage) })
		for _, c := range free[:min(len(free), share)] {
			taken[c.unknown], unknowns = true, append(unknowns, c.unknown)
		}
	}
	return unknowns
}

// basis eliminates row by row, with the largest pivot in each. The leading minors of what it returns are far from zero.
func (s *system) basis(ctx context.Context, core []equation, unknowns []int) (independent []equation, chosen []int) {
	column, floor := columnsOf(unknowns), 0.0
	for _, unknown := range unknowns {
		floor = max(floor, leastRoom*s.room[unknown])
	}
	var reduced [][]float64
	var pivots []int
	row := memory.Make[float64](len(unknowns))
	for _, e := range core {
		if len(pivots) == len(unknowns) || ctx.Err() != nil {
			break
		}
		clear(row)
		for _, t := range e.terms {
			if at, isCandidate := column[t.unknown]; isCandidate {
				row[at] = approximate(t.factor) * max(floor, s.room[t.unknown])
			}
		}
		size := math.Abs(row[largestIn(row)])
		for k, earlier := range reduced {
			if factor := row[pivots[k]]; factor != 0 {
				floats.AddScaled(row, -factor/earlier[pivots[k]], earlier)
				row[pivots[k]] = 0
			}
		}
		if pivot := largestIn(row); math.Abs(row[pivot]) > dependence*size {
			reduced, pivots, row = append(reduced, row), append(pivots, pivot), memory.Make[float64](len(unknowns))
			independent, chosen = append(independent, e), append(chosen, unknowns[pivot])
		}
	}
	return independent, chosen
}

func largestIn(row []float64) (at int) {
	for k, x := range row {
		if math.Abs(x) > math.Abs(row[at]) {
			at = k
		}
	}
	return at
}

package restate

import (
	"iter"
	"math"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

type entry = sdlcp.EntryOf[number.Number]

// Lift carries a point of the standard form to the problem. The map is linear, so it takes a certificate to a certificate.
// Whatever lies in a Zero cone is exactly zero. The matrices are computed each time that they are read.
func (m *Map) Lift(from sdlcp.Solution) sdlcp.Solution {
	if m == nil {
		return from
	}
	to := sdlcp.Solution{State: from.State}
	to.X, to.Y = m.sides(m.lifted(from.X, from.Variables, false), m.lifted(from.Y, nil, true))
	if m.freeVector {
		to.Variables = memory.Make[number.Number](m.parts[m.constraints].Size)
		all := to.X
		for e := range all {
			if int(e.Block) == m.constraints {
				to.Variables[e.Row] = e.Value
			}
		}
		to.X, to.Y = before(all, m.constraints), before(to.Y, m.constraints)
	}
	return to
}

// sides exchanges the two if the map is dualised.
func (m *Map) sides(a, b iter.Seq[entry]) (iter.Seq[entry], iter.Seq[entry]) {
	if m.dualised {
		return b, a
	}
	return a, b
}

// lifted returns u and v, given X and the variables, or else the multipliers of their cones, given Y.
func (m *Map) lifted(source iter.Seq[entry], variables []number.Number, multipliers bool) iter.Seq[entry] {
	isHeld := func(p *part) bool { return !multipliers && p.variable != noVariable }
	origin := func(k int) (int32, bool) {
		p := &m.parts[k]
		if isHeld(p) || p.Cone == sdlcp.Free {
			return -1, false
		}
		return p.block, p.Cone == sdlcp.Semidefinite
	}
	return regrouped(source, len(m.parts), origin, func(k int, held [][]entry) (entries []entry) {
		p := &m.parts[k]
		if multipliers && p.cone == sdlcp.Free || !multipliers && p.cone == sdlcp.Zero {
			return nil
		}
		positions := sdlcp.ByColumns(p.Block, k)
		if p.Cone == sdlcp.Hermitian && !isHeld(p) {
			positions = p.reached(k, held[p.block])
		}
		for at := range positions {
			e := entry{Block: at.Block, Row: at.Row, Col: at.Col}
			switch column := p.column(at); {
			case isHeld(p):
				e.Value = times(variables[p.variableOf(at)], share(at))
			case multipliers:
				e.Value = p.inner(&column, held[p.block])
			default:
				e.Value = times(p.inner(&column, held[p.block]), 1/column.squaredNorm())
			}
			entries = append(memory.Reserve(entries, 1), e)
		}
		return entries
	})
}

// reached yields the positions of a Hermitian matrix that some entries of its real form have a part in.
func (s site) reached(k int, entries []entry) iter.Seq[sdlcp.Position] {
	positions, n := memory.Make[sdlcp.Position](2 * len(entries))[:0], int32(s.Size)
	for _, e := range entries {
		positions = append(positions, sdlcp.Position{Block: int32(k), Row: e.Row % n, Col: e.Col % n}, sdlcp.Position{Block: int32(k), Row: e.Col % n, Col: e.Row % n})
	}
	slices.SortFunc(positions, sdlcp.Position.Compare)
	return slices.Values(slices.Compact(positions))
}

// inner returns the product of a column of the site's T with the sorted entries of its block.
func (s site) inner(c *column, entries []entry) (sum number.Number) {
	for _, to := range c.all() {
		if at, found := slices.BinarySearchFunc(entries, entry{Block: s.block, Row: to.row, Col: to.col}, sdlcp.ComparePositions); found {
			sum = number.Sum(sum, times(entries[at].Value, to.factor))
		}
	}
	return sum
}

// Push carries a point or a certificate of the problem to the standard form.
func (m *Map) Push(from sdlcp.Solution) sdlcp.Solution {
	switch {
	case m == nil:
		return from
	case m.pairs && from.Stored != nil:
		to := *from.Stored
		to.State = from.State
		return to
	}
	values, multipliers := m.sides(m.withFreeVector(from), from.Y)
	variables := memory.Make[number.Number](m.m)
	for e := range values {
		if p := &m.parts[e.Block]; p.variable != noVariable {
			variables[p.variableOf(e.Position())] = times(e.Value, 1/share(e.Position()))
		}
	}
	return sdlcp.Solution{Variables: variables, X: m.pushed(values, false), Y: m.pushed(multipliers, true), State: from.State}
}

// withFreeVector returns s and x, even if x is one free vector.
func (m *Map) withFreeVector(from sdlcp.Solution) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := range from.X {
			if !yield(e) {
				return
			}
		}
		for i, x := range from.Variables {
			if !yield(entry{Block: int32(m.constraints), Row: int32(i), Col: int32(i), Value: x}) {
				return
			}
		}
	}
}

// pushed returns X, given u and v, or else Y, given their multipliers.
func (m *Map) pushed(source iter.Seq[entry], multipliers bool) iter.Seq[entry] {
	partsIn := memory.Make[[]int32](len(m.blocks))
	for k, p := range m.parts {
		// The rows of a free slack hold its difference from its variable, which is zero.
		if p.Cone != sdlcp.Free && (multipliers || p.cone != sdlcp.Free) {
			partsIn[p.block] = append(partsIn[p.block], int32(k))
		}
	}
	origin := func(block int) (int32, bool) {
		if len(partsIn[block]) == 0 {
			return -1, false
		}
		last := partsIn[block][len(partsIn[block])-1]
		return last, m.parts[last].Cone == sdlcp.Semidefinite
	}
	return regrouped(source, len(m.blocks), origin, func(block int, held [][]entry) (entries []entry) {
		for _, k := range partsIn[block] {
			for _, e := range held[k] {
				column := m.parts[k].column(e.Position())
				if multipliers && m.pairs && m.parts[k].Cone == sdlcp.Zero {
					column = rowWithSignOf(column, e.Value)
				}
				if multipliers {
					e.Value = times(e.Value, 1/column.squaredNorm())
				}
				for _, to := range column.all() {
					entries = append(memory.Reserve(entries, 1), entry{Block: int32(block), Row: to.row, Col: to.col, Value: times(e.Value, to.factor)})
				}
			}
		}
		return entries
	})
}

// rowWithSignOf picks the one of an equality's two rows in which its multiplier is nonnegative.
func rowWithSignOf(rows column, multiplier number.Number) column {
	if math.Signbit(multiplier.Float64()) {
		return single(rows.images[1])
	}
	return single(rows.images[0])
}

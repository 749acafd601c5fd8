package cbf

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// finish moves the tables into the model. It comes last, as a matrix's number among the cones depends on sections that may follow its data.
func (p *parser) finish() *sdlcp.Triplets {
	m := p.model
	m.Variables = slices.Concat(p.variables.vectors, p.variables.matrices)
	m.Constraints = slices.Concat(p.constraints.vectors, p.constraints.matrices)
	m.Decimals, m.Notation.Format = p.Decimals, sdlcp.CBF
	coefficients := 0
	for _, t := range p.tables {
		if t.constraint != absent && t.variable != absent {
			coefficients += len(t.entries)
		}
	}
	m.Matrix = memory.Make[sdlcp.Coefficient](coefficients)[:0]
	for _, t := range p.tables {
		for _, c := range t.entries {
			constraint, variable := p.constraints.place(t.constraint, atConstraint, c), p.variables.place(t.variable, atVariable, c)
			switch value := sdlcp.Value(c.value); {
			case t.constraint == absent:
				m.Cost = append(memory.Reserve(m.Cost, 1), sdlcp.Term{Position: variable, Value: value})
			case t.variable == absent:
				m.Constant = append(memory.Reserve(m.Constant, 1), sdlcp.Term{Position: constraint, Value: value})
			default:
				m.Matrix = append(m.Matrix, sdlcp.Coefficient{Constraint: constraint, Variable: variable, Value: value})
			}
		}
	}
	return &m
}

// place returns what a coordinate names on this side, whose index it has in the given slot.
func (s *side) place(of shape, slot int, c coordinate) sdlcp.Position {
	index, row, col := c.at[slot], c.at[atRow], c.at[atCol]
	switch of {
	case matrix:
		return sdlcp.Position{Block: int32(len(s.vectors)) + index, Row: min(row, col), Col: max(row, col)}
	case scalar:
		cone, isFirst := slices.BinarySearch(s.starts, index)
		if !isFirst {
			cone--
		}
		within := index - s.starts[cone]
		return sdlcp.Position{Block: int32(cone), Row: within, Col: within}
	}
	return sdlcp.Position{}
}

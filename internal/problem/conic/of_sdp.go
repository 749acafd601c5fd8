package conic

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// OfSDP returns the model whose primal is the SDP's: x is free, and s is X, with a cone for each block.
func OfSDP(p *sdlcp.SDP) *Model {
	m := &Model{Constraints: memory.Make[Cone](len(p.Blocks))}
	values := ledger{from: &p.Decimals, to: &m.Decimals}
	m.Offset = values.scaled(Value{p.Offset, p.OffsetDecimal}, 1)
	if p.M() > 0 {
		m.Variables = []Cone{{Free, p.M()}}
	}
	for i, b := range p.Blocks {
		m.Constraints[i] = ConeOf(b)
	}
	m.Constant = memory.Make[Term](len(p.F[0]))
	for k, entry := range p.F[0] {
		m.Constant[k] = Term{Place{entry.Block, entry.Row, entry.Col}, values.scaled(Value{entry.Value, entry.Decimal}, -1)}
	}
	m.Matrix = memory.Make[Coefficient](p.Nonzeros() - len(p.F[0]))[:0]
	for i, f := range p.F[1:] {
		variable, cost := Place{0, int32(i), int32(i)}, Value{p.Cost[i], sdlcp.DecimalAt(p.CostDecimals, i)}
		if cost != (Value{}) {
			m.Cost = append(memory.Reserve(m.Cost, 1), Term{variable, values.scaled(cost, 1)})
		}
		for _, entry := range f {
			m.Matrix = append(m.Matrix, Coefficient{Place{entry.Block, entry.Row, entry.Col}, variable, values.scaled(Value{entry.Value, entry.Decimal}, 1)})
		}
	}
	return m
}

// ConeOf returns the cone that an SDP's block lies in.
func ConeOf(b sdlcp.Block) Cone {
	switch {
	case b.Cone == sdlcp.SecondOrder:
		return Cone{SecondOrder, b.Size}
	case b.IsVector():
		return Cone{Nonnegative, b.Size}
	default:
		return Cone{Semidefinite, b.Size}
	}
}

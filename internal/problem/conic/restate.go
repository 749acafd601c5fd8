package conic

import (
	"errors"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Restate returns the SDP that the solver takes for a model, with exact data, and the way between their points.
// The SDP's primal is whichever side of the model has the smaller Newton system.
func Restate(m *Model) (*sdlcp.SDP, *Embedding, error) { return restate(m, prefersDual(m)) }

func restate(m *Model, dualised bool) (_ *sdlcp.SDP, _ *Embedding, err error) {
	defer memory.Catch(&err)
	side := m.Minimisation(dualised)
	e, err := embed(m, side)
	if err != nil {
		return nil, nil, err
	}
	sdp := &sdlcp.SDP{Blocks: e.blocks, Cost: memory.Make[float64](e.m), CostDecimals: memory.Make[sdlcp.Decimal](e.m)}
	values := &ledger{from: &m.Decimals, to: &sdp.Decimals}
	for _, t := range side.Cost {
		i, cost := e.unknowns[t.Cone].variableOf(t.Place), values.scaled(t.Value, factor(side.CostSign))
		sdp.Cost[i], sdp.CostDecimals[i] = cost.Float, cost.Decimal
	}
	offset := values.scaled(m.Offset, factor(side.OffsetSign))
	sdp.Offset, sdp.OffsetDecimal = offset.Float, offset.Decimal
	sdp.F = e.matrices(side, values)
	if values.overflowed {
		return nil, nil, errors.New("the first two entries of a rotated cone have coefficients whose sum is too large for double precision")
	}
	return sdp, e, nil
}

// contribution adds sign·value, at a place of a site, to F[matrix].
type contribution struct {
	matrix int
	site   site
	place  Place
	value  Value
	sign   factor
}

func (e *Embedding) contributions(s Minimisation, add func(contribution)) {
	for _, t := range s.Constant {
		add(contribution{0, e.slacks[t.Cone].site, t.Place, t.Value, factor(-s.ConstantSign)})
	}
	for _, a := range s.Matrix {
		u, v := a.Variable, a.Constraint
		if s.Dual {
			u, v = v, u
		}
		add(contribution{1 + e.unknowns[u.Cone].variableOf(u), e.slacks[v.Cone].site, v, a.Value, factor(s.MatrixSign)})
	}
	ownRows := func(parts []part, sign factor) {
		for i, p := range parts {
			if p.variable == noVariable {
				continue
			}
			for at := range p.Places(i) {
				add(contribution{1 + p.variableOf(at), p.site, at, Value{Float: float64(share(at))}, sign})
			}
		}
	}
	ownRows(e.unknowns, 1)
	ownRows(e.slacks, -1)
}

// matrices returns F_0 to F_m, which share one array.
func (e *Embedding) matrices(s Minimisation, values *ledger) []sdlcp.Sparse {
	lengths, total := memory.Make[int](e.m+1), 0
	e.contributions(s, func(c contribution) {
		count := c.site.column(c.place).count
		lengths[c.matrix] += count
		total += count
	})
	f, room := memory.Make[sdlcp.Sparse](e.m+1), memory.Make[sdlcp.Entry](total)
	for i, length := range lengths {
		f[i], room = room[:0:length], room[length:]
	}
	e.contributions(s, func(c contribution) {
		column := c.site.column(c.place)
		for _, at := range column.all() {
			v := values.scaled(c.value, c.sign*at.factor)
			f[c.matrix] = append(f[c.matrix], sdlcp.Entry{Block: c.site.block, Row: at.row, Col: at.col, Decimal: v.Decimal, Value: v.Float})
		}
	})
	for i := range f {
		slices.SortFunc(f[i], sdlcp.ComparePositions)
		f[i] = merged(f[i], values)
	}
	return f
}

// merged adds up the two entries that a rotated cone may put in one position.
func merged(sorted sdlcp.Sparse, values *ledger) sdlcp.Sparse {
	kept := sorted[:0]
	for _, entry := range sorted {
		if last := len(kept) - 1; last >= 0 && sdlcp.ComparePositions(kept[last], entry) == 0 {
			sum := values.sum(Value{kept[last].Value, kept[last].Decimal}, Value{entry.Value, entry.Decimal})
			kept, entry.Value, entry.Decimal = kept[:last], sum.Float, sum.Decimal
		}
		if entry.Value != 0 || entry.Decimal != 0 {
			kept = append(kept, entry)
		}
	}
	return slices.Clip(kept)
}

package restate

import (
	"errors"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Apply returns the standard form, with exact data.
func (m *Map) Apply(p *sdlcp.Conic) (_ *sdlcp.Conic, err error) {
	if m == nil {
		return p, nil
	}
	defer memory.Catch(&err)
	standard := &sdlcp.Conic{Blocks: m.blocks, Cost: memory.Make[float64](m.m), CostDecimals: memory.Make[sdlcp.Decimal](m.m)}
	values := &ledger{from: &p.Decimals, to: &standard.Decimals}
	setCost := func(at sdlcp.Position, value sdlcp.Value, sign factor) {
		i, cost := m.parts[at.Block].variableOf(at), values.scaled(value, sign)
		standard.Cost[i], standard.CostDecimals[i] = cost.Float, cost.Decimal
	}
	sign := m.sense()
	if m.dualised {
		sign = -sign
		for _, entry := range p.F[0] {
			setCost(entry.Position(), valueOf(entry), -1)
		}
	} else {
		for i := range p.Cost {
			setCost(m.positionOf(p, i), costOf(p, i), sign)
		}
	}
	offset := values.scaled(sdlcp.Value{Float: p.Offset, Decimal: p.OffsetDecimal}, sign)
	standard.Offset, standard.OffsetDecimal, standard.F = offset.Float, offset.Decimal, m.matrices(p, values)
	if values.overflowed {
		return nil, errors.New("the first two entries of a rotated cone have coefficients whose sum is too large for double precision")
	}
	return standard, nil
}

// sense is the factor that makes the objective one to minimise.
func (m *Map) sense() factor {
	if m.maximise {
		return -1
	}
	return 1
}

// positionOf returns where among the parts the variable of Cost[i] lies.
func (m *Map) positionOf(p *sdlcp.Conic, i int) sdlcp.Position {
	at := p.PositionOf(i)
	at.Block += int32(m.constraints)
	return at
}

func valueOf(entry sdlcp.Entry) sdlcp.Value {
	return sdlcp.Value{Float: entry.Value, Decimal: entry.Decimal}
}

func costOf(p *sdlcp.Conic, i int) sdlcp.Value {
	return sdlcp.Value{Float: p.Cost[i], Decimal: sdlcp.DecimalAt(p.CostDecimals, i)}
}

// contributions calls add for each sign·value that F[matrix] of the standard form has at a position of a part.
func (m *Map) contributions(p *sdlcp.Conic, add func(matrix int, at sdlcp.Position, value sdlcp.Value, sign factor)) {
	matrixOf := func(at sdlcp.Position) int { return 1 + m.parts[at.Block].variableOf(at) }
	for k := 0; k < len(p.F[0]) && !m.dualised; k++ {
		add(0, p.F[0][k].Position(), valueOf(p.F[0][k]), 1)
	}
	for i, f := range p.F[1:] {
		variable := m.positionOf(p, i)
		if cost := costOf(p, i); m.dualised && cost != (sdlcp.Value{}) {
			add(0, variable, cost, -m.sense())
		}
		for _, entry := range f {
			if m.dualised {
				add(matrixOf(entry.Position()), variable, valueOf(entry), -1)
			} else {
				add(matrixOf(variable), entry.Position(), valueOf(entry), 1)
			}
		}
	}
	for k, part := range m.parts {
		if part.variable == noVariable || part.Cone == sdlcp.Free {
			continue
		}
		sign := factor(1)
		if part.isSlack {
			sign = -1
		}
		for at := range sdlcp.ByColumns(part.Block, k) {
			add(matrixOf(at), at, sdlcp.Value{Float: float64(share(at))}, sign)
		}
	}
}

// matrices returns F_0 to F_m, which share one array.
func (m *Map) matrices(p *sdlcp.Conic, values *ledger) []sdlcp.Sparse {
	lengths, total := memory.Make[int](m.m+1), 0
	m.contributions(p, func(matrix int, at sdlcp.Position, _ sdlcp.Value, _ factor) {
		count := m.parts[at.Block].column(at).count
		lengths[matrix] += count
		total += count
	})
	f, room := memory.Make[sdlcp.Sparse](m.m+1), memory.Make[sdlcp.Entry](total)
	for i, length := range lengths {
		f[i], room = room[:0:length], room[length:]
	}
	m.contributions(p, func(matrix int, at sdlcp.Position, value sdlcp.Value, sign factor) {
		part := &m.parts[at.Block]
		column := part.column(at)
		for _, to := range column.all() {
			v := values.scaled(value, sign*to.factor)
			f[matrix] = append(f[matrix], sdlcp.Entry{Block: part.block, Row: to.row, Col: to.col, Decimal: v.Decimal, Value: v.Float})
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
		if last := len(kept) - 1; last >= 0 && kept[last].Position() == entry.Position() {
			sum := values.sum(valueOf(kept[last]), valueOf(entry))
			kept, entry.Value, entry.Decimal = kept[:last], sum.Float, sum.Decimal
		}
		if entry.Value != 0 || entry.Decimal != 0 {
			kept = append(kept, entry)
		}
	}
	return slices.Clip(kept)
}

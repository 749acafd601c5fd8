package sdpa

import (
	"fmt"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// Restate returns an SDP as a general SDLCP with z = x, and with its exact decimals. The equations
// are X − Σ z_i F_i = −F_0, entry by entry along the rows of the upper triangle, and then F_i•Y = c_i.
// It refuses to take more than memoryLimit bytes, unless that is zero.
func Restate(p *sdlcp.Conic, memoryLimit int64) (*sdlcp.General, error) {
	// An equation has three slice headers, an entry of P and a right-hand side.
	const equationBytes = 3*24 + 24 + 12
	dimension := sdlcp.Dimension(p.Blocks)
	count := dimension + p.M()
	if count > sdlcp.MaxVariables {
		return nil, fmt.Errorf("the SDLCP would have %d equations, and the limit is %d", count, sdlcp.MaxVariables)
	}
	if needed := int64(count) * equationBytes; memoryLimit > 0 && needed > memoryLimit {
		return nil, fmt.Errorf("the SDLCP's %d equations need about %.3g GB of memory, and the limit is %.3g GB", count, float64(needed)/1e9, float64(memoryLimit)/1e9)
	}
	g := &sdlcp.General{
		Blocks: p.Blocks, Free: p.M(), RHS: make([]float64, count), RHSDecimals: make([]sdlcp.Decimal, count),
		P: make([]sdlcp.Sparse, count), Q: make([]sdlcp.Sparse, count), B: make([]sdlcp.Sparse, count),
	}
	k, starts := 0, make([]int, len(p.Blocks))
	for e := range sdlcp.Positions[float64](p.Blocks) {
		if e.Col == 0 {
			starts[e.Block] = k
		}
		e.Value = 1
		if e.Row != e.Col {
			e.Value = 0.5 // it counts twice in P•X
		}
		g.P[k] = sdlcp.Sparse{e}
		k++
	}
	c := copier{from: &p.Decimals, to: &g.Decimals}
	for i, f := range p.F {
		for _, e := range f {
			k, negated := starts[e.Block]+sdlcp.RankByRows(p.Blocks[e.Block], int(e.Row), int(e.Col)), c.negated(datumOf(e))
			if i == 0 {
				g.RHS[k], g.RHSDecimals[k] = negated.Float, negated.Decimal
				continue
			}
			g.B[k] = append(g.B[k], sdlcp.Entry{Col: int32(i - 1), Value: negated.Float, Decimal: negated.Decimal})
			e.Decimal = c.copy(datumOf(e))
			g.Q[dimension+i-1] = append(g.Q[dimension+i-1], e)
		}
	}
	for i, cost := range p.Cost {
		g.RHS[dimension+i] = cost
		g.RHSDecimals[dimension+i] = c.copy(datum{Float: cost, Decimal: sdlcp.DecimalAt(p.CostDecimals, i)})
	}
	return g, nil
}

// copier carries exact values from one problem to another.
type copier struct{ from, to *sdlcp.Decimals }

func (c copier) copy(d datum) sdlcp.Decimal {
	if d.Decimal == 0 {
		return 0
	}
	return c.to.Add([]byte(c.from.Text(d.Decimal, d.Float)))
}

func (c copier) negated(d datum) datum {
	if d.Decimal == 0 {
		return datum{Float: -d.Float}
	}
	text := sdlcp.NegatedText(d.Text(c.from))
	return datum{Float: -d.Float, Decimal: c.to.Add([]byte(text))}
}

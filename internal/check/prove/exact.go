package prove

import (
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Exact returns a problem's data as they were written. The offset is left out.
func Exact(p *sdlcp.SDP) *proof.Problem {
	// Data repeat a few values, which can share their digits.
	const mostShared = 1 << 16
	shared := map[float64]proof.Number{}
	exact := func(name sdlcp.Decimal, rounded float64) proof.Number {
		value, known := shared[rounded]
		if known && name == 0 {
			return value
		}
		var sum proof.Sum
		for text := range strings.FieldsSeq(p.Decimals.Text(name, rounded)) {
			sum.Add(parsed(text))
		}
		value = sum.Number()
		if name == 0 && len(shared) < mostShared {
			shared[rounded] = value
		}
		return value
	}
	data := &proof.Problem{Blocks: make([]proof.Block, len(p.Blocks)), Cost: make([]proof.Number, p.M()), F: make([][]proof.Entry, len(p.F))}
	for i, b := range p.Blocks {
		data.Blocks[i] = proof.Block{Cone: coneOf(b), Size: b.Size}
	}
	for i, cost := range p.Cost {
		data.Cost[i] = exact(sdlcp.DecimalAt(p.CostDecimals, i), cost)
	}
	room := memory.Make[proof.Entry](p.Nonzeros())
	for k, f := range p.F {
		data.F[k], room = room[:len(f):len(f)], room[len(f):]
		for i, e := range f {
			data.F[k][i] = proof.Entry{Block: e.Block, Row: e.Row, Col: e.Col, Value: exact(e.Decimal, e.Value)}
		}
	}
	return data
}

func coneOf(b sdlcp.Block) proof.Cone {
	switch {
	case b.Cone == sdlcp.SecondOrder:
		return proof.SecondOrder
	case b.IsVector():
		return proof.Nonnegative
	default:
		return proof.Semidefinite
	}
}

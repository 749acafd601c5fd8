package prove

import (
	"strings"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Exact returns the pair of problems that a proof is about, from the data as they were written. The offset is left out.
// For a conic model the checker derives that pair itself, and takes from the map only which side is the primal.
func Exact(p *sdlcp.Conic, form *restate.Map) *proof.Problem {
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
	data := &proof.Problem{Blocks: blocksOf(p.Blocks), Cost: make([]proof.Number, len(p.Cost)), F: make([][]proof.Entry, len(p.F))}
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
	if form == nil {
		return data
	}
	model := proof.Model{Problem: *data, Maximise: p.Maximise, Variables: blocksOf(p.VariableCones()), Unknowns: make([]proof.Entry, len(p.Cost))}
	for i := range model.Unknowns {
		at := p.PositionOf(i)
		model.Unknowns[i] = proof.Entry{Block: at.Block, Row: at.Row, Col: at.Col}
	}
	return model.Pair(form.Dualised())
}

var cones = [...]proof.Cone{
	sdlcp.Semidefinite: proof.Semidefinite, sdlcp.Nonnegative: proof.Nonnegative, sdlcp.Nonpositive: proof.Nonpositive, sdlcp.Free: proof.Free,
	sdlcp.Zero: proof.Zero, sdlcp.SecondOrder: proof.SecondOrder, sdlcp.Rotated: proof.Rotated, sdlcp.Hermitian: proof.Hermitian,
}

func blocksOf(given []sdlcp.Block) []proof.Block {
	blocks := make([]proof.Block, len(given))
	for i, b := range given {
		blocks[i] = proof.Block{Cone: cones[b.Cone], Size: b.Size}
	}
	return blocks
}

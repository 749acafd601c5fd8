package sdlcp_test

import (
	"math/big"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

func TestAFreeVariableIsSplitExactly(t *testing.T) {
	const sum = "0.10000000000000000000001 -3e-30 +1e-40"
	one := sdlcp.Sparse{{Value: 1}}
	p := &sdlcp.General{Blocks: []sdlcp.Block{{Size: 1}}, Free: 1, RHS: []float64{1, 1}, P: []sdlcp.Sparse{one, one}, Q: []sdlcp.Sparse{one, nil}}
	p.B = []sdlcp.Sparse{{{Decimal: p.Decimals.Add([]byte(sum)), Value: 0.1}}, nil}
	sdp := sdlcp.Feasibility(p)
	plus, minus := sdp.F[1][2], sdp.F[1][3]
	want := p.Decimals.Exact(1, 0.1)
	if sdp.Decimals.Exact(plus.Decimal, plus.Value).Cmp(want) != 0 || sdp.Decimals.Exact(minus.Decimal, minus.Value).Cmp(new(big.Rat).Neg(want)) != 0 {
		t.Errorf("the two parts have %s and %s", sdp.Decimals.Text(plus.Decimal, 0), sdp.Decimals.Text(minus.Decimal, 0))
	}
}

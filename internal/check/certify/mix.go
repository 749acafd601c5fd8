package certify

import (
	"iter"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

type entry = sdlcp.EntryOf[number.Number]

// mixed returns (1 − share)·a + share·b, in a's precision. It has only x, or only Y.
func mixed(side proof.Side, a, b sdlcp.Solution, share *big.Float) sdlcp.Solution {
	short, _ := share.Float64()
	mix := func(x, y number.Number) number.Number {
		if number.Wide(x) == nil {
			return number.Of(x.Float64() + short*(y.Float64()-x.Float64()))
		}
		sum := new(big.Float).SetPrec(number.Wide(x).Prec()).Sub(y.Big(), number.Wide(x))
		return number.OfBig(sum.Add(sum.Mul(sum, share), number.Wide(x)))
	}
	point := sdlcp.OnlyVariables(nil)
	if side == proof.Y {
		point.Y = slices.Values(merged(a.Y, slices.Collect(b.Y), mix))
		return point
	}
	for i, x := range a.Variables {
		point.Variables = append(point.Variables, mix(x, b.Variables[i]))
	}
	return point
}

// merged combines two sorted lists of entries, place by place.
func merged(a iter.Seq[entry], b []entry, combine func(x, y number.Number) number.Number) (entries []entry) {
	add := func(at entry, x, y number.Number) {
		at.Value = combine(x, y)
		entries = append(entries, at)
	}
	for e := range a {
		for ; len(b) > 0 && sdlcp.ComparePositions(b[0], e) < 0; b = b[1:] {
			add(b[0], number.Number{}, b[0].Value)
		}
		var partner number.Number
		if len(b) > 0 && sdlcp.ComparePositions(b[0], e) == 0 {
			partner, b = b[0].Value, b[1:]
		}
		add(e, e.Value, partner)
	}
	for _, e := range b {
		add(e, number.Number{}, e.Value)
	}
	return entries
}

package verify

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// exactData is a problem's numbers as they were written.
type exactData struct {
	cost []*big.Rat
	// values has those of the entries of F_0 to F_m.
	values [][]*big.Rat
}

func newExactData(p *sdlcp.SDP) exactData {
	type key struct {
		name    sdlcp.Decimal
		rounded float64
	}
	known := map[key]*big.Rat{}
	exact := func(name sdlcp.Decimal, rounded float64) *big.Rat {
		k := key{name, rounded}
		if known[k] == nil {
			known[k] = p.Decimals.Exact(name, rounded)
		}
		return known[k]
	}
	d := exactData{make([]*big.Rat, p.M()), make([][]*big.Rat, len(p.F))}
	for i, c := range p.Cost {
		d.cost[i] = exact(sdlcp.DecimalAt(p.CostDecimals, i), c)
	}
	for i, f := range p.F {
		d.values[i] = make([]*big.Rat, len(f))
		for k, entry := range f {
			d.values[i][k] = exact(entry.Decimal, entry.Value)
		}
	}
	return d
}

// rounded returns x·2^exponent, with an error of at most ε of itself unless it underflows.
func rounded[T any](e *linalg.Engine[T], x *big.Rat, exponent int) T {
	const spareBits = 16
	wide := new(big.Float).SetPrec(uint(e.Bits() + spareBits)).SetRat(x)
	return e.Import(number.OfBig(wide.SetMantExp(wide, exponent)))
}

// exactly returns a finite number as a fraction.
func exactly[T any](e *linalg.Engine[T], x T) *big.Rat {
	n := e.Export(x)
	if number.Wide(n) == nil {
		return new(big.Rat).SetFloat64(n.Float64())
	}
	fraction, _ := number.Wide(n).Rat(nil)
	return fraction
}

// shifted returns x·2^exponent.
func shifted(x *big.Rat, exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
	if exponent < 0 {
		return power.Quo(x, power)
	}
	return power.Mul(x, power)
}

// magnitude returns log2 |x| to within one.
func magnitude(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// exponentOf returns about log2 |x|, for an x that is not zero.
func exponentOf[T any](e *linalg.Engine[T], x T) int {
	return int(math.Round(e.Log(e.Abs(x)) / math.Ln2))
}

// Simplest returns the first convergent of x's continued fraction that lies within the tolerance of it.
func Simplest(x, tolerance *big.Rat) *big.Rat {
	rest, divisor := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p, q, earlierP, earlierQ := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var whole, product big.Int
	var miss big.Rat
	for {
		whole.DivMod(rest, divisor, rest)
		rest, divisor = divisor, rest
		earlierP.Add(earlierP, product.Mul(&whole, p))
		earlierQ.Add(earlierQ, product.Mul(&whole, q))
		p, q, earlierP, earlierQ = earlierP, earlierQ, p, q
		convergent := new(big.Rat).SetFrac(p, q)
		if miss.Abs(miss.Sub(x, convergent)).Cmp(tolerance) <= 0 {
			return convergent
		}
	}
}

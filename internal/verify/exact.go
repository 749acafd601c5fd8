package verify

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// term is a multiple of an unknown. Nothing changes its value, which others may share.
type term struct {
	unknown int
	value   *big.Rat
}

// linear is a linear form with exact coefficients, by increasing unknown.
type linear []term

var one = big.NewRat(1, 1)

// collected sorts terms and adds up those of one unknown, in place.
func collected(terms []term) linear {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.unknown, b.unknown) })
	sums := terms[:0]
	for k := 0; k < len(terms); {
		sum := terms[k]
		for k++; k < len(terms) && terms[k].unknown == sum.unknown; k++ {
			sum.value = new(big.Rat).Add(sum.value, terms[k].value)
		}
		if sum.value.Sign() != 0 {
			sums = append(sums, sum)
		}
	}
	return sums
}

func times(a, b *big.Rat) *big.Rat {
	switch {
	case a == one:
		return b
	case b == one:
		return a
	default:
		return new(big.Rat).Mul(a, b)
	}
}

// magnitude returns log2 |x| to within one.
func magnitude(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }

// withoutRepeats drops the forms that are zero, or multiples of an earlier one.
func withoutRepeats(forms []linear) []linear {
	// Only forms with the same unknowns are compared, and only with so many of those.
	const compared = 4
	alike := map[uint64][]linear{}
	return slices.DeleteFunc(forms, func(f linear) bool {
		var hash uint64
		for _, t := range f {
			hash = (hash + uint64(t.unknown) + 1) * 0x9e3779b97f4a7c15
		}
		earlier := alike[hash]
		if len(f) == 0 || slices.ContainsFunc(earlier[max(0, len(earlier)-compared):], f.isMultiple) {
			return true
		}
		alike[hash] = append(earlier, f)
		return false
	})
}

func (f linear) isMultiple(g linear) bool {
	return slices.EqualFunc(f, g, func(a, b term) bool {
		return a.unknown == b.unknown && times(a.value, g[0].value).Cmp(times(b.value, f[0].value)) == 0
	})
}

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
	if n.Wide() == nil {
		return new(big.Rat).SetFloat64(n.Float())
	}
	fraction, _ := n.Wide().Rat(nil)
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

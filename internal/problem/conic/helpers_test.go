package conic

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

var everyCone = []Cone{
	{Free, 2}, {Zero, 2}, {Nonnegative, 2}, {Nonpositive, 2}, {SecondOrder, 1}, {SecondOrder, 3},
	{Rotated, 2}, {Rotated, 4}, {Semidefinite, 1}, {Semidefinite, 3}, {Hermitian, 1}, {Hermitian, 3},
}

func placesOf(cones []Cone) (all []Place) {
	for i, c := range cones {
		all = slices.AppendSeq(all, c.Places(i))
	}
	return all
}

// denseModel has every cone on both sides, and numbers of every sort: short, long, sums, and some that only round to zero.
func denseModel(r *rand.Rand, maximise bool) *Model {
	m := &Model{Maximise: maximise, Variables: everyCone, Constraints: everyCone}
	value := func() Value {
		text := []string{"+0.12345678901234567890123", "-1e-400", "0.1 -0.7", "5e-324"}[r.IntN(4)]
		name := m.Decimals.Add([]byte(text))
		rounded, _ := m.Decimals.Exact(name, 0).Float64()
		return []Value{{rounded, name}, {Float: r.NormFloat64()}, {Float: float64(r.IntN(4)) - 1.5}, {Float: 0.1}, {Float: 1.2345678901234567e20}}[r.IntN(5)]
	}
	m.Offset = value()
	for _, p := range placesOf(everyCone) {
		m.Cost, m.Constant = append(m.Cost, Term{p, value()}), append(m.Constant, Term{p, value()})
		for _, q := range placesOf(everyCone) {
			m.Matrix = append(m.Matrix, Coefficient{q, p, value()})
		}
	}
	return m
}

// randomPoint has numbers of so many bits, which stay exact when halved and added. What lies in a Zero cone is zero.
func randomPoint(r *rand.Rand, bits uint) Point {
	p := NewPoint(everyCone, everyCone)
	for k, members := range [][]Member{p.X, p.S, p.Z, p.Y} {
		for _, at := range placesOf(everyCone) {
			value := number.Of(float64(r.IntN(19) - 9))
			if bits > 0 {
				x := new(big.Float).SetPrec(bits).SetFloat64(value.Float64())
				value = number.OfBig(x.Add(x, big.NewFloat(0x1p-100)))
			}
			if c := everyCone[at.Cone]; c.Kind != []Kind{Zero, Free}[k/2] {
				c.set(members[at.Cone], at, value)
			}
		}
	}
	return p
}

func rational(x number.Number) *big.Rat {
	exact, _ := x.Big().Rat(nil)
	return exact
}

func addProduct(sum *big.Rat, factors ...*big.Rat) {
	product := big.NewRat(1, 1)
	for _, f := range factors {
		product.Mul(product, f)
	}
	sum.Add(sum, product)
}

func twiceOffDiagonal(row, col int32) *big.Rat {
	if row != col {
		return big.NewRat(2, 1)
	}
	return big.NewRat(1, 1)
}

// lagrangian is ±(⟨c, x⟩ + c0) − ⟨A·x + b, y⟩, less ⟨x, z⟩ for the primal, or plus ⟨s, y⟩ for the dual.
func lagrangian(m *Model, p Point, dual bool) *big.Rat {
	sum, minus, sense := new(big.Rat), big.NewRat(-1, 1), big.NewRat(1, 1)
	if m.Maximise {
		sense = minus
	}
	exact := func(v Value) *big.Rat { return m.Decimals.Exact(v.Decimal, v.Float) }
	entry := func(members []Member, at Place) *big.Rat {
		return rational(members[at.Cone][everyCone[at.Cone].index(at)])
	}
	weighted := func(members []Member, at Place) *big.Rat {
		return new(big.Rat).Mul(twiceOffDiagonal(at.Row, at.Col), entry(members, at))
	}
	addProduct(sum, sense, exact(m.Offset))
	for _, t := range m.Cost {
		addProduct(sum, sense, exact(t.Value), weighted(p.X, t.Place))
	}
	for _, t := range m.Constant {
		addProduct(sum, minus, exact(t.Value), weighted(p.Y, t.Place))
	}
	for _, a := range m.Matrix {
		addProduct(sum, minus, exact(a.Value), weighted(p.X, a.Variable), weighted(p.Y, a.Constraint))
	}
	for _, at := range placesOf(everyCone) {
		if dual {
			addProduct(sum, weighted(p.S, at), entry(p.Y, at))
		} else {
			addProduct(sum, minus, weighted(p.X, at), entry(p.Z, at))
		}
	}
	return sum
}

// sdpLagrangian is c·x + offset − (Σ x_i F_i − F_0)•Y.
func sdpLagrangian(p *sdlcp.SDP, s sdlcp.Solution) *big.Rat {
	sum, y := p.Decimals.Exact(p.OffsetDecimal, p.Offset), gather(p.Blocks, s.Y)
	for i, f := range p.F {
		weight := big.NewRat(1, 1)
		if i > 0 {
			addProduct(sum, p.Decimals.Exact(p.CostDecimals[i-1], p.Cost[i-1]), rational(s.Variables[i-1]))
			weight.Neg(rational(s.Variables[i-1]))
		}
		for _, e := range f {
			addProduct(sum, weight, twiceOffDiagonal(e.Row, e.Col), p.Decimals.Exact(e.Decimal, e.Value), rational(*y.at(e.Block, e.Row, e.Col)))
		}
	}
	return sum
}

func inEveryForm(t *testing.T, test func(*testing.T, *rand.Rand, *Model, *sdlcp.SDP, *Embedding)) {
	t.Helper()
	for form := range uint64(4) {
		maximise, dualised := form%2 == 1, form/2 == 1
		t.Run(fmt.Sprintf("maximise=%v,dualised=%v", maximise, dualised), func(t *testing.T) {
			r := rand.New(rand.NewPCG(form, 0))
			m := denseModel(r, maximise)
			sdp, e, err := restate(m, dualised)
			if err != nil {
				t.Fatal(err)
			}
			test(t, r, m, sdp, e)
		})
	}
}

package restate_test

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/presolve/restate"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

type entry = sdlcp.EntryOf[number.Number]

func cones(cone sdlcp.Cone, sizes ...int) (blocks []sdlcp.Block) {
	for _, size := range sizes {
		blocks = append(blocks, sdlcp.Block{Cone: cone, Size: size})
	}
	return blocks
}

var everyCone = slices.Concat(
	cones(sdlcp.Free, 2), cones(sdlcp.Zero, 2), cones(sdlcp.Nonnegative, 2), cones(sdlcp.Nonpositive, 2),
	cones(sdlcp.SecondOrder, 1, 3), cones(sdlcp.Rotated, 2, 4), cones(sdlcp.Semidefinite, 1, 3), cones(sdlcp.Hermitian, 1, 3),
)

func positionsOf(blocks []sdlcp.Block) (all []sdlcp.Position) {
	for e := range sdlcp.Positions[float64](blocks) {
		all = append(all, e.Position())
	}
	return all
}

func assembled(t sdlcp.Triplets) *sdlcp.Conic {
	t.Notation.Format = sdlcp.CBF
	return t.Assemble()
}

// denseProblem has numbers of every sort: short, long, sums, fractions, and some that only round to zero.
func denseProblem(r *rand.Rand, maximise bool, variables, constraints []sdlcp.Block) *sdlcp.Conic {
	t := sdlcp.Triplets{Maximise: maximise, Variables: variables, Constraints: constraints}
	value := func() sdlcp.Value {
		texts := []string{"+0.12345678901234567890123", "-1e-400", "0.1 -0.7", "5e-324", "-1/3"}
		name := t.Decimals.Add([]byte(texts[r.IntN(len(texts))]))
		rounded, _ := t.Decimals.Exact(name, 0).Float64()
		return []sdlcp.Value{
			{Float: rounded, Decimal: name}, {Float: r.NormFloat64()}, {Float: float64(r.IntN(4)) - 1.5}, {Float: 0.1}, {Float: 1.2345678901234567e20},
		}[r.IntN(5)]
	}
	t.Offset = value()
	for _, row := range positionsOf(constraints) {
		t.Constant = append(t.Constant, sdlcp.Term{Position: row, Value: value()})
	}
	for _, variable := range positionsOf(variables) {
		t.Cost = append(t.Cost, sdlcp.Term{Position: variable, Value: value()})
		for _, row := range positionsOf(constraints) {
			t.Matrix = append(t.Matrix, sdlcp.Coefficient{Constraint: row, Variable: variable, Value: value()})
		}
	}
	return assembled(t)
}

// randomPoint has numbers of so many bits, which stay exact when halved and added. It lies in no cone, not even in a Zero one.
func randomPoint(r *rand.Rand, p *sdlcp.Conic, bits uint) sdlcp.Solution {
	value := func() number.Number {
		small := float64((1 + r.IntN(9)) * (2*r.IntN(2) - 1))
		if bits == 0 {
			return number.Of(small)
		}
		x := new(big.Float).SetPrec(bits).SetFloat64(small)
		return number.OfBig(x.Add(x, big.NewFloat(0x1p-100)))
	}
	matrix := func() iter.Seq[entry] {
		all := sdlcp.AllEntries[number.Number](p.Structure())
		for i := range all {
			all[i].Value = value()
		}
		return slices.Values(all)
	}
	point := sdlcp.Solution{X: matrix(), Y: matrix()}
	for range p.M() {
		point.Variables = append(point.Variables, value())
	}
	return point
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

// matrix holds the entries of X or of Y exactly.
type matrix map[sdlcp.Position]*big.Rat

func matrixOf(entries iter.Seq[entry]) matrix {
	m := matrix{}
	for e := range entries {
		m[e.Position()] = rational(e.Value)
	}
	return m
}

func (m matrix) at(p sdlcp.Position) *big.Rat {
	if m[p] == nil {
		return new(big.Rat)
	}
	return m[p]
}

// weighted returns an entry as it counts in an inner product.
func (m matrix) weighted(p sdlcp.Position) *big.Rat {
	if p.Row != p.Col {
		return new(big.Rat).Add(m.at(p), m.at(p))
	}
	return m.at(p)
}

// lagrangian is ±(⟨c, x⟩ + c0) − ⟨A·x + b, y⟩, of a problem in any form.
func lagrangian(p *sdlcp.Conic, point sdlcp.Solution) *big.Rat {
	sum, minus, sense := new(big.Rat), big.NewRat(-1, 1), big.NewRat(1, 1)
	if p.Maximise {
		sense = minus
	}
	x, y := matrixOf(point.X), matrixOf(point.Y)
	for i, value := range point.Variables {
		x[sdlcp.Position{Block: int32(len(p.Blocks)), Row: int32(i), Col: int32(i)}] = rational(value)
	}
	addProduct(sum, sense, p.Decimals.Exact(p.OffsetDecimal, p.Offset))
	for _, e := range p.F[0] {
		addProduct(sum, p.Decimals.Exact(e.Decimal, e.Value), y.weighted(e.Position()))
	}
	for i, cost := range p.Cost {
		at := p.PositionOf(i)
		at.Block += int32(len(p.Blocks))
		addProduct(sum, sense, p.Decimals.Exact(sdlcp.DecimalAt(p.CostDecimals, i), cost), x.weighted(at))
		for _, e := range p.F[i+1] {
			addProduct(sum, minus, p.Decimals.Exact(e.Decimal, e.Value), x.weighted(at), y.weighted(e.Position()))
		}
	}
	return sum
}

// coneTerms is what the standard form adds to the Lagrangian by having more constraints than the problem.
// The primal adds −⟨x, z⟩ for an x that is not free, and ⟨s, y⟩ for an s that is. The dual does the same with y and z.
func coneTerms(p *sdlcp.Conic, point sdlcp.Solution, dualised bool) *big.Rat {
	sum, x, y, blocks := new(big.Rat), matrixOf(point.X), matrixOf(point.Y), p.Structure()
	if dualised {
		blocks = sdlcp.Duals(blocks)
	}
	for at := range x {
		isConstraint, sign := int(at.Block) < len(p.Blocks), big.NewRat(-1, 1)
		if isConstraint {
			sign.Neg(sign)
		}
		if isSlack := isConstraint != dualised; isSlack == (blocks[at.Block].Cone == sdlcp.Free) {
			addProduct(sum, sign, x.weighted(at), y.at(at))
		}
	}
	return sum
}

// form is a problem with one of its standard forms.
type form struct {
	*restate.Map
	rng             *rand.Rand
	given, standard *sdlcp.Conic
	pairs           bool
}

func applied(t *testing.T, m *restate.Map, p *sdlcp.Conic) *sdlcp.Conic {
	t.Helper()
	standard, err := m.Apply(p)
	if err != nil {
		t.Fatal(err)
	}
	return standard
}

// problems differ in which of the blocks of equalities and of inequalities their standard forms have, and in how x is stored.
func problems(r *rand.Rand, maximise bool) iter.Seq2[string, *sdlcp.Conic] {
	return func(yield func(string, *sdlcp.Conic) bool) {
		freeVector := denseProblem(r, maximise, cones(sdlcp.Free, 3), everyCone)
		freeVector.Variables, freeVector.Positions = nil, nil
		_ = yield("every cone", denseProblem(r, maximise, everyCone, everyCone)) &&
			yield("one free vector", freeVector) &&
			yield("only matrices", denseProblem(r, maximise, cones(sdlcp.Semidefinite, 2, 3), cones(sdlcp.Hermitian, 2))) &&
			yield("no inequalities", denseProblem(r, maximise, cones(sdlcp.Semidefinite, 3), cones(sdlcp.Zero, 2))) &&
			yield("only equalities", denseProblem(r, maximise, cones(sdlcp.Free, 3), cones(sdlcp.Zero, 2)))
	}
}

func inEveryForm(t *testing.T, test func(*testing.T, form)) {
	t.Helper()
	for bits := range uint64(8) {
		r, maximise, dualised, pairs := rand.New(rand.NewPCG(bits, 0)), bits&1 != 0, bits&2 != 0, bits&4 != 0
		for name, p := range problems(r, maximise) {
			t.Run(fmt.Sprintf("%s,maximise=%v,dualised=%v,pairs=%v", name, maximise, dualised, pairs), func(t *testing.T) {
				m := restate.NewMap(p, dualised, pairs)
				test(t, form{m, r, p, applied(t, m, p), pairs})
			})
		}
	}
}

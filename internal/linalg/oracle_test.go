package linalg_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/bigfloat"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/parallel"
)

// oracle checks an engine against naive sums in big.Float.
type oracle[T any] struct {
	*linalg.Engine[T]
	t    *testing.T
	rng  *rand.Rand
	team *parallel.Team
}

func TestEveryArithmetic(t *testing.T) {
	for _, set := range kernel.Available() {
		checkArithmetic(t, linalg.Float64(set), 70)
		checkArithmetic(t, doubledouble.New(set), 70)
	}
	checkArithmetic(t, bigfloat.New(128), 18)
	checkArithmetic(t, bigfloat.New(200), 70)
	checkArithmetic(t, bigfloat.New(513), 35)
	checkArithmetic(t, bigfloat.New(2500), 7)
}

// checkArithmetic runs every check, on orders up to the given one.
func checkArithmetic[T any](t *testing.T, arithmetic linalg.Arithmetic[T], largest int) {
	t.Run(arithmetic.Name(), func(t *testing.T) {
		t.Parallel()
		team := parallel.NewTeam(2)
		defer team.Close()
		o := oracle[T]{linalg.NewEngine(arithmetic, team), t, rand.New(rand.NewPCG(3, 4)), team}
		o.scalars()
		o.notANumber()
		o.products(largest)
		for _, n := range []int{1, 2, 3, 7, 8, 17, largest} {
			if n <= largest {
				o.vectors(n)
				o.matrixVector(n)
				o.sparse(n)
				o.samples(n)
				o.transposes(n)
				o.factors(n)
				o.eigen(min(n, 24))
				o.lanczos(n)
			}
		}
		o.supernodal()
		o.halt()
	})
}

func (o oracle[T]) wide() *big.Float { return new(big.Float).SetPrec(uint(2*o.Bits() + 64)) }

func (o oracle[T]) exact(x T) *big.Float {
	n := o.Export(x)
	if n.IsNaN() {
		o.t.Fatal("a result is not a number")
	}
	if number.Wide(n) != nil {
		return number.Wide(n)
	}
	return big.NewFloat(n.Float64())
}

// number returns a random number, below 2^power in magnitude, that uses all its bits.
func (o oracle[T]) number(power int) T {
	x := o.wide()
	for range o.Bits()/50 + 1 {
		x.SetMantExp(x, -50).Add(x, big.NewFloat(2*o.rng.Float64()-1))
	}
	return o.Import(number.OfBig(x.SetMantExp(x, power)))
}

func (o oracle[T]) vector(n int) []T { return o.matrix(1, n).Row(0) }

// matrix returns a view whose surroundings are NaN, so that reading past an edge shows.
func (o oracle[T]) matrix(rows, cols int) linalg.Matrix[T] {
	m := linalg.Matrix[T]{Data: make([]T, rows*(cols+1)), Rows: rows, Cols: cols, Stride: cols + 1}
	for at := range m.Data {
		m.Data[at] = o.From(math.NaN())
		if at%m.Stride < cols {
			m.Data[at] = o.number(0)
		}
	}
	return m
}

func clone[T any](m linalg.Matrix[T]) linalg.Matrix[T] {
	m.Data = append([]T(nil), m.Data...)
	return m
}

// requireSum checks that got is Σ_k Π term(k), to a few roundings of the sum of the terms' magnitudes.
func (o oracle[T]) requireSum(what string, got T, count int, term func(k int) []T) {
	o.t.Helper()
	sum, size := o.wide(), o.wide()
	for k := range count {
		product := o.wide().SetInt64(1)
		for _, factor := range term(k) {
			product.Mul(product, o.exact(factor))
		}
		sum.Add(sum, product)
		size.Add(size, product.Abs(product))
	}
	o.requireNear(what, got, sum, size.SetMantExp(size, 3))
}

// requireNear checks that got is within ε·size of want.
func (o oracle[T]) requireNear(what string, got T, want, size *big.Float) {
	o.t.Helper()
	miss, allowed := o.wide().Sub(o.exact(got), want), o.wide().Mul(size, o.exact(o.Epsilon()))
	if miss.Abs(miss).Cmp(allowed.Abs(allowed)) > 0 {
		o.t.Fatalf("%s is %.20g: off by %.3g, where %.3g is allowed", what, o.exact(got), miss, allowed)
	}
}

// requireUpdate checks that got is beta·old + alpha·Σ_k x(k)·y(k).
func (o oracle[T]) requireUpdate(what string, got T, beta float64, old T, alpha float64, count int, pair func(k int) (x, y T)) {
	o.t.Helper()
	o.requireSum(what, got, count+1, func(k int) []T {
		switch {
		case k < count:
			x, y := pair(k)
			return []T{o.From(alpha), x, y}
		case beta == 0:
			return []T{o.Zero}
		}
		return []T{o.From(beta), old}
	})
}

// requireDot checks that Σ_k x(k)·y(k) is want, to ε·size.
func (o oracle[T]) requireDot(what string, want T, size float64, count int, pair func(k int) (x, y T)) {
	o.t.Helper()
	sum := o.wide()
	for k := range count {
		x, y := pair(k)
		sum.Add(sum, o.wide().Mul(o.exact(x), o.exact(y)))
	}
	o.requireNear(fmt.Sprint(what, ", order ", count), want, sum, big.NewFloat(size))
}

// someEntries visits the corners of a matrix and a random few of its other entries.
func (o oracle[T]) someEntries(rows, cols int, visit func(i, j int)) {
	for k := range min(40, 3*rows*cols) {
		if k < 4 {
			visit(k%2*(rows-1), k/2*(cols-1))
		} else {
			visit(o.rng.IntN(rows), o.rng.IntN(cols))
		}
	}
}

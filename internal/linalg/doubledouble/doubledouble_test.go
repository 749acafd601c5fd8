package doubledouble_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/doubledouble"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// The tests of linalg check every arithmetic on random numbers. These add what
// is peculiar to pairs: the low part, the normal form, and the kernels' edges.

type pair = doubledouble.Float

var (
	scalars = doubledouble.New(kernel.Portable)
	nan     = pair{Hi: math.NaN(), Lo: math.NaN()}
)

// wide returns a zero in which these tests' sums and products are exact.
func wide() *big.Float { return new(big.Float).SetPrec(640) }

// exact does not go through Export, which rounds.
func exact(x pair) *big.Float { return wide().Add(big.NewFloat(x.Hi), big.NewFloat(x.Lo)) }

func isNormal(x pair) bool { return x.Hi+x.Lo == x.Hi }

// random returns a number from 1 to 2, with all its bits in use.
func random(rng *rand.Rand) pair {
	return pair{Hi: 1.001 + 0.99*rng.Float64(), Lo: (rng.Float64() - 0.5) * 0x1p-52}
}

func randomVector(rng *rand.Rand, n int) []pair {
	x := make([]pair, n)
	for i := range x {
		x[i] = random(rng)
	}
	return x
}

// requireNear checks that got is normal, and within so many ε = 2^-104 of want, relative to it.
func requireNear(t *testing.T, what string, got pair, want *big.Float, roundings float64) {
	t.Helper()
	if !isNormal(got) {
		t.Fatalf("%s is %v, which is not a normal pair", what, got)
	}
	miss, allowed := wide().Sub(exact(got), want), wide().Mul(want, big.NewFloat(roundings*0x1p-104))
	if miss.Abs(miss).Cmp(allowed.Abs(allowed)) > 0 {
		t.Fatalf("%s is off by %.3g, where %.3g is allowed", what, miss, allowed)
	}
}

func TestScalarsAtTheEdgesOfThePair(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	r := random(rng)
	// Many share their high part, so that a difference lies in the low parts alone.
	edges := []pair{
		{Hi: 1}, {Hi: 1, Lo: 0x1p-53}, {Hi: 1, Lo: -0x1p-54}, {Hi: 1, Lo: 0x1p-200}, {Hi: 1 - 0x1p-53, Lo: 0x1.fffffffffffffp-55},
		{Hi: 1 + 0x1p-52, Lo: -0x1.fffffffffffffp-54}, {Hi: 3}, r, {Hi: r.Hi, Lo: r.Lo / 1e5}, {Hi: r.Hi, Lo: math.Nextafter(r.Lo, 1)},
		{Hi: r.Hi * 0x1p450, Lo: r.Lo * 0x1p450}, {Hi: r.Hi * 0x1p-450, Lo: r.Lo * 0x1p-450},
	}
	for _, x := range edges {
		requireNear(t, fmt.Sprint("√", x), scalars.Sqrt(x), wide().Sqrt(exact(x)), 2)
		for _, y := range edges {
			for _, y := range []pair{y, {Hi: -y.Hi, Lo: -y.Lo}} {
				a, b := exact(x), exact(y)
				requireNear(t, fmt.Sprint(x, " + ", y), scalars.Add(x, y), wide().Add(a, b), 1)
				requireNear(t, fmt.Sprint(x, " − ", y), scalars.Sub(x, y), wide().Sub(a, b), 1)
				requireNear(t, fmt.Sprint(x, " · ", y), scalars.Mul(x, y), wide().Mul(a, b), 2)
				requireNear(t, fmt.Sprint(x, " / ", y), scalars.Div(x, y), wide().Quo(a, b), 2)
				if scalars.Add(x, y) != scalars.Add(y, x) || scalars.Less(x, y) != (a.Cmp(b) < 0) {
					t.Fatalf("%v and %v do not commute, or are misordered", x, y)
				}
			}
		}
	}
	if got := scalars.Log(pair{Hi: 1, Lo: 1e-20}); got != 1e-20 {
		t.Errorf("log(1 + 1e-20) is %g", got)
	}
}

func TestImportAndExport(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		want := wide().Quo(big.NewFloat(math.Ldexp(rng.NormFloat64(), rng.IntN(1800)-900)), big.NewFloat(7))
		x := scalars.Import(number.OfBig(want))
		requireNear(t, "an imported number", x, want, 0.25)
		out := scalars.Export(x)
		requireNear(t, "an exported number", x, number.Wide(out), 0.25)
		if again := scalars.Export(scalars.Import(out)); number.Wide(again).Cmp(number.Wide(out)) != 0 {
			t.Fatalf("%v came back as %v", out, again)
		}
	}
	power := func(sign float64, exponent int) number.Number {
		return number.OfBig(wide().SetMantExp(big.NewFloat(sign), exponent))
	}
	for _, c := range []struct {
		given number.Number
		want  float64
	}{
		{number.Of(0.1), 0.1}, {number.Of(0), 0}, {number.Of(math.Inf(-1)), math.Inf(-1)}, {number.Of(math.MaxFloat64), math.MaxFloat64},
		{power(1, 2000), math.Inf(1)}, {power(-1, 2000), math.Inf(-1)}, {power(1, -2000), 0}, {power(1, -1074), math.SmallestNonzeroFloat64},
	} {
		if x := scalars.Import(c.given); x != (pair{Hi: c.want}) || scalars.Export(x).Float64() != c.want {
			t.Errorf("%v is imported as %v and exported as %v, want %g", c.given, x, scalars.Export(x), c.want)
		}
	}
}

func TestSpecialScalarsBehaveAsInFloat64(t *testing.T) {
	values := []float64{0, 1, -4, 0x1p1022, 0x1p-1022, math.Inf(1), math.Inf(-1), math.NaN()}
	check := func(what string, got pair, want float64) {
		if slices.Compare([]float64{got.Hi}, []float64{want}) != 0 || math.IsNaN(got.Lo) && !math.IsNaN(want) {
			t.Errorf("%s is %v, want %g", what, got, want)
		}
	}
	for _, a := range values {
		x := scalars.From(a)
		check(fmt.Sprint("√", a), scalars.Sqrt(x), math.Sqrt(a))
		for _, b := range values {
			y := scalars.From(b)
			check(fmt.Sprint(a, " + ", b), scalars.Add(x, y), a+b)
			check(fmt.Sprint(a, " − ", b), scalars.Sub(x, y), a-b)
			check(fmt.Sprint(a, " · ", b), scalars.Mul(x, y), a*b)
			check(fmt.Sprint(a, " / ", b), scalars.Div(x, y), a/b)
		}
	}
}

func onEverySet(t *testing.T, test func(t *testing.T, a linalg.Arithmetic[pair], rng *rand.Rand)) {
	for _, set := range kernel.Available() {
		t.Run(set.String(), func(t *testing.T) { test(t, doubledouble.New(set), rand.New(rand.NewPCG(5, 6))) })
	}
}

// fenced returns a random vector with NaNs beyond its end, and a function that reports whether they are still there.
func fenced(rng *rand.Rand, n int) (x []pair, intact func() bool) {
	all := append(randomVector(rng, n), slices.Repeat([]pair{nan}, 8)...)
	return all[:n], func() bool {
		return !slices.ContainsFunc(all[n:], func(v pair) bool { return !math.IsNaN(v.Hi) || !math.IsNaN(v.Lo) })
	}
}

// The terms are positive here and below, so that every result must be accurate relative to itself.
func TestVectorKernelsAtEveryLength(t *testing.T) {
	onEverySet(t, func(t *testing.T, a linalg.Arithmetic[pair], rng *rand.Rand) {
		lengths := []int{255, 256, 257, 264, 265, 5000}
		for n := range 41 {
			lengths = append(lengths, n)
		}
		for _, n := range lengths {
			x, _ := fenced(rng, n)
			y, yIntact := fenced(rng, n)
			products, productsIntact := fenced(rng, n)
			old, alpha, sum := slices.Clone(y), random(rng), wide()
			dot := a.Dot(x, y)
			a.MulEach(products, x, y)
			a.Axpy(y, alpha, x)
			for i := range n {
				product := wide().Mul(exact(x[i]), exact(old[i]))
				sum.Add(sum, product)
				requireNear(t, fmt.Sprint("MulEach of length ", n), products[i], product, 2)
				requireNear(t, fmt.Sprint("Axpy of length ", n), y[i], wide().Add(exact(old[i]), wide().Mul(exact(alpha), exact(x[i]))), 4)
			}
			requireNear(t, fmt.Sprint("Dot of length ", n), dot, sum, 16)
			if !yIntact() || !productsIntact() {
				t.Fatalf("length %d: a kernel wrote past the end", n)
			}
			if n > 0 {
				x[n-1] = pair{Hi: math.Inf(1)}
				if got := a.Dot(x, y); !math.IsNaN(got.Hi) {
					t.Fatalf("length %d: an infinity gives the product %v", n, got)
				}
			}
		}
	})
}

func TestProductsAcrossTheEdgesOfTheirBlocks(t *testing.T) {
	onEverySet(t, func(t *testing.T, a linalg.Arithmetic[pair], rng *rand.Rand) {
		matrix := func(rows, cols int, transposed bool) (linalg.Matrix[pair], func(i, j int) *big.Float) {
			if transposed {
				rows, cols = cols, rows
			}
			m := linalg.Matrix[pair]{Data: randomVector(rng, rows*cols), Rows: rows, Cols: cols, Stride: cols}
			return m, func(i, j int) *big.Float {
				if transposed {
					i, j = j, i
				}
				return exact(m.At(i, j))
			}
		}
		// A block is 32 deep and 48 wide. It is copied for 16 rows or more, when it lies in a matrix wider than 96.
		for _, shape := range [][3]int{{2, 32, 48}, {2, 33, 49}, {16, 33, 97}, {15, 3, 97}, {1, 1000, 9}} {
			rows, depth, cols := shape[0], shape[1], shape[2]
			for _, form := range []linalg.Form{linalg.Plain, linalg.TransposeA | linalg.TransposeB} {
				left, leftAt := matrix(rows, depth, form != linalg.Plain)
				right, rightAt := matrix(depth, cols, form != linalg.Plain)
				old, oldAt := matrix(rows, cols, false)
				c := old
				c.Data = slices.Clone(old.Data)
				a.Product(c, 3, 0.5, left, right, form)
				for j := range cols {
					i, sum := j%rows, wide()
					for k := range depth {
						sum.Add(sum, wide().Mul(leftAt(i, k), rightAt(k, j)))
					}
					sum.Mul(sum, big.NewFloat(0.5))
					sum.Add(sum, wide().Mul(oldAt(i, j), big.NewFloat(3)))
					requireNear(t, fmt.Sprintf("entry (%d,%d) of a product %v of form %d", i, j, shape, form), c.At(i, j), sum, 16)
				}
			}
		}
	})
}

package bigfloat

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

func TestRange(t *testing.T) {
	a := New(128)
	for _, power := range []float64{-1e8, -1e5, -800, 1e-9, 800, 1e8} {
		x := a.Exp(power)
		if got := a.Log(a.Sqrt(a.Mul(x, a.Import(a.Export(x))))); math.Abs(got-power) > 1e-15*(1+math.Abs(power)) {
			t.Errorf("e^%g came back as e^%g", power, got)
		}
	}
	huge, tiny := a.Exp(3e8), a.Exp(-3e8)
	for i, x := range []Float{a.Div(one, Float{}), a.From(math.Inf(1)), a.From(math.Inf(-1)), a.Exp(math.Inf(1)), a.Mul(huge, huge)} {
		if !x.nan {
			t.Errorf("case %d is a number", i)
		}
	}
	if !a.Mul(tiny, tiny).isZero() || a.Float(tiny) != 0 || !math.IsInf(a.Float(huge), 1) {
		t.Error("underflow or overflow is mishandled")
	}
}

func TestRoundingCarriesAcrossWords(t *testing.T) {
	for _, bits := range []int{128, 129, 191, 200_000} {
		a := New(bits)
		below := a.Sub(one, a.Mul(a.Epsilon(), a.From(0.5)))
		if !a.Less(below, one) || !a.Add(below, a.Mul(a.Epsilon(), a.From(0.375))).isUnit() || !a.Sqrt(a.Div(below, below)).isUnit() {
			t.Errorf("%d bits: numbers just below 1 are misrounded", bits)
		}
	}
}

// TestSlicedProduct spans several blocks, with rows, columns and terms of very different sizes.
func TestSlicedProduct(t *testing.T) {
	a, rng := New(150), rand.New(rand.NewPCG(7, 8))
	for _, c := range []struct{ rows, cols, depth, grading int }{{230, 200, 40, 100}, {40, 45, 530, 0}, {50, 40, 60, 500}} {
		factor := func(cols int) matrix {
			m := linalg.NewMatrix[Float](c.depth, cols)
			for j := range cols {
				scale, slope := 3000*rng.NormFloat64(), float64(c.grading)*(rng.Float64()-0.5)/float64(c.depth)
				for k := range c.depth {
					m.Set(k, j, a.Div(a.Exp(scale+slope*float64(k)), a.From(rng.NormFloat64())))
				}
			}
			return m
		}
		x, y, got := factor(c.rows), factor(c.cols), linalg.NewMatrix[Float](c.rows, c.cols)
		a.Product(got, 0, 1, x, y, linalg.TransposeA|linalg.UpperOnly)
		for range 150 {
			j := rng.IntN(c.cols)
			i := max(0, min(c.rows-1, j+max(0, c.rows-c.cols)-rng.IntN(2)*rng.IntN(c.rows)))
			miss, size := new(big.Float).SetPrec(400).Set(number.Wide(a.Export(got.At(i, j)))), new(big.Float)
			for k := range c.depth {
				term := new(big.Float).SetPrec(400).Mul(number.Wide(a.Export(x.At(k, i))), number.Wide(a.Export(y.At(k, j))))
				miss.Sub(miss, term)
				size.Add(size, term.Abs(term))
			}
			if lost := number.OfBig(miss.Quo(miss, size)).Log() - a.Log(a.Epsilon()); lost > 1 {
				t.Fatalf("%+v: entry (%d,%d) is off by %.3g·ε", c, i, j, math.Exp(lost))
			}
		}
	}
}

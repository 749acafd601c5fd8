package linalg

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/kernel"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

// double is the Arithmetic of float64.
type double struct {
	set              kernel.Set
	packedA, packedB []float64
	eigen            eigensolver[float64]
	tridiagonal      divideAndConquer
}

// Float64 returns the Arithmetic of float64 on the given kernels.
func Float64(set kernel.Set) Arithmetic[float64] {
	return &double{set: set, tridiagonal: divideAndConquer{set: set}}
}

func (d *double) Name() string               { return d.set.String() }
func (*double) Slowdown() int                { return 1 }
func (d *double) Clone() Arithmetic[float64] { return Float64(d.set) }

const epsilon = 0x1p-52

func (*double) Epsilon() float64               { return epsilon }
func (*double) Bits() int                      { return 53 }
func (*double) Import(x number.Number) float64 { return x.Float64() }
func (*double) Export(x float64) number.Number { return number.Of(x) }
func (*double) From(x float64) float64         { return x }
func (*double) Float(x float64) float64        { return x }
func (*double) Exp(x float64) float64          { return math.Exp(x) }
func (*double) Log(x float64) float64          { return math.Log(x) }
func (*double) Add(x, y float64) float64       { return x + y }
func (*double) Sub(x, y float64) float64       { return x - y }
func (*double) Mul(x, y float64) float64       { return x * y }
func (*double) Div(x, y float64) float64       { return x / y }
func (*double) Sqrt(x float64) float64         { return math.Sqrt(x) }
func (*double) Less(x, y float64) bool         { return x < y }

func (d *double) Dot(x, y []float64) float64                      { return d.set.Dot(x, y) }
func (d *double) Axpy(y []float64, alpha float64, x []float64)    { d.set.Axpy(y, alpha, x) }
func (d *double) Scale(dst []float64, alpha float64, x []float64) { d.set.Scale(dst, alpha, x) }
func (d *double) MulEach(dst, x, y []float64)                     { d.set.MulEach(dst, x, y) }

func (*double) Reciprocals(dst []float64, shift float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = 1 / (shift + v)
	}
}

func (*double) Least(x []float64) float64 {
	least := x[0]
	for _, v := range x {
		least = min(least, v)
	}
	return least
}

func (*double) IsZero(x []float64) bool {
	for _, v := range x {
		if v != 0 {
			return false
		}
	}
	return true
}

func (*double) Pivot(x []float64) int {
	at, largest := 0, 0.0
	for i, v := range x {
		if v > largest || -v > largest {
			at, largest = i, math.Abs(v)
		}
	}
	return at
}

func (d *double) RowSum(dst []float64, beta, alpha float64, rows Matrix[float64], weight []float64, step int) {
	d.set.Combine(dst, beta, alpha, rows.Data, rows.Stride, weight, step, rows.Rows)
}

func (d *double) RowDots(y []float64, beta, alpha float64, a Matrix[float64], x []float64) {
	d.set.MulVec(y[:a.Rows], beta, alpha, a.Data, a.Stride, x[:a.Cols])
}

func (d *double) AddSymmetric(y []float64, a Matrix[float64], rows int, x []float64) {
	d.set.AddSymmetric(y, a.Data, a.Stride, rows, x[:a.Cols])
}

func (d *double) Transpose(dst Matrix[float64], beta, alpha float64, src Matrix[float64]) {
	d.set.Transpose(dst.Data, dst.Stride, src.Data, src.Stride, dst.Rows, dst.Cols, alpha, beta)
}

func (*double) Substitute(t Matrix[float64], triangle Triangle, x []float64) {
	x = x[:t.Rows]
	for i := range x {
		switch triangle {
		case Upper:
			i = len(x) - 1 - i
			row, sum := t.Row(i)[:len(x)], x[i]
			for j := len(x) - 1; j > i; j-- {
				sum -= row[j] * x[j]
			}
			x[i] = sum / row[i]
		case UpperTransposed:
			row := t.Row(i)[:len(x)]
			solved := x[i] / row[i]
			x[i] = solved
			for j := i + 1; j < len(x); j++ {
				x[j] -= solved * row[j]
			}
		case UnitLower:
			sum := x[i]
			for j, entry := range t.Row(i)[:i] {
				sum -= entry * x[j]
			}
			x[i] = sum
		}
	}
}

func (d *double) Eigen(e *Engine[float64], a Matrix[float64], values []float64) bool {
	return d.eigen.decompose(e, &d.tridiagonal, a, values)
}

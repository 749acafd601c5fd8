package restate

import (
	"math"
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// factor is ±1 or ±1/2.
type factor float64

const half factor = 0.5

// shortHalves bounds the multiples of 1/2 that float64 adds and halves exactly, to results of at most 15 digits.
const shortHalves = 1e12

// ledger carries exact values from one problem's texts to another's.
type ledger struct {
	from, to *sdlcp.Decimals
	// overflowed tells that a sum left the range of float64.
	overflowed bool
}

// scaled returns by·v, where v is a value of the source.
func (l *ledger) scaled(v sdlcp.Value, by factor) sdlcp.Value {
	halved := by == half || by == -half
	switch {
	case v.Decimal == 0 && !halved, isShort(v):
		return sdlcp.Value{Float: float64(by) * v.Float}
	case halved:
		exact := l.from.Exact(v.Decimal, v.Float)
		return l.store(exact.Mul(exact, new(big.Rat).SetFloat64(float64(by))))
	}
	text := l.from.Text(v.Decimal, v.Float)
	if by < 0 {
		text = sdlcp.NegatedText(text)
	}
	return sdlcp.Value{Float: float64(by) * v.Float, Decimal: l.to.Add([]byte(text))}
}

// sum adds two values that scaled returned.
func (l *ledger) sum(a, b sdlcp.Value) sdlcp.Value {
	if isShort(a) && isShort(b) {
		return sdlcp.Value{Float: a.Float + b.Float}
	}
	exact := l.to.Exact(a.Decimal, a.Float)
	return l.store(exact.Add(exact, l.to.Exact(b.Decimal, b.Float)))
}

func (l *ledger) store(exact *big.Rat) (v sdlcp.Value) {
	v.Float, v.Decimal = l.to.AddExact(exact)
	l.overflowed = l.overflowed || math.IsInf(v.Float, 0)
	return v
}

func isShort(v sdlcp.Value) bool {
	return v.Decimal == 0 && math.Abs(v.Float) < shortHalves && 2*v.Float == math.Trunc(2*v.Float)
}

// times returns by·x, for a power of two or its negative.
func times(x number.Number, by factor) number.Number {
	switch {
	case by == 1 || x.IsZero():
		return x
	case number.Wide(x) == nil:
		return number.Of(float64(by) * x.Float64())
	default:
		return number.OfBig(new(big.Float).SetPrec(number.Wide(x).Prec()).Mul(number.Wide(x), big.NewFloat(float64(by))))
	}
}

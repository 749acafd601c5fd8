package conic

import (
	"iter"
	"math"
	"math/big"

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
func (l *ledger) scaled(v Value, by factor) Value {
	halved := by == half || by == -half
	switch {
	case v.Decimal == 0 && !halved, v.isShort():
		return Value{Float: float64(by) * v.Float}
	case halved:
		exact := l.from.Exact(v.Decimal, v.Float)
		return l.store(exact.Mul(exact, new(big.Rat).SetFloat64(float64(by))))
	}
	text := l.from.Text(v.Decimal, v.Float)
	if by < 0 {
		text = sdlcp.NegatedText(text)
	}
	return Value{float64(by) * v.Float, l.to.Add([]byte(text))}
}

// sum adds two values that scaled returned.
func (l *ledger) sum(a, b Value) Value {
	if a.isShort() && b.isShort() {
		return Value{Float: a.Float + b.Float}
	}
	exact := l.to.Exact(a.Decimal, a.Float)
	return l.store(exact.Add(exact, l.to.Exact(b.Decimal, b.Float)))
}

func (l *ledger) store(exact *big.Rat) (v Value) {
	v.Float, v.Decimal = l.to.AddExact(exact)
	l.overflowed = l.overflowed || math.IsInf(v.Float, 0)
	return v
}

func (v Value) isShort() bool {
	return v.Decimal == 0 && math.Abs(v.Float) < shortHalves && 2*v.Float == math.Trunc(2*v.Float)
}

// Values yields every number of the model.
func (m *Model) Values() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, terms := range [][]Term{{{Value: m.Offset}}, m.Cost, m.Constant} {
			for _, t := range terms {
				if !yield(t.Value) {
					return
				}
			}
		}
		for _, c := range m.Matrix {
			if !yield(c.Value) {
				return
			}
		}
	}
}

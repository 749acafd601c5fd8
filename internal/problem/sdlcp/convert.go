package sdlcp

import (
	"math"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Convert rounds a problem's exact decimals to the engine's precision.
func Convert[T any](e *linalg.Engine[T], p *Conic) *ConicOf[T] {
	if same, ok := any(p).(*ConicOf[T]); ok {
		return same
	}
	r := rounder[T]{e, &p.Decimals}
	return &ConicOf[T]{
		Maximise: p.Maximise, Variables: p.Variables, Positions: p.Positions, Blocks: p.Blocks,
		Cost: r.vector(p.Cost, p.CostDecimals), F: r.matrices(p.F), Offset: r.number(p.OffsetDecimal, p.Offset),
	}
}

// ConvertGeneral does the same for a general SDLCP.
func ConvertGeneral[T any](e *linalg.Engine[T], p *General) *GeneralOf[T] {
	if same, ok := any(p).(*GeneralOf[T]); ok {
		return same
	}
	r := rounder[T]{e, &p.Decimals}
	return &GeneralOf[T]{Blocks: p.Blocks, Free: p.Free, RHS: r.vector(p.RHS, p.RHSDecimals), P: r.matrices(p.P), Q: r.matrices(p.Q), B: r.matrices(p.B)}
}

type rounder[T any] struct {
	e        *linalg.Engine[T]
	decimals *Decimals
}

func (r rounder[T]) number(name Decimal, rounded float64) T {
	// A whole float64 below shortWhole equals its shortest decimal.
	const shortWhole = 1e15
	if name == 0 && rounded == math.Trunc(rounded) && math.Abs(rounded) < shortWhole {
		return r.e.From(rounded)
	}
	var buffer [32]byte
	text := r.decimals.appendText(buffer[:0], name, rounded)
	// Most decimals are a product or quotient of two exact numbers, which makes no garbage.
	if digits, exponent, ok := number.Split(text); ok && max(exponent, -exponent) <= number.ExactPower {
		high := float64(digits)
		whole := r.e.Add(r.e.From(high), r.e.From(float64(digits-int64(high))))
		if exponent < 0 {
			return r.e.Div(whole, r.e.From(math.Pow10(-exponent)))
		}
		return r.e.Mul(whole, r.e.From(math.Pow10(exponent)))
	}
	const guardBits = 16
	return r.e.Import(number.OfBig(r.decimals.Value(name, rounded, uint(r.e.Bits()+guardBits))))
}

func (r rounder[T]) vector(values []float64, names []Decimal) []T {
	out := memory.Make[T](len(values))
	for i, value := range values {
		out[i] = r.number(DecimalAt(names, i), value)
	}
	return out
}

func (r rounder[T]) matrices(given []Sparse) []SparseOf[T] {
	out := make([]SparseOf[T], len(given))
	for i, f := range given {
		out[i] = memory.Make[EntryOf[T]](len(f))
		for k, entry := range f {
			r.e.Poll()
			out[i][k] = EntryOf[T]{Block: entry.Block, Row: entry.Row, Col: entry.Col}
			if k > 0 && entry.Decimal == 0 && f[k-1].Decimal == 0 && entry.Value == f[k-1].Value {
				out[i][k].Value = out[i][k-1].Value
			} else {
				out[i][k].Value = r.number(entry.Decimal, entry.Value)
			}
		}
	}
	return out
}

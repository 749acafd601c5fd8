package certify

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"
)

func parsed(decimal string) proof.Number {
	value, err := proof.Parse(decimal)
	if err != nil {
		panic("certify: a decimal is malformed: " + decimal)
	}
	return value
}

// allDigits asks for the shortest decimal that reads back as the number.
const allDigits = 0

// rounded returns a finite number to so many significant digits.
func rounded(n number.Number, digits int) proof.Number {
	if digits == allDigits {
		var room [32]byte
		return parsed(string(n.AppendScientific(room[:0])))
	}
	return parsed(n.Rounded(digits))
}

// approximate returns about n, or 0 or an infinity beyond float64's range.
func approximate(n proof.Number) float64 {
	p, q := n.Parts()
	if p.IsInt64() && q.IsInt64() {
		return float64(p.Int64()) / float64(q.Int64())
	}
	const bits = 64
	var above, below big.Float
	value, _ := above.Quo(above.SetPrec(bits).SetInt(p), below.SetPrec(bits).SetInt(q)).Float64()
	return value
}

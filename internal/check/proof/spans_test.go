package proof

import (
	"math/rand/v2"
	"testing"
)

func TestATiesRowsAreZeroOutsideItsSpan(t *testing.T) {
	const n = 8
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		a := make(Matrix, n)
		for range rng.IntN(n) {
			a.Set(rng.Int32N(n), rng.Int32N(n), Integer(1))
		}
		tie := Tie{Row: rng.Int32N(n), Terms: []Term{{Row: rng.Int32N(n)}}}
		first, last := a.spans()(tie)
		for col := range int32(n) {
			if (col < first || col > last) && a.At(tie.Row, col).Sign()+a.At(tie.Terms[0].Row, col).Sign() != 0 {
				t.Fatalf("column %d lies outside %d to %d", col, first, last)
			}
		}
	}
}

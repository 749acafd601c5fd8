package certify

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/check/proof"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// modularFactors is A = L·U modulo the prime, where L has a unit diagonal.
type modularFactors struct {
	// rows holds both triangles, and inverses the inverse of each entry on U's diagonal.
	rows     [][]uint64
	inverses []uint64
}

func factorModulo(ctx context.Context, equations []wholeRow) modularFactors {
	n := len(equations)
	f, columns := modularFactors{make([][]uint64, n), make([]uint64, n)}, make([][]uint64, n)
	for i := 0; i < n && ctx.Err() == nil; i++ {
		row := memory.Make[uint64](n)
		for k, column := range equations[i].columns {
			row[column] = proof.Residue(equations[i].factors[k])
		}
		for j := range row {
			row[j] = lessDot(row[j], row[:min(i, j)], columns[j])
			if j < i {
				row[j] = proof.MulMod(row[j], f.inverses[j])
			} else {
				columns[j] = append(columns[j], row[j])
			}
		}
		f.rows[i], f.inverses[i] = row, proof.InverseMod(row[i])
	}
	return f
}

func (f modularFactors) isSingular() bool { return slices.Contains(f.inverses, 0) }

func (f modularFactors) solve(x []uint64) {
	for i, row := range f.rows {
		x[i] = lessDot(x[i], row[:i], x)
	}
	for i, row := range slices.Backward(f.rows) {
		x[i] = proof.MulMod(lessDot(x[i], row[i+1:], x[i+1:]), f.inverses[i])
	}
}

// lessDot returns x − a·b modulo the prime, over the length of a. Two words hold 2^18 such products.
func lessDot(x uint64, a, b []uint64) uint64 {
	var sumHigh, sumLow, carry uint64
	b = b[:len(a)]
	for k := range a {
		high, low := bits.Mul64(a[k], b[k])
		sumLow, carry = bits.Add64(sumLow, low, 0)
		sumHigh, _ = bits.Add64(sumHigh, high, carry)
	}
	return (x + proof.Prime - bits.Rem64(sumHigh, sumLow, proof.Prime)) % proof.Prime
}

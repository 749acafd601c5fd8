package sdptest

import (
	"math/rand/v2"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// These problems are easy to solve, but their shapes strain presolve or memory as n grows.

func onDiagonal(block, row int, value float64) sdlcp.Entry {
	return sdlcp.Entry{Block: int32(block), Row: int32(row), Col: int32(row), Value: value}
}

// EmptyRows has one entry in a diagonal block of n rows. Its optimum is 0.
func EmptyRows(n int) *sdlcp.Conic {
	return &sdlcp.Conic{Blocks: Blocks(-n), Cost: []float64{1}, F: []sdlcp.Sparse{nil, {onDiagonal(0, 0, 1)}}}
}

// Dependent has n sparse matrices of the given order, with c_i = F_i•I and F_0 = −I. If they span all such matrices, the optimum is −order.
func Dependent(rng *rand.Rand, n, order int) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: Blocks(order), F: make([]sdlcp.Sparse, 1, n+1)}
	for i := range order {
		p.F[0] = append(p.F[0], onDiagonal(0, i, -1))
	}
	places := sdlcp.AllEntries[float64](p.Blocks)
	for range n {
		chosen, f, trace := []int{rng.IntN(len(places)), rng.IntN(len(places)), rng.IntN(len(places))}, sdlcp.Sparse{}, 0.0
		slices.Sort(chosen)
		for _, k := range slices.Compact(chosen) {
			entry := places[k]
			entry.Value = float64(1 + rng.IntN(9))
			f = append(f, entry)
			if entry.Row == entry.Col {
				trace += entry.Value
			}
		}
		p.F, p.Cost = append(p.F, f), append(p.Cost, trace)
	}
	return p
}

// Ties has x_i = x_{i+1}, each as two inequalities, and x ≥ 1. It minimises the sum, so its optimum is n.
func Ties(n int) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: Blocks(2 - 3*n), Cost: slices.Repeat([]float64{1}, n), F: make([]sdlcp.Sparse, n+1)}
	for i := 1; i < n; i++ {
		p.F[i] = append(p.F[i], onDiagonal(0, 2*i-2, 1), onDiagonal(0, 2*i-1, -1))
		p.F[i+1] = append(p.F[i+1], onDiagonal(0, 2*i-2, -1), onDiagonal(0, 2*i-1, 1))
	}
	for i := range n {
		bound := onDiagonal(0, 2*n-2+i, 1)
		p.F[0], p.F[i+1] = append(p.F[0], bound), append(p.F[i+1], bound)
	}
	return p
}

// Faces has n blocks [x_i + t − 1, x_i; x_i, x_i + t], and minimises t. Its infimum is 1/2.
func Faces(n int) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: slices.Repeat(Blocks(2), n), Cost: append(make([]float64, n), 1), F: make([]sdlcp.Sparse, n+2)}
	for i := range n {
		first, second := onDiagonal(i, 0, 1), onDiagonal(i, 1, 1)
		p.F[0], p.F[n+1] = append(p.F[0], first), append(p.F[n+1], first, second)
		p.F[i+1] = sdlcp.Sparse{first, {Block: int32(i), Col: 1, Value: 1}, second}
	}
	return p
}

// DenseRows has x ≥ 0 with costs 1 + i mod 7, and for each sign s the row s·(Σ x_i − 1) ≥ 0. With a sign of 1, the optimum is 1.
func DenseRows(n int, signs ...float64) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: Blocks(-n - len(signs)), F: make([]sdlcp.Sparse, n+1)}
	for k, sign := range signs {
		p.F[0] = append(p.F[0], onDiagonal(0, n+k, sign))
	}
	for i := range n {
		p.Cost, p.F[i+1] = append(p.Cost, float64(1+i%7)), append(sdlcp.Sparse{onDiagonal(0, i, 1)}, p.F[0]...)
	}
	return p
}

// Path returns the SDP of the largest eigenvalue of a path's adjacency matrix, which is 2·cos(π/(n + 1)).
func Path(n int) *sdlcp.Conic {
	p := &sdlcp.Conic{Blocks: Blocks(n), Cost: []float64{1}, F: make([]sdlcp.Sparse, 2)}
	for i := range int32(n) {
		p.F[1] = append(p.F[1], sdlcp.Entry{Row: i, Col: i, Value: 1})
		if i > 0 {
			p.F[0] = append(p.F[0], sdlcp.Entry{Row: i - 1, Col: i, Value: 1})
		}
	}
	return p
}

// NearlyATree returns a problem with an interior and m variables. Between a diagonal block and a small one, it has a block of
// order n whose pattern is three paths with short cuts, and a lone row.
func NearlyATree(rng *rand.Rand, n, m int) *sdlcp.Conic {
	// The paths break at the lone row and before lastPath. A short cut spans under reach rows, and most are left out.
	const loneRow, lastPath, reach, leftOut = 50, 97, 6, 0.85
	p := &sdlcp.Conic{Blocks: Blocks(-2, n, 3), Cost: make([]float64, m), F: make([]sdlcp.Sparse, m+1)}
	for block, b := range p.Blocks {
		for row := range b.Size {
			for col := row; col < min(b.Size, row+reach); col++ {
				apart := b.IsVector() || row < lastPath && col >= lastPath || row == loneRow || col == loneRow
				if col > row && (apart || col > row+1 && rng.Float64() < leftOut) {
					continue
				}
				// X = I at x = 0, and Y = I meets the equations.
				i, entry := 1+rng.IntN(m), sdlcp.Entry{Block: int32(block), Row: int32(row), Col: int32(col), Value: rng.NormFloat64()}
				p.F[i] = append(p.F[i], entry)
				if row == col {
					p.Cost[i-1] += entry.Value
					entry.Value = -1
					p.F[0] = append(p.F[0], entry)
				}
			}
		}
	}
	return p
}

package verify

import (
	"math/big"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"
)

// expansionWork bounds the terms that a face may expand the data into, as a multiple of their entries, plus leastExpansion.
const expansionWork, leastExpansion = 4, 200_000

// conditions is what makes some unknowns a certificate on a face. All are homogeneous.
type conditions struct {
	// The equations must be zero, and the objective positive.
	equations []linear
	objective linear
	// Each matrix must be positive definite.
	matrices []formMatrix
}

// formMatrix is a symmetric matrix of forms: its upper triangle, row by row.
type formMatrix struct {
	n       int
	entries []linear
}

// packed returns the place of entry (i, j) in such a triangle of order n.
func packed(n, i, j int) int { return sdlcp.Block{Size: n}.Number(min(i, j), max(i, j)) }

// partOf returns the place in a face of the part that a row lies in, and the row's place in that part.
func partOf(l *sdlcp.Layout, block, row int32) (part, index int) {
	where := l.Place(block, row)
	if where.Component == sdlcp.InDiagonal {
		return int(where.Index), 0
	}
	return l.Diagonal + int(where.Component), int(where.Index)
}

// primalConditions asks for a Y = W·Z·Wᵀ with Z ≻ 0, F_i•Y = 0 and F_0•Y > 0. The unknowns are the entries of Z.
func (p *Prover) primalConditions(l *sdlcp.Layout, f face) (c conditions, ok bool) {
	first := make([]int, len(f)+1)
	for k, part := range f {
		n := len(part.kept)
		matrix := formMatrix{n, make([]linear, n*(n+1)/2)}
		for t := range matrix.entries {
			matrix.entries[t] = linear{{first[k] + t, one}}
		}
		c.matrices, first[k+1] = append(c.matrices, matrix), first[k]+len(matrix.entries)
	}
	budget := leastExpansion + expansionWork*p.problem.Nonzeros()
	for i, matrix := range p.problem.F {
		var terms []term
		for t, entry := range matrix {
			k, row := partOf(l, entry.Block, entry.Row)
			_, col := partOf(l, entry.Block, entry.Col)
			value, left, right := p.exact().values[i][t], f[k].w[row], f[k].w[col]
			budget -= len(left) * len(right)
			if budget < 0 {
				return c, false
			}
			if row != col && len(left)*len(right) > 0 {
				value = new(big.Rat).Add(value, value)
			}
			for _, a := range left {
				for _, b := range right {
					terms = append(terms, term{first[k] + packed(len(f[k].kept), a.unknown, b.unknown), times(value, times(a.value, b.value))})
				}
			}
		}
		c.equations = append(c.equations, collected(terms))
	}
	c.objective, c.equations = c.equations[0], withoutRepeats(c.equations[1:])
	return c, true
}

// dualConditions asks for an x with c·x < 0, whose X = Σ x_i F_i is definite on the
// rows that are kept, and has each other row equal to their combination in W. Then X = W·Z·Wᵀ ⪰ 0.
func (p *Prover) dualConditions(l *sdlcp.Layout, f face) (c conditions, ok bool) {
	for i, cost := range p.exact().cost {
		c.objective = append(c.objective, term{i, new(big.Rat).Neg(cost)})
	}
	c.objective = collected(c.objective)
	budget := leastExpansion + expansionWork*p.problem.Nonzeros()
	for k, x := range p.entriesOfX(l, f) {
		part := f[k]
		matrix, isKept := formMatrix{n: len(part.kept)}, make([]bool, part.N)
		for i, row := range part.kept {
			isKept[row] = true
			for _, col := range part.kept[i:] {
				matrix.entries = append(matrix.entries, x[packed(part.N, row, col)])
			}
		}
		c.matrices = append(c.matrices, matrix)
		for row := range part.N {
			for col := 0; col < part.N && !isKept[row]; col++ {
				terms := slices.Clone(x[packed(part.N, row, col)])
				for _, w := range part.w[row] {
					factor := new(big.Rat).Neg(w.value)
					for _, t := range x[packed(part.N, part.kept[w.unknown], col)] {
						terms = append(terms, term{t.unknown, times(factor, t.value)})
					}
				}
				budget -= len(terms)
				if budget < 0 {
					return c, false
				}
				c.equations = append(c.equations, collected(terms))
			}
		}
	}
	c.equations = withoutRepeats(c.equations)
	return c, true
}

// entriesOfX returns the upper triangle of Σ x_i F_i in each part, as forms in x.
func (p *Prover) entriesOfX(l *sdlcp.Layout, f face) [][]linear {
	x := make([][]linear, len(f))
	for k, part := range f {
		x[k] = make([]linear, part.N*(part.N+1)/2)
	}
	for i, matrix := range p.problem.F[1:] {
		for t, entry := range matrix {
			k, row := partOf(l, entry.Block, entry.Row)
			_, col := partOf(l, entry.Block, entry.Col)
			if value, at := p.exact().values[i+1][t], packed(f[k].N, row, col); value.Sign() != 0 {
				x[k][at] = append(x[k][at], term{i, value})
			}
		}
	}
	return x
}

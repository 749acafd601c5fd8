package verify

import (
	"math/big"

	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
)

// expansionWork bounds the terms that a face may expand the data into, as a multiple of their entries, plus leastExpansion.
const expansionWork, leastExpansion = 4, 200_000

func (p *Prover) expansionBudget() int { return leastExpansion + expansionWork*p.problem.Nonzeros() }

// conditions is what makes some unknowns a certificate on a face. All are homogeneous.
type conditions struct {
	// The equations must be zero, and the objective positive.
	equations []linear
	objective linear
	// Each matrix must be positive definite.
	matrices []formMatrix
	// Each vector must lie strictly inside a second-order cone.
	vectors [][]linear
}

// formMatrix is a symmetric matrix of forms: its upper triangle, row by row.
type formMatrix struct {
	n       int
	entries []linear
}

// packed returns the place of entry (i, j) in such a triangle of order n.
func packed(n, i, j int) int { return sdlcp.Block{Size: n}.Number(min(i, j), max(i, j)) }

// partOf returns the place in a face of the part that a row outside the second-order cones lies in, and the row's place in that part.
func partOf(l *sdlcp.Layout, block, row int32) (part, index int) {
	where := l.Place(block, row)
	if where.Component == sdlcp.InDiagonal {
		return int(where.Index), 0
	}
	return l.Scalar + int(where.Component), int(where.Index)
}

// inCone returns the place of an entry among the rows of the second-order cones, or −1.
func inCone(l *sdlcp.Layout, entry sdlcp.Entry) int {
	if l.Structure()[entry.Block].Cone != sdlcp.SecondOrder {
		return -1
	}
	return l.Offset(entry.Block, entry.Row, entry.Row) - l.Scalar
}

// primalConditions asks for a Y = W·Z·Wᵀ with Z ≻ 0, F_i•Y = 0 and F_0•Y > 0. The unknowns are the entries of Z,
// and then the rows that the second-order cones keep.
func (p *Prover) primalConditions(l *sdlcp.Layout, f face) (c conditions, ok bool) {
	first := make([]int, len(f.parts)+1)
	for k, part := range f.parts {
		n := len(part.kept)
		matrix := formMatrix{n, make([]linear, n*(n+1)/2)}
		for t := range matrix.entries {
			matrix.entries[t] = linear{{first[k] + t, one}}
		}
		c.matrices, first[k+1] = append(c.matrices, matrix), first[k]+len(matrix.entries)
	}
	inCones, next := make([]linear, 0, l.Cones.Length()), first[len(f.parts)]
	for _, cone := range f.cones {
		for i := range cone.size {
			inCones = append(inCones, cone.row(i, next))
		}
		c.vectors = append(c.vectors, inCones[cone.at-l.Scalar:][:cone.kept])
		next += cone.kept
	}
	budget := p.expansionBudget()
	for i, matrix := range p.problem.F {
		var terms []term
		for t, entry := range matrix {
			if at := inCone(l, entry); at >= 0 {
				for _, w := range inCones[at] {
					terms = append(terms, term{w.unknown, times(p.exact().values[i][t], w.value)})
				}
				continue
			}
			k, row := partOf(l, entry.Block, entry.Row)
			_, col := partOf(l, entry.Block, entry.Col)
			value, left, right := p.exact().values[i][t], f.parts[k].w[row], f.parts[k].w[col]
			budget -= len(left) * len(right)
			if budget < 0 {
				return c, false
			}
			if row != col && len(left)*len(right) > 0 {
				value = new(big.Rat).Add(value, value)
			}
			for _, a := range left {
				for _, b := range right {
					terms = append(terms, term{first[k] + packed(len(f.parts[k].kept), a.unknown, b.unknown), times(value, times(a.value, b.value))})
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
	budget := p.expansionBudget()
	inParts, inCones := p.entriesOfX(l, f)
	for _, cone := range f.cones {
		c.addCone(cone, inCones[cone.at-l.Scalar:][:cone.size])
	}
	for at, x := range inParts {
		part := f.parts[at]
		matrix, isKept := formMatrix{n: len(part.kept)}, part.isKept()
		for i, row := range part.kept {
			for _, col := range part.kept[i:] {
				matrix.entries = append(matrix.entries, x[packed(part.N, row, col)])
			}
		}
		c.matrices = append(c.matrices, matrix)
		for row := range part.N {
			for col := 0; col < part.N && !isKept[row]; col++ {
				terms := x[packed(part.N, row, col)].less(part.w[row], func(k int) linear { return x[packed(part.N, part.kept[k], col)] })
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

// addCone asks for some forms to lie in the interior of a face of a second-order cone.
func (c *conditions) addCone(f coneFace, rows []linear) {
	c.vectors = append(c.vectors, rows[:f.kept])
	for i := f.kept; i < f.size; i++ {
		terms := rows[i].less(f.row(i, 0), func(k int) linear { return rows[k] })
		c.equations = append(c.equations, collected(terms))
	}
}

// entriesOfX returns the upper triangle of Σ x_i F_i in each part, and its rows in the second-order cones, as forms in x.
func (p *Prover) entriesOfX(l *sdlcp.Layout, f face) (x [][]linear, inCones []linear) {
	x, inCones = make([][]linear, len(f.parts)), make([]linear, l.Cones.Length())
	for k, part := range f.parts {
		x[k] = make([]linear, part.N*(part.N+1)/2)
	}
	for i, matrix := range p.problem.F[1:] {
		for t, entry := range matrix {
			value := p.exact().values[i+1][t]
			if value.Sign() == 0 {
				continue
			}
			if at := inCone(l, entry); at >= 0 {
				inCones[at] = append(inCones[at], term{i, value})
				continue
			}
			k, row := partOf(l, entry.Block, entry.Row)
			_, col := partOf(l, entry.Block, entry.Col)
			at := packed(f.parts[k].N, row, col)
			x[k][at] = append(x[k][at], term{i, value})
		}
	}
	return x, inCones
}

package proof

import (
	"cmp"
	"slices"
)

// Model is a conic model as its user stated it: optimise ⟨c, x⟩ with x in Variables, and A·x + b in Blocks.
// F[0] is −b, and each later F and its cost belong to the entry of x that the same member of Unknowns locates.
// In a Hermitian block, an entry below the diagonal is the imaginary part of its mirror image.
type Model struct {
	Problem
	Maximise  bool
	Variables []Block
	Unknowns  []Entry
}

// placed is a cone of a model, with its rows in X and its first variable.
type placed struct {
	Block
	block, row, variable int32
}

// Pair returns the pair of problems that a proof about a model's primal, or its dual, speaks of. It is the checker's own
// reading of the model, and shares nothing with presolve. docs/certify.md has the rules.
//
// That side is: minimise ⟨d, u⟩ with u and v = M·u + e in their cones. The entries of u are the variables, and both u and v are rows of X.
func (m *Model) Pair(dual bool) *Problem {
	p := &Problem{Blocks: []Block{{Cone: Nonnegative}}, F: make([][]Entry, 1)}
	unknowns, slacks, sense := m.Variables, m.Blocks, Integer(1)
	if dual {
		unknowns, slacks = duals(m.Blocks), duals(m.Variables)
	}
	if m.Maximise {
		sense = Integer(-1)
	}
	u, v := p.place(unknowns, false), p.place(slacks, true)
	for _, e := range m.F[0] {
		if dual {
			p.Cost[u[e.Block].variableOf(e)] = e.Value.Neg()
		} else {
			p.put(0, v[e.Block], e, e.Value)
		}
	}
	for i, x := range m.Unknowns {
		if dual {
			p.put(0, v[x.Block], x, m.Cost[i].Mul(sense).Neg())
		} else {
			p.Cost[u[x.Block].variableOf(x)] = m.Cost[i].Mul(sense)
		}
		for _, e := range m.F[i+1] {
			if dual {
				p.put(1+u[e.Block].variableOf(e), v[x.Block], x, e.Value.Neg())
			} else {
				p.put(1+u[x.Block].variableOf(x), v[e.Block], e, e.Value)
			}
		}
	}
	p.tidy()
	return p
}

func duals(blocks []Block) []Block {
	blocks = slices.Clone(blocks)
	for i, b := range blocks {
		if b.Cone == Free || b.Cone == Zero {
			blocks[i].Cone = Free + Zero - b.Cone
		}
	}
	return blocks
}

// place gives cones their rows and variables. A free slack gets variables too, and equalities that tie it to them.
func (p *Problem) place(cones []Block, areSlacks bool) []placed {
	all := make([]placed, len(cones))
	for k, b := range cones {
		c, own := placed{b, 0, int32(p.Blocks[0].Size), int32(len(p.Cost))}, Integer(1)
		hasVariables := !areSlacks || b.Cone == Free
		switch {
		case areSlacks && b.Cone == Free:
			c.Cone, own = Zero, Integer(-1)
		case b.Size == 1 && (b.Cone == SecondOrder || b.Cone == Semidefinite || b.Cone == Hermitian), b.Size == 2 && b.Cone == Rotated:
			c.Cone = Nonnegative
		}
		switch c.Cone {
		case Free:
		case Zero:
			p.Blocks[0].Size += 2 * b.Size
		case Nonnegative, Nonpositive:
			p.Blocks[0].Size += b.Size
		case SecondOrder, Rotated:
			c.block, c.row, p.Blocks = int32(len(p.Blocks)), 0, append(p.Blocks, Block{SecondOrder, b.Size})
		case Semidefinite:
			c.block, c.row, p.Blocks = int32(len(p.Blocks)), 0, append(p.Blocks, b)
		case Hermitian:
			c.block, c.row, p.Blocks = int32(len(p.Blocks)), 0, append(p.Blocks, Block{Semidefinite, 2 * b.Size})
		}
		all[k] = c
		if hasVariables {
			p.addVariables(c, own)
		}
	}
	return all
}

// addVariables adds one for each entry of a cone, by columns. One off a diagonal is twice its entry.
func (p *Problem) addVariables(c placed, sign Number) {
	for col := range int32(c.Size) {
		first, last := col, col
		if c.Cone == Semidefinite || c.Cone == Hermitian {
			first = 0
		}
		if c.Cone == Hermitian {
			last = int32(c.Size) - 1
		}
		for row := first; row <= last; row++ {
			p.Cost, p.F = append(p.Cost, Number{}), append(p.F, nil)
			value := sign
			if row != col {
				value = sign.Mul(Decimal(5, -1))
			}
			p.put(int32(len(p.Cost)), c, Entry{Row: row, Col: col}, value)
		}
	}
}

func (c placed) variableOf(e Entry) int32 {
	switch c.Cone {
	case Semidefinite:
		return c.variable + int32(int(e.Col)*int(e.Col+1)/2) + e.Row
	case Hermitian:
		return c.variable + e.Col*int32(c.Size) + e.Row
	default:
		return c.variable + e.Row
	}
}

// put adds to F[matrix] a value at the place in a cone that an entry has.
func (p *Problem) put(matrix int32, c placed, at Entry, value Number) {
	add := func(row, col int32, value Number) {
		p.F[matrix] = append(p.F[matrix], Entry{c.block, c.row + row, c.row + col, value})
	}
	switch i, j, n := at.Row, at.Col, int32(c.Size); {
	case c.Cone == Free:
	case c.Cone == Zero:
		add(2*i, 2*i, value)
		add(2*i+1, 2*i+1, value.Neg())
	case c.Cone == Nonpositive:
		add(i, i, value.Neg())
	case c.Cone == Rotated && i == 0:
		// (v_0 + v_1/2)² − (v_0 − v_1/2)² = 2·v_0·v_1.
		add(0, 0, value)
		add(1, 1, value)
	case c.Cone == Rotated && i == 1:
		add(0, 0, value.Mul(Decimal(5, -1)))
		add(1, 1, value.Mul(Decimal(-5, -1)))
	case c.Cone == Hermitian && i <= j:
		// A + iB is semidefinite exactly if [A, −B; B, A] is.
		add(i, j, value)
		add(n+i, n+j, value)
	case c.Cone == Hermitian:
		add(j, n+i, value.Neg())
		add(i, n+j, value)
	default:
		add(i, j, value)
	}
}

// tidy sorts the entries, adds up those at one place, and drops the block of inequalities if it is empty and not the only one.
func (p *Problem) tidy() {
	var shift int32
	if len(p.Blocks) == 1 {
		p.Blocks[0].Size = max(1, p.Blocks[0].Size)
	} else if p.Blocks[0].Size == 0 {
		p.Blocks, shift = p.Blocks[1:], 1
	}
	byPlace := func(a, b Entry) int { return int(cmp.Or(a.Block-b.Block, a.Row-b.Row, a.Col-b.Col)) }
	var sum Sum
	for k, f := range p.F {
		slices.SortFunc(f, byPlace)
		p.F[k] = f[:0]
		for i := 0; i < len(f); i++ {
			e := f[i]
			for ; i+1 < len(f) && byPlace(e, f[i+1]) == 0; i++ {
				sum.Reset(e.Value)
				sum.Add(f[i+1].Value)
				e.Value = sum.Number()
			}
			if e.Value.Sign() != 0 {
				p.F[k] = append(p.F[k], Entry{e.Block - shift, e.Row, e.Col, e.Value})
			}
		}
	}
}

package sdlcp

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// Value is a number of the data, which is exact as that of an Entry is.
type Value struct {
	Float   float64
	Decimal Decimal
}

// Term is an entry of c or of b.
type Term struct {
	Position
	Value
}

// Coefficient is an entry of A.
type Coefficient struct {
	Constraint, Variable Position
	Value
}

// Triplets is a conic problem with its data as lists, in the way that files and callers give them.
type Triplets struct {
	Maximise               bool
	Variables, Constraints []Block
	// Cost is c, Constant is b and Matrix is A. Each has a position at most once, in any order, and no zeros.
	Cost, Constant []Term
	Matrix         []Coefficient
	Offset         Value
	Decimals       Decimals
	Notation       Notation
}

// Assemble sorts the lists into a problem.
func (t *Triplets) Assemble() *Conic {
	p := &Conic{
		Maximise: t.Maximise, Variables: t.Variables, Blocks: t.Constraints, Notation: t.Notation,
		Offset: t.Offset.Float, OffsetDecimal: t.Offset.Decimal, Decimals: t.Decimals.shared(),
	}
	byVariable := func(a, b Coefficient) int {
		if a.Variable != b.Variable {
			return a.Variable.Compare(b.Variable)
		}
		return a.Constraint.Compare(b.Constraint)
	}
	// A cost sorts before its variable's coefficients.
	all := append(memory.Reserve([]Coefficient(nil), len(t.Matrix)+len(t.Cost)), t.Matrix...)
	for _, cost := range t.Cost {
		all = append(all, Coefficient{Position{Block: -1}, cost.Position, cost.Value})
	}
	slices.SortFunc(all, byVariable)

	room := memory.Make[Entry](len(t.Constant) + len(t.Matrix))[:0]
	for _, b := range t.Constant {
		room = append(room, Entry{b.Block, b.Row, b.Col, p.Decimals.negated(b.Decimal), -b.Float})
	}
	slices.SortFunc(room, ComparePositions)
	p.F = []Sparse{slices.Clip(room)}
	for len(all) > 0 {
		variable, cost := all[0].Variable, Value{}
		for room = room[len(room):]; len(all) > 0 && all[0].Variable == variable; all = all[1:] {
			if at := all[0].Constraint; at.Block < 0 {
				cost = all[0].Value
			} else {
				room = append(room, Entry{at.Block, at.Row, at.Col, all[0].Decimal, all[0].Float})
			}
		}
		p.Positions, p.F = append(memory.Reserve(p.Positions, 1), variable), append(memory.Reserve(p.F, 1), slices.Clip(room))
		p.Cost, p.CostDecimals = append(memory.Reserve(p.Cost, 1), cost.Float), append(memory.Reserve(p.CostDecimals, 1), cost.Decimal)
	}
	return p
}

// TripletsOf is the reverse of Assemble.
func TripletsOf(p *Conic) *Triplets {
	t := &Triplets{
		Maximise: p.Maximise, Variables: p.VariableCones(), Constraints: p.Blocks, Notation: p.Notation,
		Offset: Value{p.Offset, p.OffsetDecimal}, Decimals: p.Decimals.shared(),
		Constant: memory.Make[Term](len(p.F[0])), Matrix: memory.Make[Coefficient](p.Nonzeros() - len(p.F[0]))[:0],
	}
	for k, entry := range p.F[0] {
		t.Constant[k] = Term{entry.Position(), Value{-entry.Value, t.Decimals.negated(entry.Decimal)}}
	}
	for i, f := range p.F[1:] {
		if cost := (Value{p.Cost[i], DecimalAt(p.CostDecimals, i)}); cost != (Value{}) {
			t.Cost = append(memory.Reserve(t.Cost, 1), Term{p.PositionOf(i), cost})
		}
		for _, entry := range f {
			t.Matrix = append(t.Matrix, Coefficient{entry.Position(), p.PositionOf(i), Value{entry.Value, entry.Decimal}})
		}
	}
	return t
}

// Has reports whether any number of the lists passes a test.
func (t *Triplets) Has(test func(Value) bool) bool {
	inTerm, inMatrix := func(term Term) bool { return test(term.Value) }, func(c Coefficient) bool { return test(c.Value) }
	return test(t.Offset) || slices.ContainsFunc(t.Cost, inTerm) || slices.ContainsFunc(t.Constant, inTerm) || slices.ContainsFunc(t.Matrix, inMatrix)
}

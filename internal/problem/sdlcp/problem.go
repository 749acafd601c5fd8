// Package sdlcp states the two kinds of problem, conic and general SDLCP, with their exact data and their points.
package sdlcp

import "slices"

// EntryOf is a value at a Position.
type EntryOf[T any] struct {
	Block, Row, Col int32
	// Decimal is set only in a problem as it was read.
	Decimal Decimal
	Value   T
}

// Position returns where the entry lies.
func (e EntryOf[T]) Position() Position { return Position{e.Block, e.Row, e.Col} }

// SparseOf lists nonzero entries, once each, sorted by block, row and column.
type SparseOf[T any] []EntryOf[T]

// ConicOf is a pair of problems over products of cones:
//
//	primal: minimise ⟨c, x⟩ + c0  with x in Variables, and s = A·x + b in Blocks
//	dual:   maximise c0 − ⟨b, y⟩  with y in the dual of Blocks, and z = c − Aᵀ·y in the dual of Variables
//
// With Maximise the dual minimises c0 + ⟨b, y⟩, and has z = −c − Aᵀ·y. An entry off a matrix's diagonal
// counts twice in every inner product, and so does a variable there in A·x.
//
// The names are those of an SDPA file, in which x is free, s is X = Σ x_i F_i − F_0 and y is Y.
// The methods solve a problem in standard form, which is such a minimisation over the cones that package cone has barriers for.
type ConicOf[T any] struct {
	Maximise bool
	// Variables is empty if x is one free vector. Otherwise Positions lists those of x that the data mention, in order.
	Variables []Block
	Positions []Position
	Blocks    []Block
	// Cost is c, and Offset is c0.
	Cost   []T
	Offset T
	// F[0] is −b, and F[i] is the column of A that Cost[i-1] belongs to.
	F []SparseOf[T]
	// Decimals and CostDecimals, which may be nil, and OffsetDecimal give the exact values of a problem as it was read.
	Decimals      Decimals
	CostDecimals  []Decimal
	OffsetDecimal Decimal
	Notation      Notation
}

// Notation is how a problem's source names and lays out the parts of an answer.
type Notation struct {
	Format Format
	// SeDuMi's vectors x and y may have complex entries outside the matrices. Each is two real ones here, side by
	// side in one cone, the real part first. These list the real parts, in order. Where a cone bounds the real
	// part alone, as K.l and the heads of K.q and K.r do, the imaginary parts lie in a last Free cone.
	ComplexVariables, ComplexConstraints []Position
}

// Format is a kind of source.
type Format uint8

// The formats.
const (
	// SDPA has one free vector of variables, and minimises. So has ComplexSDPA.
	SDPA Format = iota
	ComplexSDPA
	// CBF is also the format of a conic model that a program builds.
	CBF
	// SeDuMi has Zero constraints alone, and minimises.
	SeDuMi
)

// FormatOf returns a problem's format, which is SDPA for a general SDLCP.
func FormatOf(problem Problem) Format {
	if p, isConic := problem.(*Conic); isConic {
		return p.Notation.Format
	}
	return SDPA
}

// A problem is read in float64.
type (
	// Entry is an entry in float64.
	Entry = EntryOf[float64]
	// Sparse is a matrix in float64.
	Sparse = SparseOf[float64]
	// Conic is a problem in float64.
	Conic = ConicOf[float64]
)

// M implements Problem.
func (p *ConicOf[T]) M() int { return len(p.Cost) - len(p.Positions) }

// Structure implements Problem. The cones of x follow those of s, so that a point's X is (s, x), and its Y is (y, z).
func (p *ConicOf[T]) Structure() []Block {
	if len(p.Variables) == 0 {
		return p.Blocks
	}
	return slices.Concat(p.Blocks, p.Variables)
}

// N implements Problem.
func (p *ConicOf[T]) N() int { return order(p.Blocks) + order(p.Variables) }

// VariableCones returns the cones of x, even if it is one free vector.
func (p *ConicOf[T]) VariableCones() []Block {
	if p.M() > 0 {
		return []Block{{Free, p.M()}}
	}
	return p.Variables
}

// PositionOf returns where in those cones the variable of Cost[i] lies.
func (p *ConicOf[T]) PositionOf(i int) Position {
	if p.Positions == nil {
		return Position{0, int32(i), int32(i)}
	}
	return p.Positions[i]
}

// Size returns the numbers of a problem's variables and of the rows of its constraints.
func Size(problem Problem) (m, n int) {
	if p, isConic := problem.(*Conic); isConic {
		return Dimension(p.VariableCones()), order(p.Blocks)
	}
	return problem.M(), problem.N()
}

// Nonzeros returns the number of entries stored in F_0 to F_m.
func (p *ConicOf[T]) Nonzeros() int { return entries(p.F) }

func order(blocks []Block) int {
	n := 0
	for _, b := range blocks {
		n += b.Size
	}
	return n
}

func entries[T any](matrices []SparseOf[T]) int {
	count := 0
	for _, f := range matrices {
		count += len(f)
	}
	return count
}

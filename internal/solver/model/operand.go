package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// sparseSlowdown is how much longer a sparse product takes than a dense one, for each entry.
	sparseSlowdown = 5
	// sparseOrder is the order below which a dense product always wins.
	sparseOrder = 24
)

// Operand is a matrix given by coordinates, made ready to multiply. Each block
// is dense or compressed, as its number of nonzero entries suggests.
type Operand[T any] struct {
	coordinates []T
	values      []T
	indices     []int32
	dense       []bool
}

func (m *Model[T]) planOperand(b *Block[T]) {
	if b.N >= sparseOrder && b.Vectors.Rows*sparseSlowdown < b.N {
		b.sparseUpTo = b.N * b.N / sparseSlowdown
		b.pattern = b.findPattern()
	}
	values, indices := b.N*b.Stride, 0
	if b.sparseUpTo > 0 {
		indices = b.N + 1 + min(b.sparseUpTo, b.pattern.Nonzeros())
		if b.pattern.Nonzeros() <= b.sparseUpTo {
			values = b.pattern.Nonzeros()
		}
	}
	b.valueAt, b.indexAt = linalg.AlignFor(b.Stride, m.operandValues), m.operandIndices
	m.operandValues, m.operandIndices = b.valueAt+values, b.indexAt+indices
}

// findPattern returns the symmetric matrix that has the number of each position in that position.
func (b *Block[T]) findPattern() linalg.Sparse[int32] {
	count := 2*len(b.Positions) - b.N
	p := linalg.Sparse[int32]{Start: memory.Make[int32](b.N + 2), Index: memory.Make[int32](count), Value: memory.Make[int32](count)}
	visit := func(entry func(row, col, number int32)) {
		for k, at := range b.Positions {
			entry(at.Row, at.Col, int32(k))
			if at.Row != at.Col {
				entry(at.Col, at.Row, int32(k))
			}
		}
	}
	visit(func(row, _, _ int32) { p.Start[row+2]++ })
	for row := range b.N {
		p.Start[row+2] += p.Start[row+1]
	}
	visit(func(row, col, number int32) {
		p.Index[p.Start[row+1]], p.Value[p.Start[row+1]] = col, number
		p.Start[row+1]++
	})
	p.Start = p.Start[:b.N+1]
	return p
}

// OperandSize returns how many numbers an operand takes.
func (m *Model[T]) OperandSize() int { return m.operandValues }

// NewOperand allocates an operand that reads the given coordinates.
func (m *Model[T]) NewOperand(coordinates []T) *Operand[T] {
	return &Operand[T]{coordinates, memory.Make[T](m.operandValues), memory.Make[int32](m.operandIndices), memory.Make[bool](len(m.Blocks))}
}

// Load takes up the current coordinates of one block.
func (o *Operand[T]) Load(e *linalg.Engine[T], b *Block[T]) {
	coordinates := b.Coordinates(o.coordinates)
	o.dense[b.Index] = b.sparseUpTo == 0 || !o.compress(e, b, coordinates[b.Vectors.Rows:])
	if o.dense[b.Index] {
		b.Expand(e, linalg.Shape(o.values[b.valueAt:], b.N, b.N), coordinates)
	}
}

// compress stores the nonzero entries, unless they are too many. Directions
// are often much sparser than X, having no part of F_0.
func (o *Operand[T]) compress(e *linalg.Engine[T], b *Block[T], entries []T) bool {
	start, index, value := o.indices[b.indexAt:], o.indices[b.indexAt+b.N+1:], o.values[b.valueAt:]
	used := int32(b.Constrained)
	if !e.IsZero(entries[used:]) {
		used = int32(len(entries))
	}
	count := 0
	for row := range b.N {
		cols, numbers := b.pattern.Row(row)
		for t, number := range numbers {
			if number >= used {
				break
			}
			if count == b.sparseUpTo {
				return false
			}
			index[count], value[count] = cols[t], entries[number]
			count++
		}
		start[row+1] = int32(count)
	}
	return true
}

// Multiply sets c to the operand's block times y, plus beta·c.
func (o *Operand[T]) Multiply(e *linalg.Engine[T], b *Block[T], c linalg.Matrix[T], beta float64, y linalg.Matrix[T]) {
	if o.dense[b.Index] {
		e.Multiply(c, beta, 1, linalg.Shape(o.values[b.valueAt:], b.N, b.N), y, linalg.Plain)
		return
	}
	start := o.indices[b.indexAt:][:b.N+1]
	e.MultiplySparse(c, beta, 1, linalg.Sparse[T]{Start: start, Index: o.indices[b.indexAt+b.N+1:], Value: o.values[b.valueAt:]}, y)
	if weights := b.Coordinates(o.coordinates)[:b.Vectors.Rows]; !e.IsZero(weights) {
		e.Multiply(b.scratch, 0, 1, b.Vectors, y, linalg.Plain)
		for k, weight := range weights {
			e.Scale(b.scratch.Row(k), weight, b.scratch.Row(k))
		}
		e.Multiply(c, 1, 1, b.Vectors, b.scratch, linalg.TransposeA)
	}
}

// OperandFlops is the cost of multiplying by a combination of F_1 to F_m.
func (b *Block[T]) OperandFlops() float64 {
	n, entries := float64(b.N), 2*b.Constrained-min(b.Constrained, b.N)
	if entries > b.sparseUpTo {
		return b.ProductFlops()
	}
	// The entries take so many passes over a matrix, and any vectors as many again.
	const passes = 3
	return 2*sparseSlowdown*float64(entries)*n + StreamFlops*float64(passes+passes*min(1, b.Vectors.Rows))*n*n + CallFlops
}

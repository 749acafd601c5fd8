// Package sdlcp states the problem: find X, Y ⪰ 0 with X•Y = 0 in a maximal
// monotone affine subspace F of pairs of block-diagonal symmetric matrices.
package sdlcp

// EntryOf is one entry of a block-diagonal symmetric matrix. Indices start at
// zero and Row ≤ Col; the entry stands for its mirror image too.
type EntryOf[T any] struct {
	Block, Row, Col int32
	// Decimal is set only in a problem as it was read.
	Decimal Decimal
	Value   T
}

// SparseOf lists the nonzero entries of a matrix, once each, sorted by block, row and column.
type SparseOf[T any] []EntryOf[T]

// SDPOf is the SDLCP whose subspace is
//
//	F = {(X, Y) : X = Σ x_i F_i − F_0 for some x, and F_i•Y = c_i for i = 1..m}.
//
// Its solutions minimise c·x (the primal) and maximise F_0•Y (the dual).
type SDPOf[T any] struct {
	Blocks []Block
	// Cost is c; Cost[i-1] belongs to F[i].
	Cost []T
	// F holds F_0 to F_m.
	F []SparseOf[T]
	// Offset is added to both objectives.
	Offset T
	// Decimals and CostDecimals, which may be nil, and OffsetDecimal give the exact values of a problem as it was read.
	Decimals      Decimals
	CostDecimals  []Decimal
	OffsetDecimal Decimal
}

// A problem is read in float64.
type (
	// Entry is an entry in float64.
	Entry = EntryOf[float64]
	// Sparse is a matrix in float64.
	Sparse = SparseOf[float64]
	// SDP is a problem in float64.
	SDP = SDPOf[float64]
)

// M returns the number of variables x_i.
func (p *SDPOf[T]) M() int { return len(p.Cost) }

// Structure implements Problem.
func (p *SDPOf[T]) Structure() []Block { return p.Blocks }

// N returns the order of X and Y.
func (p *SDPOf[T]) N() int { return order(p.Blocks) }

// Nonzeros returns the number of entries stored in F_0 to F_m.
func (p *SDPOf[T]) Nonzeros() int { return entries(p.F) }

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

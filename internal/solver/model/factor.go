package model

import (
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg/supernodal"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// A block is factored sparsely only from this order, and only if at most one entry in sparseFactorShare is in use.
const sparseFactorOrder, sparseFactorShare = 64, 8

// planFactor gives the block a sparse factor if solving with that beats a dense product.
func (b *Block[T]) planFactor(e *linalg.Engine[T]) {
	if b.N < sparseFactorOrder || b.Vectors.Rows > 0 || 2*len(b.Positions)*sparseFactorShare > b.N*b.N {
		return
	}
	edges := linalg.NewSparse[struct{}](len(b.Positions), 2*len(b.Positions))
	for _, p := range b.Positions {
		if p.Row != p.Col {
			edges.Append(p.Row, struct{}{})
			edges.Append(p.Col, struct{}{})
			edges.EndRow()
		}
	}
	structure := supernodal.AnalyzeRows(e, b.N, edges)
	if float64(b.N)*structure.SolveFlops() > b.ProductFlops() {
		return
	}
	b.structure = structure
}

// Factors is the storage for one user's factors of X. Whoever needs a factor to last has its own.
type Factors[T any] struct {
	// blocks has nothing for a block that is factored densely.
	blocks []sparseFactor[T]
}

type sparseFactor[T any] struct {
	rows *supernodal.Rows[T]
	// places has where each of the block's positions lies in rows.
	places []int
}

// NewFactors allocates it.
func (m *Model[T]) NewFactors() *Factors[T] {
	f := &Factors[T]{make([]sparseFactor[T], len(m.Blocks))}
	for i := range m.Blocks {
		b := &m.Blocks[i]
		if b.structure == nil {
			continue
		}
		f.blocks[i] = sparseFactor[T]{supernodal.NewRows(m.Engine, b.structure), memory.Make[int](len(b.Positions))}
		for k, p := range b.Positions {
			f.blocks[i].places[k] = b.structure.Locate(p.Row, p.Col)
		}
	}
	return f
}

// FactorSize returns about how many numbers that allocates.
func (m *Model[T]) FactorSize() (size int64) {
	// The tail is held with its inverse. An entry of the head is held three times, and its indices take the room of about two more.
	const tailCopies, headCopies = 2, 5
	for i := range m.Blocks {
		if s := m.Blocks[i].structure; s != nil {
			tail := int64(len(s.Order) - s.Head)
			size += tailCopies*tail*tail + headCopies*int64(s.HeadEntries)
		}
	}
	return size
}

// FactorFlops is the cost of Factor.
func (b *Block[T]) FactorFlops() float64 {
	if b.structure != nil {
		return b.structure.Flops
	}
	return b.ProductFlops()/4 + float64(b.N)*CallFlops
}

// DivideFlops is the cost of Divide.
func (b *Block[T]) DivideFlops() float64 {
	if b.structure != nil {
		return float64(b.N) * b.structure.SolveFlops()
	}
	return b.ProductFlops()
}

// Factor is a block of X as UᵀU, for a U that is triangular up to a permutation.
// It holds until its Factors factor the block again.
type Factor[T any] struct {
	sparse *supernodal.Rows[T]
	// Dense is U, unless the block has a sparse factor.
	Dense linalg.Matrix[T]
}

// Factor factors the block with the given coordinates, in work if that takes a
// dense matrix, and reports whether it is positive definite.
func (f *Factors[T]) Factor(e *linalg.Engine[T], b *Block[T], coordinates []T, work linalg.Matrix[T]) (Factor[T], bool) {
	sparse := f.blocks[b.Index]
	if sparse.rows == nil {
		b.Expand(e, work, coordinates)
		return Factor[T]{Dense: work}, e.Cholesky(work)
	}
	clear(sparse.rows.Values)
	for k, at := range sparse.places {
		sparse.rows.Values[at] = coordinates[k]
	}
	return Factor[T]{sparse: sparse.rows}, sparse.rows.Cholesky(e)
}

// MulVec sets dst to U·x. A dense U must have had its lower triangle cleared.
func (f Factor[T]) MulVec(e *linalg.Engine[T], dst, x []T) {
	if f.sparse != nil {
		f.sparse.MulVec(e, dst, x)
	} else {
		e.MulTriangularVec(dst, f.Dense, linalg.Upper, x)
	}
}

// MulVecT sets dst to Uᵀ·x, on the same terms.
func (f Factor[T]) MulVecT(e *linalg.Engine[T], dst, x []T) {
	if f.sparse != nil {
		f.sparse.MulVecT(e, dst, x)
	} else {
		e.MulTriangularVec(dst, f.Dense, linalg.UpperTransposed, x)
	}
}

// Invert sets dst, which may hold a dense U, to X⁻¹. It overwrites work.
func (f Factor[T]) Invert(e *linalg.Engine[T], dst, work linalg.Matrix[T]) {
	if f.sparse != nil {
		f.sparse.Invert(e, dst, work)
	} else {
		e.InvertCholesky(dst, f.Dense, work)
	}
}

// Divide sets dst to alpha·X⁻¹·src + beta·dst, for the X whose factor was last inverted, into inverse.
func (f *Factors[T]) Divide(e *linalg.Engine[T], b *Block[T], dst linalg.Matrix[T], beta, alpha float64, inverse, src linalg.Matrix[T]) {
	if rows := f.blocks[b.Index].rows; rows != nil {
		rows.Solve(e, dst, beta, alpha, src)
	} else {
		e.Multiply(dst, beta, alpha, inverse, src, linalg.Plain)
	}
}

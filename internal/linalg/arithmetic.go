package linalg

import "github.com/sdlcpsolve/sdlcpsolve/internal/problem/number"

// Arithmetic is a number type T with its single-threaded primitives. Values of
// T are copied freely and the zero value is 0. An Arithmetic may own scratch
// space, so each goroutine needs its own.
//
// Go cannot inline these calls: a hot loop belongs behind the interface.
// Wherever a beta is zero, the old contents are not read.
type Arithmetic[T any] interface {
	Scalars[T]
	Vectors[T]
	Matrices[T]
	Jordan[T]
	// Name describes the kernels in use.
	Name() string
	// Slowdown is roughly the time of a multiply-add in a product, relative to float64's.
	Slowdown() int
	// Clone returns an Arithmetic of the same precision for another goroutine.
	Clone() Arithmetic[T]
}

// Scalars is arithmetic on single numbers.
type Scalars[T any] interface {
	// Epsilon returns the spacing of the numbers just above 1.
	Epsilon() T
	// Bits returns the precision.
	Bits() int
	// Import rounds a number to T, and Export returns one exactly.
	Import(x number.Number) T
	Export(x T) number.Number
	From(x float64) T
	Float(x T) float64
	// Exp and Log carry magnitudes beyond float64's range, to float64's accuracy.
	Exp(x float64) T
	Log(x T) float64
	Add(x, y T) T
	Sub(x, y T) T
	Mul(x, y T) T
	Div(x, y T) T
	Sqrt(x T) T
	// Less reports whether x < y. It is false when either is not a number.
	Less(x, y T) bool
}

// Vectors is arithmetic on slices. The first slice sets the length.
type Vectors[T any] interface {
	Dot(x, y []T) T
	// Axpy adds alpha·x to y.
	Axpy(y []T, alpha T, x []T)
	// Scale sets dst to alpha·x.
	Scale(dst []T, alpha T, x []T)
	MulEach(dst, x, y []T)
	// Reciprocals sets dst[i] to 1/(shift + x[i]).
	Reciprocals(dst []T, shift T, x []T)
	// Least returns the smallest entry of a nonempty x, or a NaN among them.
	Least(x []T) T
	// IsZero reports whether every entry is zero.
	IsZero(x []T) bool
	// Pivot returns the position of the entry of largest magnitude.
	Pivot(x []T) int
	// ScatterAxpy adds alpha·x[k] to y[index[k]].
	ScatterAxpy(y []T, index []int32, alpha T, x []T)
}

// Form modifies a product.
type Form uint8

// The forms combine with |.
const (
	Plain      Form = 0
	TransposeA Form = 1 << (iota - 1)
	TransposeB
	// UpperOnly asks only for the entries on and above the diagonal, which for
	// a tall result ends in the bottom right corner. The rest become undefined.
	UpperOnly
)

// Matrices is arithmetic on dense and sparse matrices.
type Matrices[T any] interface {
	// Product sets c to alpha·a·b + beta·c.
	Product(c Matrix[T], beta, alpha float64, a, b Matrix[T], form Form)
	// SparseProduct sets c to alpha·a·b + beta·c a row at a time, so c may be b.
	// With backward, it goes from the last row to the first.
	SparseProduct(c Matrix[T], beta, alpha float64, a Sparse[T], b Matrix[T], backward bool)
	// RowSum sets dst to beta·dst + alpha·Σ weight[k·step]·(row k of rows).
	RowSum(dst []T, beta, alpha T, rows Matrix[T], weight []T, step int)
	// RowDots sets y to alpha·a·x + beta·y.
	RowDots(y []T, beta, alpha float64, a Matrix[T], x []T)
	// AddSymmetric adds to y the share of a·x that comes from the first rows of
	// the upper triangle of the symmetric a, and from their mirror images.
	AddSymmetric(y []T, a Matrix[T], rows int, x []T)
	// SparseRowDots sets y to a·x + beta·y.
	SparseRowDots(y []T, beta float64, a Sparse[T], x []T)
	// Transpose sets dst to alpha·srcᵀ + beta·dst. They must not overlap.
	Transpose(dst Matrix[T], beta, alpha float64, src Matrix[T])
	// PairSums sets dst[k] to g_ij + g_ji for the k-th position (i, j), or to g_ii on the diagonal.
	PairSums(dst []T, g Matrix[T], positions []Position)
	// AddSamples adds Weight·(g_ij + g_ji) to dst[Target] for each sample, where g = uᵀ·v.
	AddSamples(dst []T, u, v Matrix[T], samples []Sample[T])
	// Substitute replaces x with T⁻¹·x, for the given triangle T of a small t.
	Substitute(t Matrix[T], triangle Triangle, x []T)
	// Eigen replaces the symmetric a, given by its upper triangle, with its
	// eigenvectors, as rows, and sets values, ascending. It may use e's threads.
	Eigen(e *Engine[T], a Matrix[T], values []T) bool
}

// Position is a place in a matrix.
type Position struct{ Row, Col int32 }

// Sample asks for a multiple of one entry of a product.
type Sample[T any] struct {
	Position
	Target int32
	Weight T
}

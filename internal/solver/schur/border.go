package schur

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// δ is so many times the rounding error of an equality's pivot. Less lets noise into the multipliers, and more slows the fall of
// the residuals. Semidefinite blocks often have no interior, where the multipliers are unbounded, and so need more.
const dampingRoundings, semidefiniteDampingRoundings = 1e3, 1e6

// editable is an assembled matrix whose rows can be changed one at a time.
type editable[T any] interface {
	// edit returns a row at full length, for store to take back.
	edit(row int) linalg.Matrix[T]
	store(begin int, rows linalg.Matrix[T])
	diagonal(row int) *T
}

// border is the equalities A·x = b of the zero cone. They make the system
//
//	[M + Aᵀ·D·A   Aᵀ] [dx]   [r + Aᵀ·D·g]
//	[A           −δ ] [η ] = [g         ].
//
// Adding Aᵀ·D times the second equation to the first changes no solution, but makes the corner definite even where
// only the equalities hold a variable. The tiny δ lets them depend on each other. So the matrix is quasi-definite,
// and has a stable factorisation Uᵀ·S·U, for signs S, in any order that puts each equality after its variables.
type border[T any] struct {
	e *linalg.Engine[T]
	m int
	// byRow is A with the matrix's rows for columns, in order, and byVariable is Aᵀ.
	byRow, byVariable linalg.Sparse[T]
	// rank has the row of each variable, and then of each equality.
	rank []int32
	// The upper triangle lacks the term in Aᵀ·D·A of an equality that is apart. Of a dense one it has a trace, on its diagonal.
	apart     omissions
	roundings T
	// weights and damping are the diagonals of D and δ, and weighted is scratch space for D·g.
	weights, damping, weighted []T
}

func newBorder[T any](m *model.Model[T], order []int32, apart omissions) *border[T] {
	b := &border[T]{
		e: m.Engine, m: m.M, apart: apart, byVariable: m.Equalities, rank: memory.Make[int32](len(order)),
		weights: memory.Make[T](m.Zero), damping: memory.Make[T](m.Zero), weighted: memory.Make[T](m.Zero),
	}
	b.roundings = b.e.From(dampingRoundings)
	if len(m.Blocks) > 0 {
		b.roundings = b.e.From(semidefiniteDampingRoundings)
	}
	permuted := linalg.NewSparse[T](len(order), m.Equalities.Nonzeros())
	for row, i := range order {
		b.rank[i] = int32(row)
		if int(i) < m.M {
			index, value := m.Equalities.Row(int(i))
			permuted.Index, permuted.Value = append(permuted.Index, index...), append(permuted.Value, value...)
		}
		permuted.EndRow()
	}
	b.byRow = permuted.Transposed(m.Zero)
	return b
}

// attach completes an assembled Schur matrix, regularises it, and sets floor to the rounding error of each row's pivot.
func (b *border[T]) attach(matrix editable[T], part extent, floor []T) {
	e := b.e
	b.chooseWeights(matrix)
	isApart := func(k int32) bool { return part == upperTriangle && b.apart.terms[k] }
	for _, k := range b.apart.dense {
		if int(k) >= len(b.weights) || !isApart(k) {
			break
		}
		rows, values := b.byRow.Row(int(k))
		addSquares(e, matrix, rows, values, e.Mul(b.weights[k], e.Sqrt(e.Epsilon())))
	}
	for i, row := range b.rank[:b.m] {
		if equalities, entries := b.byVariable.Row(i); len(equalities) > 0 {
			edited := matrix.edit(int(row))
			for t, k := range equalities {
				rows, values := b.byRow.Row(int(k))
				first := 0
				if part == upperTriangle {
					first, _ = slices.BinarySearch(rows, row)
				}
				if !isApart(k) {
					e.ScatterAxpy(edited.Data, rows[first:], e.Mul(b.weights[k], entries[t]), values[first:])
				}
				edited.Data[b.rank[b.m+int(k)]] = entries[t]
			}
			matrix.store(int(row), edited)
		}
		floor[row] = regularise(e, matrix.diagonal(int(row)))
	}
	for k, row := range b.rank[b.m:] {
		if part == bothTriangles {
			rows, values := b.byRow.Row(k)
			edited := matrix.edit(int(row))
			e.ScatterAxpy(edited.Data, rows, e.One, values)
			matrix.store(int(row), edited)
		}
		// The pivot will be at most 1/D_kk.
		floor[row] = e.Div(e.Epsilon(), b.weights[k])
		b.damping[k] = e.Mul(b.roundings, floor[row])
		*matrix.diagonal(int(row)) = e.Neg(b.damping[k])
		if isApart(int32(k)) {
			b.weights[k] = e.Zero
		}
	}
}

// chooseWeights makes each equality's term in Aᵀ·D·A about as large as swamps none of M's diagonal.
func (b *border[T]) chooseWeights(matrix editable[T]) {
	e := b.e
	for k := range b.weights {
		var sum, squares T
		rows, values := b.byRow.Row(k)
		for t, row := range rows {
			square := e.Mul(values[t], values[t])
			squares = e.Add(squares, square)
			if diagonal := e.Abs(*matrix.diagonal(int(row))); e.Less(e.Zero, diagonal) {
				sum = e.Add(sum, e.Div(square, diagonal))
			}
		}
		if !e.Less(e.Zero, sum) {
			sum = squares
		}
		if !e.Less(e.Zero, sum) {
			// The equality has no variables, and any weight will do.
			sum = e.One
		}
		b.weights[k] = e.Div(e.One, sum)
	}
}

// augment turns (r, g) into the right-hand side.
func (b *border[T]) augment(x []T) {
	if len(b.weights) > 0 {
		b.e.MulEach(b.weighted, b.weights, x[b.m:])
		b.e.SparseRowDots(x[:b.m], 1, b.byVariable, b.weighted)
	}
}

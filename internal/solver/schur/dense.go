package schur

import (
	"cmp"
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/solver/model"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

// choleskyOverhang is how far below the diagonal a factorisation may scribble. It must not find huge numbers there.
const choleskyOverhang = 64

type densePlan[T any] struct{ model *model.Model[T] }

func (p densePlan[T]) Numbers() int64 { return int64(p.model.Unknowns()) * int64(p.model.Unknowns()) }
func (densePlan[T]) Storage() Storage { return Dense }
func (p densePlan[T]) apart() omissions {
	return omissions{terms: memory.Make[bool](termCount(p.model))}
}

func (p densePlan[T]) Flops() (factor, solve float64) { return denseCosts(p.model.Unknowns()) }

func (p densePlan[T]) order() []int32 { return densestFirst(p.model) }

func (p densePlan[T]) allocate(from *parts[T]) backEnd[T] {
	m := p.model
	return &dense[T]{from, m.Engine, linalg.NewMatrix[T](m.Unknowns(), m.Unknowns()), takeFullTerms(from.assembler.linear), m.M}
}

// densestFirst orders the constraints so that a row, which meets only the
// constraints after it, never meets one that is denser. The equalities come last.
func densestFirst[T any](m *model.Model[T]) []int32 {
	order, weight := memory.Make[int32](m.Unknowns()), memory.Make[int](m.M)
	for i := range order {
		order[i] = int32(i)
	}
	for i := range weight {
		for piece := range m.Pieces(i) {
			if piece.Block < 0 {
				continue
			}
			if b := &m.Blocks[piece.Block]; int(piece.Index[0])-b.CoordinateAt < b.Vectors.Rows {
				weight[i] += b.N * b.N
			}
			weight[i] += len(piece.Index)
		}
	}
	slices.SortStableFunc(order[:m.M], func(i, j int32) int { return cmp.Compare(weight[j], weight[i]) })
	return order
}

// dense is a Schur matrix stored in full, and then its factor in its place.
type dense[T any] struct {
	parts  *parts[T]
	e      *linalg.Engine[T]
	matrix linalg.Matrix[T]
	full   fullTerms[T]
	// definite is the number of rows before the equalities'.
	definite int
}

func (d *dense[T]) open(_ *linalg.Engine[T], begin, end int) linalg.Matrix[T] {
	rows := d.matrix.RowRange(begin, end)
	rows.ColRange(max(0, begin-choleskyOverhang), rows.Cols).Clear()
	return rows
}

func (*dense[T]) store(int, linalg.Matrix[T]) {}

func (d *dense[T]) edit(row int) linalg.Matrix[T] { return d.matrix.RowRange(row, row+1) }
func (d *dense[T]) diagonal(row int) *T           { return &d.matrix.From(row, row)[0] }

func (d *dense[T]) factor(scaling Scaling[T]) bool {
	d.parts.assembler.assemble(d, scaling, upperTriangle)
	d.full.add(d.e, d.matrix, 0)
	d.parts.border.attach(d, upperTriangle, d.parts.floor)
	return d.cholesky()
}

// cholesky takes a pivot whose size is not above its row's floor to be noise.
func (d *dense[T]) cholesky() bool {
	e, m, n, floor := d.e, d.definite, d.matrix.Rows, d.parts.floor
	head, side, rest := d.matrix.Slice(0, m, 0, m), d.matrix.Slice(0, m, m, n), d.matrix.Slice(m, n, m, n)
	if !e.GuardedCholesky(head, floor) {
		return false
	}
	if m == n {
		return true
	}
	e.SolveTriangular(head, linalg.UpperTransposed, side)
	e.Multiply(rest, -1, 1, side, side, linalg.TransposeA|linalg.UpperOnly)
	return e.GuardedCholesky(rest, floor[m:])
}

func (d *dense[T]) forward(x []T) { d.e.SolveTriangularVec(d.matrix, linalg.UpperTransposed, x) }

func (d *dense[T]) backward(x []T) {
	d.e.Scale(x[d.definite:], d.e.MinusOne, x[d.definite:])
	d.e.SolveTriangularVec(d.matrix, linalg.Upper, x)
}

func (d *dense[T]) flops() (factor, solve float64) { return denseCosts(d.matrix.Rows) }
func (d *dense[T]) linearFlops() float64           { return d.full.linearFlops() }
func (d *dense[T]) unsymmetric() luBackEnd[T]      { return newDenseLU(d.parts, d.matrix) }

func denseCosts(order int) (factor, solve float64) {
	// Each row of a solve waits for the division in the one before it.
	const waitFlops = 1000
	m := float64(order)
	return denseFlops(order), 2*model.StreamFlops*m*m + waitFlops*m
}

// denseFlops is the cost of a Cholesky factorisation: m³/3 at a little below a product's speed, and some passes.
func denseFlops(order int) float64 {
	const cubic, passes = 0.4, 3
	m := float64(order)
	return cubic*m*m*m + passes*model.StreamFlops*m*m + model.CallFlops*m
}

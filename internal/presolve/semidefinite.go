package presolve

import (
	"slices"

	"github.com/sdlcpsolve/sdlcpsolve/internal/linalg"
	"github.com/sdlcpsolve/sdlcpsolve/internal/problem/sdlcp"
	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

const (
	// A matrix is examined only while its elimination costs at most eliminationWork times its entries.
	eliminationWork = 64
	// A matrix counts as having at least leastEntries, so that a small one is always examined.
	leastEntries = 1000
	// A pivot must exceed its noise by the factor pivotOverNoise, or dividing by it would magnify that noise in the later rows.
	pivotOverNoise = 1e4
)

// vector is a sparse vector, by increasing row.
type vector[T any] struct {
	rows   []int32
	values []T
}

// blockVector is a vector within one block.
type blockVector[T any] struct {
	block int32
	vector[T]
}

// rangeOf returns vectors that span the range of f, and f's sign, if it is cheap to see that f is semidefinite.
func rangeOf[T any](e *linalg.Engine[T], blocks []sdlcp.Block, f sdlcp.SparseOf[T], scratch *[]T) (span []blockVector[T], sign T, ok bool) {
	if len(f) == 0 || f[0].Row != f[0].Col || f[len(f)-1].Row != f[len(f)-1].Col {
		return nil, sign, false
	}
	// An equality's multiplier has either sign. Of a second-order cone only the axis is recognised, and of other curved cones nothing.
	if slices.ContainsFunc(f, func(entry sdlcp.EntryOf[T]) bool {
		kind := blocks[entry.Block].Cone
		return kind == sdlcp.Zero || kind.IsCurved() && (kind != sdlcp.SecondOrder || entry.Row > 0)
	}) {
		return nil, sign, false
	}
	sign = e.One
	if e.Less(f[0].Value, e.Zero) {
		sign = e.MinusOne
	}
	for begin, end := 0, 0; begin < len(f); begin = end {
		var rows []int32
		for ; end < len(f) && f[end].Block == f[begin].Block; end++ {
			if end > begin && f[end].Row == f[end-1].Row {
				continue
			}
			// Each row in use must begin with a diagonal entry of the right sign.
			if f[end].Row != f[end].Col || !e.Less(e.Zero, e.Mul(sign, f[end].Value)) {
				return nil, sign, false
			}
			rows = append(rows, f[end].Row)
		}
		var vectors []vector[T]
		if block := blocks[f[begin].Block]; block.Cone == sdlcp.SecondOrder {
			vectors, ok = axisRange(e, block.Size), true
		} else {
			vectors, ok = blockRange(e, f[begin:end], rows, sign, scratch)
		}
		if !ok {
			return nil, sign, false
		}
		for _, v := range vectors {
			span = append(span, blockVector[T]{f[begin].Block, v})
		}
	}
	return span, sign, true
}

// axisRange spans the range of a second-order cone's axis, which is everything.
func axisRange[T any](e *linalg.Engine[T], size int) (span []vector[T]) {
	for row := range int32(size) {
		span = append(span, vector[T]{[]int32{row}, []T{e.One}})
	}
	return span
}

// blockRange is rangeOf for any other block, which has diagonal entries in the given rows, by symmetric elimination.
func blockRange[T any](e *linalg.Engine[T], f sdlcp.SparseOf[T], rows []int32, sign T, scratch *[]T) (span []vector[T], ok bool) {
	n := len(rows)
	if len(f) == n {
		for k := range rows {
			span = append(span, vector[T]{rows[k : k+1], []T{e.One}})
		}
		return span, true
	}
	budget := eliminationWork * max(len(f), leastEntries)
	if n*n > budget {
		return nil, false
	}
	a := linalg.GrowMatrix(scratch, n, n)
	if !gather(e, a, f, rows, sign) {
		return nil, false
	}
	// noise[i]·noise[j] is the rounding error that elimination may leave in entry (i, j).
	noise := memory.Make[T](n)
	for i := range noise {
		noise[i] = e.Sqrt(e.Mul(e.Mul(e.From(roundingErrors), e.Epsilon()), a.At(i, i)))
	}
	for i := range n {
		row := a.Row(i)[i:]
		if !e.Less(e.Mul(e.From(pivotOverNoise), e.Mul(noise[i], noise[i])), row[0]) {
			if e.Less(e.Mul(noise[i], e.Norm(noise[i:])), e.Norm(row)) {
				return nil, false
			}
			continue
		}
		budget -= len(row) * len(row) / 2
		if budget < 0 {
			return nil, false
		}
		var v vector[T]
		for k, value := range row {
			if !e.Less(e.Abs(value), e.Mul(noise[i], noise[i+k])) {
				v.rows = append(v.rows, rows[i+k])
				v.values = append(v.values, value)
			}
			if k > 0 {
				e.Axpy(a.Row(i + k)[i+k:], e.Neg(e.Div(value, row[0])), row[k:])
			}
		}
		span = append(span, v)
	}
	return span, true
}

// gather sets the upper triangle of a to sign·f on the rows, and reports whether f stays within them.
func gather[T any](e *linalg.Engine[T], a linalg.Matrix[T], f sdlcp.SparseOf[T], rows []int32, sign T) bool {
	clear(a.Data)
	i, j := -1, 0
	for _, entry := range f {
		j++
		if entry.Row == entry.Col {
			i++
			j = i
		}
		if j >= len(rows) || rows[j] != entry.Col {
			var found bool
			j, found = slices.BinarySearch(rows, entry.Col)
			if !found {
				return false
			}
		}
		a.Set(i, j, entry.Value)
	}
	e.Scale(a.Data, sign, a.Data)
	return true
}
